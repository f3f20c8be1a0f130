// What must hold of the memory maps of a whole design, once they are followed through its subsystems.
import { followMaps, type Hop, hopsUpTo } from '../design/map-ways.js';
import { ACCESSES, hexadecimal } from '../design/memory.js';
import type { System } from '../design/system.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import { groupBy, must, smallest } from '../support/collections.js';
import { cyclicComponents, shortestCycle } from '../support/graph.js';
import { listed, quoted } from '../support/text.js';

function checkWay(manager: string, hop: Hop, diagnostics: Diagnostics): void {
  const { mapping, subordinate, base, writes, before } = hop;
  const { dataWidth, channels } = mapping.to.port;
  if (hopsUpTo(before).some((earlier) => earlier.subordinate === subordinate)) {
    diagnostics.report(
      'bad-map',
      mapping.span,
      `a request of \`${manager}\` for ${hexadecimal(base)} goes round in a circle, back to \`${subordinate}\``,
      { hint: 'one of the maps on its way must give that address to another subordinate, or leave it out' },
    );
  }
  const narrowest = smallest(hopsUpTo(hop), (earlier) => earlier.mapping.from.port.dataWidth);
  if (writes && narrowest < dataWidth && !channels.get('w')?.has('strb')) {
    diagnostics.report(
      'may-overwrite',
      mapping.span,
      `\`${subordinate}\` has no strobes, so a write of ${narrowest} bits by \`${manager}\` changes all ${dataWidth} of a word there`,
      { hint: `give it \`STRB = true\` or \`DATA = ${narrowest}\`` },
    );
  }
}

/** Only a converter to Lite can leave out the words without strobes that it cuts from a beat. */
function checkEmptyWords(manager: string, hop: Hop, diagnostics: Diagnostics): void {
  const { mapping, subordinate, writes } = hop;
  if (!writes || mapping.to.port.channels.get('w')?.has('strb')) return;
  const narrowing = hopsUpTo(hop).find(
    ({ mapping: { from, to } }) =>
      from.port.dataWidth > to.port.dataWidth && to.port.protocol !== 'axi4_lite',
  );
  if (!narrowing) return;
  diagnostics.report(
    'may-overwrite',
    mapping.span,
    `\`${subordinate}\` has no strobes, so a write by \`${manager}\` of a part of its bus changes the words beside it too`,
    {
      hint: `give it \`STRB = true\`; or make \`${narrowing.subordinate}\` a Lite port, or as wide as what comes before it`,
    },
  );
}

/** A request holds each port that it has entered until the next takes it, so ports must not wait in a ring. */
function checkRings(hops: Hop[], diagnostics: Diagnostics): void {
  const leaving = groupBy(hops, ({ before }) => before?.subordinate);
  const awaited = (port: string): string[] => (leaving.get(port) ?? []).map(({ subordinate }) => subordinate);
  const ports = hops.map(({ subordinate }) => subordinate);
  for (const [member] of cyclicComponents(ports, awaited)) {
    const ring = must(shortestCycle(must(member), awaited));
    const closing = must(leaving.get(ring.at(-1))?.find(({ subordinate }) => subordinate === member));
    diagnostics.report(
      'deadlock',
      closing.mapping.span,
      `requests can deadlock, as these ports wait for each other in a circle: ${listed(ring.map(quoted), 8)}`,
      {
        hint: 'open the ring: at one of these ports, let no request pass on to the next, and give those another way',
      },
    );
  }
}

/** A subsystem gets the address as it was sent, which its own map may not expect. */
function checkDeadEnds(hops: Hop[], diagnostics: Diagnostics): void {
  const fruitful = new Set(hops.flatMap(({ before }) => before?.mapping ?? []));
  for (const { mapping, subordinate, base, isEnd } of hops) {
    if (isEnd || fruitful.has(mapping)) continue;
    fruitful.add(mapping);
    diagnostics.report(
      'dead-segment',
      mapping.span,
      `no map behind \`${subordinate}\` has the addresses from ${hexadecimal(base)}, so every access there gets DECERR`,
      {
        hint: 'addresses are passed on unchanged: map the same ones there, or cut them with a smaller `ADDR` on that port',
      },
    );
  }
}

export function checkMaps(top: System, diagnostics: Diagnostics): void {
  const maps = followMaps(top);
  for (const { manager, hops } of maps) {
    for (const hop of hops) {
      checkWay(manager, hop, diagnostics);
      checkEmptyWords(manager, hop, diagnostics);
    }
  }
  const all = maps.flatMap(({ hops }) => hops);
  checkDeadEnds(all, diagnostics);
  for (const access of ACCESSES) {
    if (diagnostics.failures > 0) return;
    checkRings(
      all.filter((hop) => hop[access]),
      diagnostics,
    );
  }
}
