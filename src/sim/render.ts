// A result as text for a terminal.
import { largest, sum } from '../support/collections.js';
import { plural } from '../support/text.js';
import type { Failure, LinkResult, SimulationResult } from './result.js';

export function renderFailure({ kind, link, cycle, seed, phase, message }: Failure): string {
  const when = [
    ...(cycle === null ? [] : [`cycle ${cycle}`]),
    ...(phase ? [`phase "${phase}"`] : []),
    `seed ${seed}`,
  ];
  return `FAIL ${link}: ${message} (${when.join(', ')}) [${kind}]`;
}

function row({ link, beats, throughput, latency, reported }: LinkResult): string[] {
  const measured = latency
    ? [String(latency.least), latency.mean.toFixed(1), String(latency.worst)]
    : ['-', '-', '-'];
  const promised =
    reported.latency === null
      ? 'crosses'
      : `${reported.latency}${reported.arbitration > 0 ? ` +${reported.arbitration}` : ''}`;
  return [link, String(beats), throughput.toFixed(3), ...measured, promised];
}

function boundCells({ network }: LinkResult): string[] {
  return network ? [String(network.worst ?? '-'), String(network.bound ?? 'none')] : [];
}

function table(links: LinkResult[]): string[] {
  const boundHeadings = links.some(({ network }) => network) ? ['unstalled', 'bound'] : [];
  const rows = [
    ['link', 'beats', 'per cycle', 'least', 'mean', 'worst', 'reported', ...boundHeadings],
    ...links.map((link) => [...row(link), ...boundCells(link)]),
  ];
  const widths = rows[0]?.map((_, column) => largest(rows, (cells) => cells[column]?.length ?? 0)) ?? [];
  return rows.map((cells) =>
    cells
      .map((cell, column) =>
        column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0),
      )
      .join('  '),
  );
}

/** All but the failures. */
export function renderResult({
  top,
  traffic,
  clocks,
  links,
  notes,
  dropped,
  passed,
}: SimulationResult): string {
  const { pattern, load, packet, stall, cycles, seed } = traffic;
  const lengths =
    packet.shortest === packet.longest ? packet.longest : `${packet.shortest}-${packet.longest}`;
  return [
    `${top}: ${pattern} traffic, load ${load}, packets of ${lengths}, stalls ${stall}, ${plural(cycles, 'cycle')}, seed ${seed}`,
    ...(clocks.length > 1
      ? [
          `clocks: ${clocks.map(({ name, mhz }) => `${name} at ${Number(mhz.toPrecision(4))} MHz`).join(', ')}`,
        ]
      : []),
    ...(links.length > 0 ? ['', ...table(links), ''] : []),
    ...notes.map((note) => `note: ${note}`),
    ...(traffic.unknownAddresses ? [`${plural(dropped, 'offer')} of an unknown address`] : []),
    ...(passed
      ? [
          `PASS: ${plural(
            sum(links, ({ checked }) => checked),
            'beat',
          )} checked`,
        ]
      : []),
  ].join('\n');
}
