import { describe, expect, test } from 'vitest';
import { ROUTER_KINDS } from '../../src/design/network.js';
import { range } from '../../src/support/collections.js';
import { buildText, compileText } from '../helpers/compile.js';
import { planted } from '../sim/harness.js';
import { systemAt } from './generator.js';
import { checksAt, judge, Totals } from './judge.js';
import { hasTrueReason } from './refusals.js';
import { lintComplaint, yosysComplaint } from './structure.js';

const [SEED, SYSTEMS] = [0, 320];

describe('random systems', () => {
  const totals = new Totals();

  test.each(range(SYSTEMS))(
    'system %i is refused for a true reason, or simulates correctly',
    async (index) => {
      const judgement = await judge(systemAt(SEED, index), checksAt(index));
      totals.add(judgement);
      expect(
        judgement.fault?.text,
        `to shrink it: npm run test:random -- --seed ${SEED} --only ${index}`,
      ).toBeUndefined();
    },
  );

  test('few are refused or waived, and few links stay idle', () => {
    expect(totals.counts.systems).toBe(SYSTEMS);
    expect(totals.excesses(), String(totals)).toEqual([]);
  });
});

test('they cover the language', () => {
  const drawn = range(SYSTEMS).map((index) => systemAt(SEED, index));
  // prettier-ignore
  const features = [
    /clock c3/, /with mhz/, /: pll/, /reset r0 low/, /\{ ready;/, /\{ valid; (eop|data)/, /ready low/, /sop/, /data extra:/, /tstrb/, / at \d/,
    /address\[0\]/, /address\[64\]/, /@\d{9}/, /@\d+\.\./, /input s\d\[33\]/, /output k\d\[33\]/, /\w\[1\] /, /: axis/, /: avalon_st/, /: own/,
    /export m/, /instance u1/, /system part1 \{[^]*instance u0[^]*system top/, /conduit/, /path .* latency/, /path .* logic_depth/, /ready_depth/,
    /exclusive .*[^d];/, /with drained/, /importance/, /packet =/, /priority/, /share/, /fifo/, /[ ,]registers/, /min_registers/, /never_stalls/,
    /sync .* [<>]/, /sync .*latency\(\w+, /, /align/, /CYCLES = .*latency/, /merge gather;/, /merge gather1/, /merge stop0/,
    /max_logic_depth = 1/, /max_logic_depth = 8/, /topology = crossbar/, /goal = throughput/,
    ...ROUTER_KINDS.map((router) => new RegExp(`router = "${router.replace('*', '\\*')}"`)), /cols = \d, rows/, /hoplite\(router = "[^"]*"\)/, /place /,
    /width =/, /tune_rates/, /\) on c\d[ ;]/, /via = noc1/, /via = noc0;/, /rate = [2-9]/, /burst/, /deadline/, /priority.*via/, /via.*never_stalls/, /network [^]*system top/,
  ];
  expect(features.filter((feature) => !drawn.some(({ text }) => feature.test(text)))).toEqual([]);
  expect(new Set(drawn.map(({ target }) => target)).size).toBe(4);
});

describe('the judge can fail', () => {
  const face = '{ valid; ready; data[8]; }';

  test('a refusal that the design does not bear out', async () => {
    const text = (signal: string) =>
      `system top { clock clk; reset rst; input s { valid; ${signal} } output m { valid; ready; } link s -> m; }`;
    const [refusal] = (await compileText(text('data; '))).diagnostics;
    const holds = (signal: string) =>
      hasTrueReason(refusal, { text: text(signal), target: 'xc7', traffic: {}, contradictory: false });
    expect([refusal.code, holds('data; '), holds('ready;')]).toEqual(['source-cannot-stall', true, false]);
  });

  test('a loop through the paths of modules, and a lint warning', async () => {
    const build =
      await buildText(`module stage { input i ${face} output o ${face} path i -> o logic_depth 1; }
      system top { clock clk; reset rst; instance p: stage; link p.o -> p.i; }`);
    expect([yosysComplaint(build), lintComplaint(build)]).toEqual([null, null]);
    const unbuffered = planted(
      build,
      'weft_elastic_buffer.sv',
      /^\);[^]*endmodule/m,
      '); assign {o_valid, o_data, i_ready} = {i_valid, i_data, o_ready}; endmodule',
    );
    expect(yosysComplaint(unbuffered)).toContain('logic loop');
    expect(lintComplaint(unbuffered)).toContain('UNUSED');
  });
});
