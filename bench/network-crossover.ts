// The size at which a network becomes smaller than a crossbar.
import { synthesize } from '../src/characterize/yosys.js';
import { diskHost } from '../src/host/disk.js';
import { printTable, type Row } from './table.js';
import { buildSource, sourcesOf } from './workload.js';

const SIZES: [side: number, width: number][] = [
  [2, 64],
  [3, 64],
  [4, 64],
  [5, 64],
  [3, 256],
  [4, 256],
];

/** Every source sends to every sink but its own, and no sink stalls. */
function allToAll(side: number, width: number, router: string | null): string {
  const via = router ? ` with via = noc, rate = 1 / (N * ${4 * side})` : '';
  return `const N = ${side * side};
system all {
  clock clk; reset rst;
  input s[N] { valid; ready; data[${width}]; address[clog2(N)]; }
  output m[N] { valid; data[${width}]; }
  ${router ? `network noc: hoplite(cols = ${side}, rows = ${side}, router = "${router}") { for i in 0..N { place s[i] at i % ${side}, i / ${side}; place m[i] at i % ${side}, i / ${side}; } }` : ''}
  for i in 0..N { for j in 0..N { if i != j { link s[i] @j -> m[j]${via}; } } }
}`;
}

async function lutsOf(side: number, width: number, router: string | null): Promise<string> {
  const output = await buildSource({ path: 'all.weft', text: allToAll(side, width, router) }, {});
  const { luts, ffs, lutram } = (await synthesize(sourcesOf(output), 'all', diskHost.target('xc7')))(
    'all',
  ).area;
  return `${(luts + lutram).toLocaleString('en-US')} / ${ffs.toLocaleString('en-US')}`;
}

export async function crossover(): Promise<void> {
  const rows: Row[] = [['Bits', 'Sources and sinks', 'Crossbar', 'Network of `buf-ws`']];
  for (const [side, width] of SIZES)
    rows.push([width, side * side, await lutsOf(side, width, null), await lutsOf(side, width, 'buf-ws')]);
  printTable('All to all on xc7: LUTs / flip-flops', rows);
}
