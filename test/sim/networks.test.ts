import { describe, expect, test } from 'vitest';
import type { Output } from '../../src/compiler/compile.js';
import { ROUTER_KINDS } from '../../src/design/network.js';
import { renderResult } from '../../src/sim/render.js';
import { buildText } from '../helpers/compile.js';
import { expectAllChecked, firstFailure, planted, STREAM, system } from './harness.js';

const BEATS = '{ valid; ready; data[16]; }';

/** Flows that turn into one column, and so meet at each of its routers. */
const column = (router: string, sink = BEATS) =>
  system(`input s[3] ${BEATS} output m[3] ${sink}
    network n: hoplite(cols = 3, rows = 4, router = "${router}") {
      for i in 0..3 { place s[i] at i % 2, i; }
      place m[0] at 2, 3; place m[1] at 2, 2; place m[2] at 2, 3;
    }
    for i in 0..3 { link s[i] -> m[i] with via = n, rate = 1 / (5 + i), burst = 3, priority = i % 2; }`);

const lone = (settings: string, source = BEATS, network = '') =>
  system(`input s ${source} output m ${BEATS}
    network n: hoplite(cols = 2, rows = 2 ${network}) { place s at 0, 0; place m at 1, 1; }
    link s -> m with via = n, ${settings};`);

/** The build, with its links reported otherwise. */
function misreported(build: Output, change: (link) => void): Output {
  const report = structuredClone(build.report);
  report.systems.at(-1).links.forEach(change);
  return { ...build, report };
}

describe.each(ROUTER_KINDS)('over "%s"', (router) => {
  test('flows that meet keep their latencies and bounds, and survive sinks that stall', async () => {
    const build = await buildText(column(router));
    const { links, notes } = await expectAllChecked(build, { stall: 0.5 });
    expect(notes).toEqual([]);
    for (const [at, { unloaded, network }] of links.entries()) {
      const { latency, bound } = build.top.links[at];
      expect([unloaded, network.bound]).toEqual([latency, bound]);
      expect(bound === null).toBe(['hoplite', 'q', 'q*'].includes(router));
      expect(network.worst).toBeGreaterThan(latency);
    }
  });

  test('addressed and multicast packets go in narrow flits, beside direct links', async () => {
    await expectAllChecked(
      await buildText(
        system(`input s[2] { valid; ready; eop; data[16]; address[2]; } output m[3] { valid; ready; eop; data[16]; address[2]; }
          network n: hoplite(router = "${router}", width = 8);
          for i in 0..2 {
            link s[i] @0 -> m[0] @i, m[1] @i with via = n, rate = 1/32;
            link s[i] @1..3 -> m[1] with via = n, rate = 1/32;
            link s[i] @2..4 -> m[2];
          }`),
      ),
      { cycles: 100 },
    );
  });
});

test.each(['buf', 'rt'])('over "%s", sinks without ready need no credits', async (router) => {
  const build = await buildText(column(router, '{ valid; data[16]; }'));
  expect(build.top.links.map(({ network }) => network.credits)).toEqual([false, false, false]);
  await expectAllChecked(build);
});

test('the ends and the network are on three clocks', async () => {
  const build = await buildText(`system top {
    clock a with mhz = 200; clock b with mhz = 330; clock c with mhz = 90; reset rst;
    input s on a ${STREAM} input t on b ${STREAM} output m on c ${STREAM} output k on b ${STREAM}
    network n: hoplite on b;
    link s -> m, k with via = n, rate = 1/6, burst = 2; link t -> m with via = n, rate = 1/5;
  }`);
  const { links } = await expectAllChecked(build, { stall: 0.3 });
  expect(links.map(({ network }) => network.bound)).toEqual([null, null, null]);
});

test('each instance of a subsystem has a network of its own', async () => {
  const build = await buildText(`module drain { input i ${BEATS} }
    system box { clock clk; reset rst; input i ${BEATS} instance d: drain; network n: hoplite; link i -> d.i with via = n, rate = 1/3; }
    ${system(`input s[2] ${BEATS} instance u[2]: box; network n: hoplite(router = "rt");
      link s[0] -> u[0].i; link s[1] -> u[1].i with via = n, rate = 1/2;`)}`);
  const { links, notes } = await expectAllChecked(build);
  expect(notes).toEqual([]);
  expect(links.map(({ unloaded }) => unloaded)).toEqual(links.map(({ reported }) => reported.latency));
  expect(links.filter(({ network }) => network?.worst > 0)).toHaveLength(3);
});

