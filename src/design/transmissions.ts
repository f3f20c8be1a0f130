import { allOnes, compareBigints } from '../support/bits.js';
import { append, getOrCreate, groupBy, memoized, must } from '../support/collections.js';
import { addressWidth } from './component.js';
import type { AddressRange, Endpoint, Link, System } from './system.js';

/** All the links of a source that an address selects: one beat goes to all their sinks. */
export interface Transmission {
  source: Endpoint;
  /** The addresses that select exactly these links. */
  addresses: AddressRange[];
  links: Link[];
}

export interface Addressing {
  transmissions: Transmission[];
  /** The addresses that select no link. */
  unknown: AddressRange[];
}

/** Whether one beat can take both of two links from one source. */
export function shareAnAddress({ sourceAddresses: a }: Link, { sourceAddresses: b }: Link): boolean {
  return !a || !b || (a.first <= b.last && b.first <= a.last);
}

/** Sweeps a source's address space, cutting it wherever a link's range starts or ends. */
export function addressingOf(source: Endpoint, links: Link[]): Addressing {
  const end = allOnes(addressWidth(source.stream)) + 1n;
  const toggles = new Map<bigint, Link[]>([
    [0n, []],
    [end, []],
  ]);
  for (const link of links) {
    append(toggles, link.sourceAddresses?.first ?? 0n, link);
    append(toggles, link.sourceAddresses ? link.sourceAddresses.last + 1n : end, link);
  }
  const cuts = [...toggles.keys()].sort(compareBigints);
  const selected = new Set<Link>();
  const byLinks = new Map<string, Transmission>();
  const unknown: AddressRange[] = [];
  cuts.slice(0, -1).forEach((first, index) => {
    for (const link of must(toggles.get(first))) if (!selected.delete(link)) selected.add(link);
    const range = { first, last: must(cuts[index + 1]) - 1n };
    if (selected.size === 0) {
      unknown.push(range);
      return;
    }
    const taken = [...selected].sort((a, b) => a.index - b.index);
    const key = taken.map((link) => link.index).join();
    getOrCreate(byLinks, key, () => ({ source, addresses: [], links: taken })).addresses.push(range);
  });
  return { transmissions: [...byLinks.values()], unknown };
}

/** The transmissions of each source that has a link. */
export const addressingBySource = memoized((system: System): Map<Endpoint, Addressing> => {
  const bySource = groupBy(system.links, (link) => link.from);
  return new Map([...bySource].map(([source, links]) => [source, addressingOf(source, links)]));
});
