import { synthesize } from '../src/characterize/yosys.js';
import { diskHost } from '../src/host/disk.js';
import type { Traffic } from '../src/sim/settings.js';
import { simulate } from '../src/sim/simulate.js';
import { sum } from '../src/support/collections.js';
import { printTable, type Row } from './table.js';
import { build, sourcesOf } from './workload.js';

const PORTS = 4;

export const THROUGHPUT_ROWS: {
  label: string;
  pattern: Traffic['pattern'];
  beats: number;
  genie: number;
  axis: number;
  area: number;
  throughput: number;
}[] = [
  {
    label: 'fixed permutation, 1-beat packets',
    pattern: 'permutation',
    beats: 1,
    genie: 1,
    axis: 0.33,
    area: 1,
    throughput: 1,
  },
  {
    label: 'random destinations, 1-beat packets',
    pattern: 'uniform',
    beats: 1,
    genie: 0.8,
    axis: 0.33,
    area: 0.4,
    throughput: 0.8,
  },
  {
    label: 'random destinations, 4-beat packets',
    pattern: 'uniform',
    beats: 4,
    genie: 0.67,
    axis: 0.54,
    area: 0.55,
    throughput: 0.67,
  },
];

/** Beats for each cycle and output of the 4 × 4 crossbar, with sinks that are always ready. */
export async function throughputOf(
  { pattern, beats }: (typeof THROUGHPUT_ROWS)[number],
  goal: 'area' | 'throughput',
  cycles: number,
): Promise<number> {
  const output = await build({ name: 'xbar', params: { N: PORTS } }, { goal });
  const { passed, links } = await simulate(output, {
    pattern,
    packet: { shortest: beats, longest: beats },
    load: 1,
    stall: 0,
    cycles,
  });
  if (!passed) throw new Error('the simulation of the crossbar failed');
  return sum(links, (link) => link.throughput) / PORTS;
}

export async function throughput(): Promise<void> {
  const rows: Row[] = [
    ['Traffic', 'weft', 'Target', '`--goal throughput`', 'Target', 'GENIE', 'verilog-axis'],
  ];
  for (const row of THROUGHPUT_ROWS) {
    const figures = [
      await throughputOf(row, 'area', 20_000),
      row.area,
      await throughputOf(row, 'throughput', 20_000),
      row.throughput,
      row.genie,
      row.axis,
    ];
    rows.push([row.label, ...figures.map((figure) => figure.toFixed(2))]);
  }
  printTable('Throughput of xbar N=4: beats for each cycle and output', rows);
  const xc7 = diskHost.target('xc7');
  const fast = await build({ name: 'xbar', params: { N: PORTS } }, { goal: 'throughput' });
  const { luts, ffs, lutram } = (await synthesize(sourcesOf(fast), 'xbar', xc7))('xbar').area;
  console.log(
    `\nWith \`--goal throughput\` on xc7, it takes ${luts} LUTs, ${ffs} flip-flops and ${lutram} LUTs as memory.`,
  );
}
