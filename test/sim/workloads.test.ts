import { describe, expect, test } from 'vitest';
import { PATTERNS } from '../../src/sim/settings.js';
import { simulate } from '../../src/sim/simulate.js';
import { groupBy, sum } from '../../src/support/collections.js';
import { buildFile } from '../helpers/compile.js';
import { expectAllChecked } from './harness.js';

const workload = (name: string, parameters = {}, options = {}) =>
  buildFile(`examples/workloads/${name}.weft`, parameters, options);

test.each([
  ['xbar', { N: 4 }, {}],
  ['xbar', { N: 1 }, {}],
  ['xbar', { N: 5 }, { maxLogicDepth: 2 }],
  ['xbar', { N: 4 }, { goal: 'throughput' }],
  ['gather', {}, {}],
  ['gather', { N: 35, W: 8 }, { maxLogicDepth: 3 }],
  ['broadcast', {}, {}],
  ['broadcast', { N: 35, W: 8 }, { maxLogicDepth: 2 }],
  ['systolic', {}, {}],
  ['lu_responses', {}, {}],
  ['lu_responses', { N: 6, M: 3, EXCLUSIVE: false }, {}],
  ['diamond', {}, {}],
  ['cnn', { N: 3, ROWS: 4 }, {}],
])('%s %j %j delivers every beat under random stalls', async (name, parameters, options) => {
  const result = await expectAllChecked(await workload(name, parameters, options), {
    stall: 0.3,
    cycles: 400,
  });
  expect(result.notes).toEqual([]);
});

describe('the traffic is what was asked for', () => {
  const run = async (options) => expectAllChecked(await workload('xbar'), { cycles: 3000, ...options });
  const totals = (links, end: 'from' | 'to') =>
    [...groupBy(links, (link) => link[end]).values()].map((group) =>
      sum(group, ({ throughput }) => throughput),
    );

  test.each(PATTERNS)('%s traffic has the load given', async (pattern) => {
    const { links } = await run({ pattern, load: 0.15, cycles: 8000 });
    expect(sum(links, ({ throughput }) => throughput) / 4).toBeCloseTo(0.15, 1);
  });

  test('a permutation uses one link for each sink, at one beat a cycle', async () => {
    const used = (await run({ pattern: 'permutation', cycles: 200 })).links.filter(({ beats }) => beats > 0);
    expect(new Set(used.map(({ to }) => to)).size).toBe(4);
    expect(used.map(({ throughput, latency }) => [throughput, latency])).toEqual(
      Array(4).fill([1, { least: 0, mean: 0, worst: 0 }]),
    );
  });

  test('a hot spot gets five eighths of the beats', async () => {
    const bySink = totals((await run({ pattern: 'hotspot' })).links, 'to');
    expect(Math.max(...bySink) / sum(bySink, (rate) => rate)).toBeCloseTo(5 / 8, 1);
  });

  test('stalls slow each sink by their share', async () => {
    for (const rate of totals((await run({ pattern: 'permutation', stall: 0.6 })).links, 'to'))
      expect(rate).toBeCloseTo(0.4, 1);
  });

  test('a beat waits for the whole packets of all the others', async () => {
    const build = await workload('gather', { N: 3, W: 8 });
    const { links } = await expectAllChecked(build, { packet: { shortest: 7, longest: 7 }, cycles: 200 });
    expect(links.map(({ latency }) => latency.worst)).toEqual([14, 14, 14]);
  });

  test('a seed repeats a run, and another gives another', async () => {
    const [first, again, other] = [
      await run({ seed: 5, cycles: 100 }),
      await run({ seed: 5, cycles: 100 }),
      await run({ seed: 6, cycles: 100 }),
    ];
    expect(again).toEqual(first);
    expect(other.links).not.toEqual(first.links);
  });
});

test('the latencies of the systolic chain are measured as constrained', async () => {
  const { links } = await simulate(await workload('systolic', { N: 4 }), { cycles: 50 });
  expect(links.map(({ unloaded, latency, reported }) => [unloaded, latency.worst, reported.latency])).toEqual(
    [1, 2, 3, 4].map((n) => [n, n, n]),
  );
});
