// Systems that ask something unusual of the bench, and those on which other generators go wrong.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/sim/simulate.js';
import { buildText } from '../helpers/compile.js';
import { folderWith } from '../helpers/tools.js';
import { expectAllChecked, firstFailure, STREAM, system } from './harness.js';

const fanIn = (face: string, inputs = 3) =>
  system(`input s[${inputs}] ${face} output m ${face} link s[*] -> m;`);
const BEAT = '{ valid; ready; data[16]; }';

const NESTED = `
  module part(W = 8, NAME = "x", GAIN = 0.5) {
    clock clk; reset rst_n low;
    input i { valid; ready stop low; data[W]; } output o { valid idle low; ready; data o_bus[W] at 3; address o_bus[2] at 0; }
    path i -> o logic_depth 1;
    conduit c { input rx[W]; output tx[W]; inout sda; }
  }
  module pll { clock base; output clock fast; output reset unlocked on fast; }
  system box(W = 8) {
    clock clk; reset rst; input i { valid; ready; data[W]; address[2]; } output o[2] { valid; ready; data[W]; }
    instance p: part(W = W, NAME = "y");
    link i @1..4 -> p.i; link i @3 -> o[1]; link p.o @0..2 -> o[0]; link p.o @2 -> o[1]; export p.c;
  }
  system top {
    clock clk; reset rst on clk; instance clocks: pll;
    input s on clk { valid; ready; data[8]; address[2]; } input wide on clk { valid; ready; data[40]; }
    output m on clk { valid; ready; data[8]; address[1]; }
    instance a: box on clocks.fast; instance b: box(W = 40) on clk;
    link s -> a.i; link a.o[0] -> m @0; link a.o[1] -> m @1; link wide -> b.i @3; link b.o[0] -> far @0; link b.o[1] -> far @1;
    output far on clocks.fast { valid; ready; data[40]; address[1]; }
    export a.c as pads; link b.c.tx -> b.c.rx;
  }`;

test.each([
  ['no signal at all', system('input s { } output m { } link s -> m;')],
  ['no clock and no reset', `system top { input s ${BEAT} output m ${BEAT} link s -> m; }`],
  [
    'no valid, through registers',
    system(
      'input s { data[8]; } output m[2] { data[8]; } link s -> m[0] with registers = 2; link s -> m[1];',
    ),
  ],
  [
    'no valid, but ready',
    system('input s { ready; data[8]; } output m { ready; data[8]; } link s -> m with registers = 2;'),
  ],
  [
    'no valid at the sources of a merge',
    system(`input s[3] { ready; eop; data[16]; } output m ${STREAM} link s[*] -> m;`),
  ],
  [
    'no valid at the sink alone',
    system('input s { valid; data[8]; } output m { data[8]; } link s -> m with registers = 1;'),
  ],
  [
    'packets for a sink without eop',
    system(`input s[2] ${STREAM} output m { valid; ready; sop; data[16]; } link s[*] -> m;`),
  ],
  [
    'mixed protocols',
    system(
      'input s: axis(KEEP = true); input t: avalon_st; output m: axis(KEEP = true, STRB = true); link s -> m; link t -> m;',
    ),
  ],
  [
    'outputs that share their data',
    `module fork2 { clock clk; output a { valid; ready; data word[8]; } output b { valid; ready; data word[8]; } }
    ${system('instance f: fork2; export f.a; export f.b;')}`,
  ],
  [
    'outputs that share their valid',
    `module fork2 { clock clk; output a { valid both; data[8]; } output b { valid both; data[8]; } }
    ${system('instance f: fork2; export f.a; export f.b;')}`,
  ],
  [
    'a loop of combinational paths',
    `module stage { clock clk; input i ${BEAT} output o ${BEAT} path i -> o logic_depth 1 ready_depth 1; }
    ${system(`input s ${BEAT} instance p[2]: stage; link s -> p[0].i; link p[0].o -> p[1].i; link p[1].o -> p[0].i;`)}`,
  ],
  ['subsystems, parameters, slices, conduits and a clock from a module', NESTED],
])('%s', async (_name, text) => {
  expect((await expectAllChecked(await buildText(text), { stall: 0.3 })).notes).toEqual([]);
});

test('an empty system passes', async () => {
  expect(await simulate(await buildText('system top { }'), { cycles: 10 })).toMatchObject({
    passed: true,
    links: [],
  });
});

test.each(['{ valid; ready; }', '{ valid; ready; eop; data[1]; }'])(
  'a merge of %s passes, with a note on what is unseen',
  async (face) => {
    const { notes } = await expectAllChecked(await buildText(fanIn(face)));
    expect(notes).toEqual([expect.stringContaining('`m`: too few bits tell the sources apart')]);
  },
);

