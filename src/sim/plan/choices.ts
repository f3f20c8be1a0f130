// Where a source's beats go for each address, read from the links alone and followed through subsystems.
import { addressWidth } from '../../design/component.js';
import type { AddressRange } from '../../design/system.js';
import { compareBigints } from '../../support/bits.js';
import { must, unique } from '../../support/collections.js';
import { reachable } from '../../support/graph.js';
import type { Hop, Port } from './hierarchy.js';

export interface Step {
  hop: Hop;
  before: Step | null;
  /** What the sink sees; null if that varies within the choice. */
  address: bigint | null;
}

/** Addresses of a source that all take the same links. */
export interface Choice extends AddressRange {
  steps: Step[];
  /** Somewhere on the way, the address selects no link. */
  stray: boolean;
  /** It passes no system twice, so its beats cannot get in each other's way. */
  lone: boolean;
}

export function stepsUpTo(step: Step): Step[] {
  return step.before ? [...stepsUpTo(step.before), step] : [step];
}

export function hopsOf(choices: Choice[]): Hop[] {
  return unique(choices.flatMap(({ steps }) => steps.map(({ hop }) => hop)));
}

function selects({ link: { sourceAddresses: range } }: Hop, address: bigint): boolean {
  return !range || (range.first <= address && address <= range.last);
}

/** Null if the beats would go round a subsystem for ever. */
function follow(source: Port, { first, last }: AddressRange): Choice | null {
  const choice: Choice = { first, last, steps: [], stray: false, lone: true };
  const visits: { port: Port; before: Step | null }[] = [{ port: source, before: null }];
  for (const { port, before } of visits) {
    const known = before ? before.address : first === last ? first : null;
    const taken = port.hops.filter((hop) => selects(hop, known ?? first));
    if (taken.length === 0 && port.hops.length > 0) choice.stray = true;
    for (const hop of taken) {
      const { sinkAddress } = hop.link;
      const step = { hop, before, address: sinkAddress === 'forwarded' ? known : (sinkAddress ?? 0n) };
      if (
        before &&
        stepsUpTo(before).some((earlier) => earlier.hop === hop && earlier.address === step.address)
      )
        return null;
      choice.steps.push(step);
      if (hop.to.twin) visits.push({ port: hop.to.twin, before: step });
    }
  }
  choice.lone = unique(visits.map(({ port }) => port.scope)).length === visits.length;
  return choice;
}

export function choicesOf(source: Port): Choice[] {
  const end = 1n << BigInt(addressWidth(source.stream));
  const decoders = reachable([source], (port) =>
    port.hops.flatMap(({ link, to }) => (link.sinkAddress === 'forwarded' && to.twin ? [to.twin] : [])),
  );
  const edges = [...decoders].flatMap(({ hops }) =>
    hops.flatMap(({ link: { sourceAddresses: range } }) => (range ? [range.first, range.last + 1n] : [])),
  );
  const cuts = unique([0n, end, ...edges.filter((edge) => edge < end)]).sort(compareBigints);
  return cuts
    .slice(1)
    .flatMap((after, at) => follow(source, { first: must(cuts[at]), last: after - 1n }) ?? []);
}
