import { describe, expect, test } from 'vitest';
import { range } from '../../src/support/collections.js';
import { buildText } from '../helpers/compile.js';
import { planted } from '../sim/harness.js';
import { play } from './dataflow/bench.js';
import { randomDataflow } from './dataflow/generator.js';
import { systemAt } from './generator.js';
import { judge, Totals } from './judge.js';

const [SEED, SYSTEMS] = [0, 40];
const drawn = range(SYSTEMS).map((index) => systemAt(SEED, index, randomDataflow));
const totals = new Totals();

test.each(range(SYSTEMS))('dataflow system %i plays its script to the end', async (index) => {
  const judgement = await judge(drawn[index], ['simulation']);
  totals.add(judgement);
  expect(
    judgement.fault?.text,
    `to shrink it: npm run test:random -- --dataflow --seed ${SEED} --only ${index}`,
  ).toBeUndefined();
});

test('few are refused or waived, and they cover what bears on sharing', () => {
  expect(totals.counts.systems).toBe(SYSTEMS);
  expect(totals.excesses(), String(totals)).toEqual([]);
  const features = [
    /input i1/,
    /output o1/,
    /eop/,
    /independent/,
    /instance u1/,
    /clock c1/,
    /with drained/,
    /fifo/,
    /via/,
  ];
  expect(features.filter((feature) => !drawn.some(({ text }) => feature.test(text)))).toEqual([]);
});

describe('a play can fail', () => {
  const face = '{ valid; ready; eop; data[16]; }';
  const text = (statements: string) => `
    module zip { clock clk; reset rst; input a ${face} input b ${face} }
    system top { clock c0; reset rst; input s0 ${face} input s1 ${face} instance u: zip; ${statements} }`;
  const beat = (from: string, to: string) => ({ from, to: [to], address: 0, eop: true });
  const pairs = [range(4).map(() => ({ beats: [beat('s0', 'u.a'), beat('s1', 'u.b')], passing: [] }))];
  const apart = 'link s0 -> u.a with registers = 1; link s1 -> u.b;';
  const kindOf = async (build) => (await play(build, pairs, 1))?.kind;

  test('where a channel is shared before a join', async () => {
    const bus =
      'topology { merge m; split p; channel s0 -> m; channel s1 -> m; channel m -> p; channel p -> u.a; channel p -> u.b; }';
    expect(await kindOf(await buildText(text(apart)))).toBeUndefined();
    expect(await kindOf(await buildText(text(apart + bus)))).toBe('simulation hang');
  });

  test('where a beat is changed', async () => {
    const build = planted(await buildText(text(apart)), 'top.sv', /\.b_data *\((\w+)\)/, '.b_data(~$1)');
    expect(await kindOf(build)).toBe('simulation corrupted');
  });
});