test('a path passes on each beat, and its stalls', async () => {
  const build =
    await buildText(`module stage { clock clk; input i ${BEAT} output o ${BEAT} path i -> o latency 3; }
    ${system(`input s ${BEAT} output m ${BEAT} instance p: stage; link s -> p.i; link p.o -> m;`)}`);
  for (const options of [{ load: 0.2 }, { stall: 0.5 }]) {
    const [into, outOf] = (await expectAllChecked(build, { ...options, cycles: 1000 })).links;
    expect(outOf.throughput).toBeLessThan(0.6);
    expect(Math.abs(into.beats - outOf.beats)).toBeLessThanOrEqual(4);
  }
});

test('a source without ready runs at full rate where the frequencies allow it, and slowly where they do not', async () => {
  const rate = async (mhz: number) => {
    const build = await buildText(`system top { clock a with mhz = 100; clock b with mhz = ${mhz}; reset rst;
      input s on a { valid; data[8]; } output m on b { valid; data[8]; } link s -> m; }`);
    return [build.warnings, (await expectAllChecked(build)).links[0].throughput * mhz];
  };
  expect(await rate(125)).toEqual([[], expect.closeTo(100, 0)]);
  expect((await rate(50))[0]).toEqual(['may-overflow']);
});

test('priorities and shares show in the figures', async () => {
  const text = system(`input s[3] ${BEAT} output m ${BEAT}
    link s[0] -> m; link s[1] -> m with priority = 1; link s[2] -> m with priority = 1, share = 3;`);
  const { links } = await expectAllChecked(await buildText(text));
  expect(links.map(({ throughput }) => throughput)).toEqual([0, 0.25, 0.75]);
});

describe('what goes wrong in peers', () => {
  const multicast = (links: string, sources: number) =>
    system(`input s[${sources}] ${STREAM} output m[3] ${STREAM} ${links}`);

  test.each([
    [
      'multicast behind a merge',
      multicast(
        'link s[0] -> m[*]; link s[1] -> m[*]; topology { merge j; split k; channel s[*] -> j; channel j -> k; channel k -> m[*]; }',
        2,
      ),
    ],
    ['multicast packets to common sinks', multicast('link s[0] -> m[*]; link s[1] -> m[*];', 2)],
    ['a circle of multicast packets', multicast('for i in 0..3 { link s[i] -> m[i], m[(i + 1) % 3]; }', 3)],
    [
      'a long delay that stalls',
      system(`input s ${STREAM} output m ${STREAM} link l: s -> m; sync latency(l) == 40;`),
    ],
  ])('%s keeps its data under backpressure', async (_name, text) => {
    for (const target of ['xc7', 'alm'])
      await expectAllChecked(await buildText(text, { target }), { stall: 0.5, cycles: 400 });
  });

  test.each([3, 5, 6, 7])('a round robin of %i is fair', async (inputs) => {
    const { links } = await expectAllChecked(await buildText(fanIn(BEAT, inputs)), { cycles: 210 });
    expect(links.map(({ beats }) => beats)).toEqual(Array(inputs).fill(210 / inputs));
  });

  test('a round robin is fair when only some inputs are active', async () => {
    const text = `
      system inner { clock clk; reset rst; input s[5] ${BEAT} output m ${BEAT} link s[*] -> m; }
      ${system(`input s[3] ${BEAT} instance u: inner; link s[0] -> u.s[0]; link s[1] -> u.s[1]; link s[2] -> u.s[4]; export u.m;`)}`;
    const { links } = await simulate(await buildText(text), { cycles: 210 });
    expect(links.slice(-5).map(({ beats }) => beats)).toEqual([70, 70, 0, 0, 70]);
  });

  test('a lone link keeps the registers asked for', async () => {
    const build = await buildText(
      system(`input s[1] ${BEAT} output m ${BEAT} link s[*] -> m with registers = 2;`),
    );
    expect((await expectAllChecked(build)).links[0]).toMatchObject({ unloaded: 2, throughput: 1 });
  });
});

test('Verilator agrees with Icarus, and catches a fault too', async () => {
  const build = await buildText(NESTED);
  const [icarus, verilator] = [
    await expectAllChecked(build),
    await expectAllChecked(build, { simulator: 'verilator' }),
  ];
  expect(verilator.links).toEqual(icarus.links);

  const broken = await buildText(
    system(
      `input s[35] ${BEAT} input t[2] ${BEAT} output m ${BEAT} link s[*] -> m; link l: t[0] -> m; link k: t[1] -> m; exclusive l, k;`,
    ),
  );
  broken.design.top.exclusions = [];
  const vcd = join(folderWith(), 'waves.vcd');
  const failure = await firstFailure(broken, { simulator: 'verilator', vcd });
  expect(failure).toEqual(await firstFailure(broken));
  expect(readFileSync(vcd, 'utf8')).toContain('m_valid');
});