test('a source without ready can wait for its own flits', async () => {
  await expectAllChecked(
    await buildText(lone('rate = 1/8, never_stalls', '{ valid; data[16]; }', ', width = 8')),
  );
});

test('a source without valid keeps to its bound', async () => {
  const { links } = await expectAllChecked(await buildText(lone('rate = 1/4', '{ ready; data[16]; }')));
  expect(links[0].network.worst).toBeGreaterThan(0);
});

test('a slow rate is no hang, and the worst latency is printed beside the bound', async () => {
  const result = await expectAllChecked(await buildText(lone('rate = 1/400')));
  // 399 cycles for a token, 3 routers and the receiver.
  expect(result.links[0].network.worst).toBe(403);
  expect(renderResult(result)).toMatch(
    new RegExp(`unstalled +bound\ns -> m .* 403 +${result.links[0].network.bound}\n`),
  );
});

test('of many flows some are tried alone, and a note says so', async () => {
  const build = await buildText(
    system(`input s[13] ${BEATS} output m[13] { valid; data[16]; } network n: hoplite(cols = 4, rows = 4);
      for i in 0..13 { link s[i] -> m[i] with via = n, rate = 1/8; }`),
  );
  const { links, notes } = await expectAllChecked(build, { cycles: 50 });
  expect(links.filter(({ unloaded }) => unloaded !== null)).toHaveLength(12);
  expect(notes).toEqual([expect.stringContaining('12 of 13')]);
});

describe('planted faults', () => {
  const FAST = lone('rate = 1/2, burst = 2');
  const inFile = (file: string, from: string | RegExp, to: string) => (build: Output) =>
    planted(build, file, from, to);
  const inReport = (change: (link) => void) => (build: Output) => misreported(build, change);

  // prettier-ignore
  test.each([
    ['a bound that leaves out the other flows', column('buf'), inReport((link) => (link.bound = link.latency + 1 / link.network.rate - 1)), /bound/],
    ['a latency that is one too low', FAST, inReport((link) => link.latency--), /latency/],
    ['a latency that is one too high', FAST, inReport((link) => link.latency++), /latency/],
    ['a regulator that is too fast', lone('rate = 1/8'), inFile('top.sv', '.CYCLES(8)', '.CYCLES(7)'), /bucket/],
    ['a bucket that is one too deep', FAST, inFile('top.sv', '.BURST(2)', '.BURST(3)'), /bucket/],
    ['a regulator that is too slow', lone('rate = 1/8', BEATS, ', router = "q"'), inFile('top.sv', '.CYCLES(8)', '.CYCLES(9)'), /rate/],
    ['too few credits', FAST, inFile('weft_flit_credits.sv', "BITS'(SLOTS)", "BITS'(SLOTS / 2)"), /rate|bound/],
    ['too many credits', FAST, inFile('top.sv', /\.DEPTH\(\d+\)/, '.DEPTH(3)'), /order|hang/],
    ['a credit that is lost as others go back', FAST, inFile('weft_flit_counter.sv', "BITS'(i_event)", "BITS'(i_event && !i_drain)"), /rate|bound|hang/],
    ['no reordering', column('rt'), inFile('weft_flit_reorder.sv', /(logic \[BITS-1:0\] next_q)([^]*)i_valid, i_number\)([^]*)i_number\[i\*BITS\+:BITS\]/, "$1, arrived_q; always @(posedge clk) arrived_q <= rst ? '0 : arrived_q + i_valid$2i_valid, arrived_q)$3arrived_q"), /order/],
  ])('%s is caught', async (_name, text, plant, kind) => {
    const build = await buildText(text);
    await expectAllChecked(build, { seed: 3 });
    const failure = await firstFailure(plant(build), { seed: 3 });
    expect(failure).toMatchObject({ kind: expect.stringMatching(kind), link: expect.stringMatching(/^s.* -> m/), seed: 3 });
    expect(failure.cycle).toBeGreaterThan(0);
  });

  test('a bound one below the worst latency fails, and that latency itself passes', async () => {
    const build = await buildText(column('rt*'));
    const worst = Math.max(...(await expectAllChecked(build)).links.map(({ network }) => network.worst));
    const bounded = (bound: number) => misreported(build, (link) => (link.bound = bound));
    expect((await firstFailure(bounded(worst - 1))).message).toBe(
      `a beat took ${worst} cycles while no sink stalled, and the bound is ${worst - 1}`,
    );
    await expectAllChecked(bounded(worst));
  });
});
