import { describe, expect, test } from 'vitest';
import { ROUTER_KINDS } from '../../src/design/network.js';
import { buildFile, buildText } from '../helpers/compile.js';
import { expectAcceptedByAllTools, runBench } from '../helpers/tools.js';

const CLOCKED = 'clock clk; reset rst;';
const partsOf = ({ files }) =>
  [...files.keys()].flatMap((name) => /^weft_(flit_\w+|fifo)\.sv$/.exec(name)?.[1] ?? []).sort();

function gather({ router = 'buf', sink = '', both = '', network = '', link = '' }) {
  return buildText(`system s {
    ${CLOCKED} input a[2] { valid; ready; data[20]; ${both} } output b { valid; data[20]; ${sink} ${both} }
    network n: hoplite(cols = 3, rows = 3, router = "${router}" ${network}) { place a[0] at 0, 0; place a[1] at 0, 1; place b at 1, 2; }
    link a[*] -> b with via = n, rate = 1/8, burst = 2 ${link};
  }`);
}

describe('each part of an interface is left out where it is not needed', () => {
  test.each([
    ['in order, to a sink that never stalls', {}, [], 'exclusive'],
    ['to a sink that stalls', { sink: 'ready;' }, ['fifo', 'flit_counter', 'flit_credits'], 'combinational'],
    ['in packets', { both: 'eop;' }, ['fifo', 'flit_counter', 'flit_credits'], 'combinational'],
    ['in narrow flits', { network: ', width = 10' }, ['flit_deserializer', 'flit_serializer'], 'exclusive'],
    [
      'with deflection',
      { router: 'rt' },
      ['fifo', 'flit_counter', 'flit_credits', 'flit_reorder'],
      'combinational',
    ],
  ])('%s', async (_, options, parts, merge) => {
    const built = await gather(options);
    expect([partsOf(built), built.top.domains[0].merges[0].kind]).toEqual([parts, merge]);
  });

  test('between two interfaces at one router there is only a wire', async () => {
    const { top, files } = await buildText(`system s {
      ${CLOCKED} input a { valid; ready; } output b { valid; ready; }
      network n: hoplite { place a at 1, 1; place b at 1, 1; } link a -> b with via = n, deadline = 0;
    }`);
    expect([top.links[0].bound, top.links[0].network.routers, files.get('files.f')]).toEqual([
      0,
      [],
      's.sv\n',
    ]);
  });
});

test('the report gives the route, and parts that add up to the bound', async () => {
  const { top } = await gather({ router: 'buf-ws', sink: 'ready;' });
  const [{ latency, bound, network }] = top.links;
  expect([network.routers, network.rate, network.burst]).toEqual([
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [1, 2],
    ],
    1 / 8,
    2,
  ]);
  // Three hops, the router's exit and the receiver's queue.
  expect(latency).toBe(5);
  expect(Object.values<number>(network.boundParts).reduce((a, b) => a + b)).toBe(bound);
  expect(top.networks[0].routers[7]).toMatchObject({ column: 1, row: 2, load: { south: 1 / 4 } });
});

test('a link is regulated at its rate and burst, cycle for cycle', async () => {
  const { files } = await buildText(`system s {
    ${CLOCKED} input a { valid; ready; } output b { valid; } network n: hoplite; link a -> b with via = n, rate = 1/4, burst = 3;
  }`);
  expect(
    runBench(
      files,
      `module bench;
    logic clk = 0, rst = 1;
    int cycle = 0;
    always #5 clk = !clk;
    s dut (.clk, .rst, .a_valid(!rst));
    always @(posedge clk) begin
      if (!rst && dut.a_ready) $display("%0d", cycle);
      {rst, cycle} <= {1'b0, cycle + 32'd1};
      if (cycle == 12) $finish;
    end
  endmodule`,
    ),
  ).toEqual(['1', '2', '3', '5', '9']);
});

test('a network takes the clock of most of its interfaces, and the others cross to it', async () => {
  const { top } = await buildText(`system s {
    clock slow; clock fast; reset rst; input a[2] on fast { valid; ready; } output b on slow { valid; ready; } output c on fast { valid; ready; }
    network n: hoplite; link a[0] -> b with via = n; link a[1] -> c with via = n;
  }`);
  expect([top.networks[0].clock, top.links.map(({ network }) => network.whyNoBound)]).toEqual([
    'fast',
    ['it crosses clocks', null],
  ]);
});

test.each(ROUTER_KINDS)(
  'a torus of "%s" routers is clean in all three tools, and has bounds if it can',
  async (ROUTER) => {
    const { files, top, warnings } = await buildFile(
      'examples/workloads/torus.weft',
      { SIDE: 2, W: 5, ROUTER },
      { maxLogicDepth: 6 },
    );
    const unbounded = ['hoplite', 'q', 'q*'].includes(ROUTER);
    expect([warnings, top.links.map(({ bound }) => bound === null)]).toEqual([
      // Yosys, too, finds seven levels in the arbiter that ages its flits.
      [...(unbounded ? ['may-livelock'] : []), ...(ROUTER === 'q*' ? ['depth-not-met'] : [])],
      Array(4).fill(unbounded),
    ]);
    expectAcceptedByAllTools(files, 'torus');
  },
);
