// A broken promise trips a generated assertion that names the link. The bench keeps every promise that it is shown,
// so these tests show it a design without the promise.
import { expect, test } from 'vitest';
import { simulate } from '../../src/sim/simulate.js';
import { buildText } from '../helpers/compile.js';
import { runBench } from '../helpers/tools.js';
import { expectAllChecked, firstFailure, STREAM, system } from './harness.js';

test.each([
  [STREAM, ''],
  [STREAM, 'with drained'],
  ['{ valid; data[8]; }', ''],
])('exclusivity of %s %s', async (face, kind) => {
  const build = await buildText(
    system(
      `input s[2] ${face} output m ${face} link one: s[0] -> m; link two: s[1] -> m; exclusive one, two ${kind};`,
    ),
  );
  const { links } = await expectAllChecked(build);
  for (const { throughput } of links) expect(throughput).toBeGreaterThan(0.3);
  build.design.top.exclusions = [];
  expect(await firstFailure(build)).toMatchObject({
    kind: 'assertion',
    link: 'one: s[0] -> m',
    message: expect.stringMatching(/collided|excludes/),
  });
});

test('exclusivity inside a subsystem', async () => {
  const build = await buildText(`
    system inner { clock clk; reset rst; input s[2] ${STREAM} output m ${STREAM} link one: s[0] -> m; link two: s[1] -> m; exclusive one, two; }
    ${system(`input s[2] ${STREAM} instance u: inner; link s[0] -> u.s[0] with registers = 3; link s[1] -> u.s[1]; export u.m;`)}`);
  await expectAllChecked(build);
  build.design.systems[0].exclusions = [];
  expect(await firstFailure(build)).toMatchObject({ kind: 'assertion', link: 'one: s[0] -> m (in u)' });
});

test.each([
  [
    'a sink',
    system(
      'input s { valid; data[8]; } output m { valid; ready; data[8]; } link fast: s -> m with never_stalls;',
    ),
  ],
  [
    'a FIFO',
    system(
      'input s { valid; data[8]; } output m { valid; ready; data[8]; } link fast: s -> m with never_stalls, fifo = 4;',
    ),
  ],
  [
    'a crossing',
    `system top { clock a with mhz = 300; clock b with mhz = 100; reset rst;
      input s on a { valid; data[8]; } output m on b { valid; data[8]; } link fast: s -> m with never_stalls; }`,
  ],
])('overflow of %s', async (_what, text) => {
  const build = await buildText(text);
  await expectAllChecked(build, { stall: 0.5 });
  build.design.top.links[0].neverStalls = false;
  expect(await firstFailure(build, { stall: 0.5 })).toMatchObject({
    kind: 'assertion',
    link: 'fast: s -> m',
    message: expect.stringContaining('lost'),
  });
});

const SPARSE =
  system(`input s { valid; ready; eop; data[8]; address[3]; } output m[2] { valid; ready; eop; data[8]; }
  link low: s @1 -> m[0] with registers = 1; link high: s @6 -> m[1];`);

test('an unknown address is dropped, and does not hang its source', async () => {
  const build = await buildText(SPARSE);
  expect((await expectAllChecked(build)).dropped).toBe(0);
  expect((await expectAllChecked(build, { unknownAddresses: true })).dropped).toBeGreaterThan(0);
  build.design.top.links[1].sourceAddresses.last = 7n;
  const { failures } = await simulate(build, { cycles: 100 });
  expect(failures[0]).toMatchObject({
    kind: 'assertion',
    message: expect.stringMatching(/unknown address 7.*high: s @6 -> m\[1\]/),
  });
});

test('an address that changes within a packet', async () => {
  const { files } = await buildText(SPARSE);
  const printed = (eop: number) =>
    runBench(
      files,
      `module bench;
        logic clk = 0, rst = 1, valid = 0;
        logic [2:0] address = 1;
        top dut (.clk, .rst, .s_valid(valid), .s_eop(1'b${eop}), .s_data(8'd0), .s_address(address), .m_0_ready(1'b1), .m_1_ready(1'b1));
        always #1 clk = !clk;
        initial begin
          #4 {rst, valid} = 2'b01;
          #4 address = 6;
          #2 $finish;
        end
      endmodule`,
    ).join('\n');
  expect(printed(1)).toBe('');
  expect(printed(0)).toMatch(/weft: s changed its address within a packet.*low: s @1 -> m\[0\]/);
});
