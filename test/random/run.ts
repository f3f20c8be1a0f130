// `npm run test:random -- [--count N] [--seed N] [--jobs N] [--shard K/N] [--only INDEX] [--networks | --streams | --dataflow] [--shrink SECONDS] [--faults DIR]`
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { range } from '../../src/support/collections.js';
import { randomDataflow } from './dataflow/generator.js';
import { hasNetwork, randomSystem, systemAt } from './generator.js';
import { checksAt, type Judge, Totals } from './judge.js';
import { shrink } from './shrink.js';
import { randomStreams } from './streams.js';
import { judgeInWorker, serveJudgements } from './worker.js';

function readOptions() {
  const { values } = parseArgs({
    options: {
      count: { type: 'string', default: '10000' },
      seed: { type: 'string', default: '1' },
      jobs: { type: 'string', default: String(availableParallelism()) },
      shard: { type: 'string', default: '1/1' },
      networks: { type: 'boolean', default: false },
      streams: { type: 'boolean', default: false },
      dataflow: { type: 'boolean', default: false },
      only: { type: 'string' },
      shrink: { type: 'string', default: '30' },
      faults: { type: 'string', default: 'build/faults' },
    },
  });
  const [seed, count, seconds, jobs] = [values.seed, values.count, values.shrink, values.jobs].map(Number);
  const [shard, shards] = values.shard.split('/').map(Number);
  const indices =
    values.only?.split(',').map(Number) ?? range(count).filter((index) => index % shards === shard - 1);
  if (indices.length === 0 || jobs < 1 || ![seed, seconds, jobs, ...indices].every(Number.isInteger)) {
    console.error('Give whole numbers, and a shard from 1/N to N/N.');
    process.exit(2);
  }
  const wanted = indices.filter((index) => !values.networks || hasNetwork(systemAt(seed, index)));
  return {
    seed,
    seconds,
    jobs,
    indices: wanted,
    folder: values.faults,
    family: values.streams ? randomStreams : values.dataflow ? randomDataflow : randomSystem,
  };
}

async function main() {
  const { seed, seconds, jobs, indices, folder, family } = readOptions();
  const totals = new Totals();
  async function examine(index: number, judge: Judge) {
    const judgement = await judge(systemAt(seed, index, family), checksAt(index));
    const { fault } = judgement;
    totals.add(judgement);
    if (totals.counts.systems % 100 === 0) console.log(`${totals.counts.systems} of ${indices.length}`);
    if (!fault) return;
    // One fault can fail many systems; shrinking the first few of each kind is enough.
    const isWorthIt = totals.counts[`fault: ${fault.kind}`] <= 3 && fault.kind !== 'timeout';
    const path = join(folder, `${seed}-${index}.weft`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, await shrink(judge, seed, index, fault, isWorthIt ? 1000 * seconds : 0, family));
    console.log(`${path}: ${fault.text.split('\n')[0]}`);
    process.exitCode = 1;
  }
  const queue = indices.values();
  await Promise.all(
    range(jobs).map(async () => {
      const judge = judgeInWorker(new URL(import.meta.url));
      for (const index of queue) await examine(index, judge);
    }),
  );
  console.log(String(totals));
  for (const excess of indices.length >= 100 ? totals.excesses() : []) {
    console.error(excess);
    process.exitCode = 1;
  }
}

if (isMainThread) await main();
else serveJudgements();
