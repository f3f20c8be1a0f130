// The size at which a network becomes smaller than a crossbar.
import { synthesize } from '../src/characterize/yosys.js';
import { diskHost } from '../src/host/disk.js';
import { printTable, type Row } from './table.js';
import { buildSource, sourcesOf } from './workload.js';

const WIDTH = 64;
const SIDES = [2, 3, 4, 5];

/** Every source sends to every sink but its own, and no sink stalls. */
function allToAll(side: number, router: string | null): string {
  const via = router ? ` with via = noc, rate = 1 / (N * ${4 * side})` : '';
  return `const N = ${side * side};
system all {
  clock clk; reset rst;
  input s[N] { valid; ready; data[${WIDTH}]; address[clog2(N)]; }
  output m[N] { valid; data[${WIDTH}]; }
  ${router ? `network noc: hoplite(cols = ${side}, rows = ${side}, router = "${router}") { for i in 0..N { place s[i] at i % ${side}, i / ${side}; place m[i] at i % ${side}, i / ${side}; } }` : ''}
  for i in 0..N { for j in 0..N { if i != j { link s[i] @j -> m[j]${via}; } } }
}`;
}

async function lutsOf(side: number, router: string | null): Promise<string> {
  const output = await buildSource({ path: 'all.weft', text: allToAll(side, router) }, {});
  const { luts, ffs, lutram } = (await synthesize(sourcesOf(output), 'all', diskHost.target('xc7')))(
    'all',
  ).area;
  return `${(luts + lutram).toLocaleString('en-US')} / ${ffs.toLocaleString('en-US')}`;
}

export async function crossover(): Promise<void> {
  const rows: Row[] = [['Sources and sinks', 'Crossbar', 'Network of `buf-ws`']];
  for (const side of SIDES) rows.push([side * side, await lutsOf(side, null), await lutsOf(side, 'buf-ws')]);
  printTable(`All to all with ${WIDTH} bits on xc7: LUTs / flip-flops`, rows);
}
