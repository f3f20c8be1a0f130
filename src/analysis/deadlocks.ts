import { following } from '../design/chains.js';
import { exclusivityOf } from '../design/exclusivity.js';
import type { Link, System } from '../design/system.js';
import { addressingBySource } from '../design/transmissions.js';
import type { Domain, Route } from '../netlist/netlist.js';
import { hasPackets } from '../netlist/queries.js';
import { groupBy, memoized, must, unique } from '../support/collections.js';
import { cyclicComponents, shortestCycle } from '../support/graph.js';
import { leadsTo } from './dependence.js';
import type { Setting } from './setting.js';
import type { Coupling, Wait } from './waits.js';

export type Deadlock =
  /** Channels that each wait for the next. */
  | { kind: 'channels'; links: Link[] }
  /** Multicast packets that each hold a merge that another needs. */
  | { kind: 'locks'; couplings: Coupling[]; assumed: boolean };

function successorsIn(waits: Wait[]): (vertex: object) => object[] {
  const leaving = groupBy(waits, (wait) => wait.from);
  return (vertex) => (leaving.get(vertex) ?? []).map((wait) => wait.to);
}

/** The edges of each strong component that has a cycle. */
function knots(waits: Wait[]): Wait[][] {
  const components = cyclicComponents(unique(waits.map((wait) => wait.from)), successorsIn(waits));
  const places = new Map(components.flatMap((members, at) => members.map((member) => [member, at] as const)));
  const inside = waits.filter(({ from, to }) => places.has(from) && places.get(from) === places.get(to));
  return [...groupBy(inside, (wait) => places.get(wait.from)).values()];
}

function couplingsIn(waits: Wait[]): Coupling[] {
  return unique(waits.flatMap((wait) => wait.coupling ?? []));
}

/** A split has one packet under way at a time, and of two that are drained, one is. Other cycles are not real. */
function lockCycles(waits: Wait[], { system }: Setting): Coupling[][] {
  const exclusivity = exclusivityOf(system);
  const together = (a: Coupling, b: Coupling): boolean =>
    a.split !== b.split &&
    !(a.within.length + b.within.length === 0 && exclusivity.drained(a.transmission, b.transmission));
  return knots(waits).flatMap((knot) => {
    const couplings = couplingsIn(knot);
    if (couplings.some((a) => couplings.some((b) => together(a, b)))) return [couplings];
    const closesAlone = (only: Coupling): boolean =>
      knots(knot.filter(({ coupling }) => !coupling || coupling === only)).some(
        (rest) => couplingsIn(rest).length > 0,
      );
    const culprit = couplings.find(closesAlone);
    return culprit ? [[culprit]] : [];
  });
}

/** The endpoints on the loops that the user's own links and paths form. */
export const endpointsOnLoops = memoized(
  (system: System) =>
    new Set(cyclicComponents(system.endpoints, (endpoint) => following(system, endpoint)).flat()),
);

/** The links of a cycle of blocked channels. Without a coupling, any other cycle is all starved, and has no packet to start it. */
function ringsIn(waits: Wait[]): Link[][] {
  return knots(waits.filter((wait) => !wait.coupling)).flatMap((knot) => {
    const cycle = new Set(shortestCycle(must(knot[0]).from, successorsIn(knot)));
    const links = unique(
      knot.flatMap(({ from, to, links }) => (cycle.has(from) && cycle.has(to) ? (links?.() ?? []) : [])),
    );
    return links.length > 0 ? [links.sort((a, b) => a.index - b.index)] : [];
  });
}

/** A ring through modules is the interconnect's fault only if it comes from sharing a channel, not from a loop of links. */
function ringsFromSharing(waits: Wait[], system: System): Link[][] {
  const own = (links: Link[]): Link[] => links.filter((link) => system.links[link.index] === link);
  const standsInWay = (ahead: Link, behind: Link, queued: Link[]): boolean =>
    ahead.from !== behind.from &&
    leadsTo(system, ahead.to, behind.from) &&
    !queued.some(({ from, to }) => from === behind.from && to === ahead.to) &&
    !exclusivityOf(system).drainedBefore([ahead], { source: behind.from, addresses: [], links: [behind] });
  return knots(waits.filter((wait) => !wait.coupling)).flatMap((knot) => {
    for (const wait of knot) {
      const queued = own(wait.queued?.() ?? []);
      for (const ahead of own(wait.links?.() ?? [])) {
        const behind = queued.find((link) => standsInWay(ahead, link, queued));
        if (behind) return [[ahead, behind].sort((a, b) => a.index - b.index)];
      }
    }
    return ringsIn(knot).filter(
      (links) => own(links).length > 0 && !own(links).some(({ to }) => endpointsOnLoops(system).has(to)),
    );
  });
}

export function findDeadlocks(waits: Wait[], setting: Setting): Deadlock[] {
  const { system } = setting;
  const certain = waits.filter((wait) => !wait.assumed);
  const closed = ringsIn(certain);
  const declared = waits.filter((wait) => wait.assumed !== 'unknown');
  const rings =
    closed.length > 0 || certain.length === declared.length ? closed : ringsFromSharing(declared, system);
  if (rings.length > 0) return rings.map((links) => ({ kind: 'channels', links }));
  const sure = lockCycles(certain, setting);
  const assumed = sure.length === 0;
  return (assumed && certain.length < waits.length ? lockCycles(waits, setting) : sure).map((couplings) => ({
    kind: 'locks',
    couplings,
    assumed,
  }));
}

export const hasMulticastPackets = memoized(
  (system: System): boolean =>
    [...addressingBySource(system)].some(
      ([source, { transmissions }]) =>
        hasPackets(source) && transmissions.some(({ links }) => links.length > 1),
    ) ||
    system.instances.some(({ component }) => component.kind === 'system' && hasMulticastPackets(component)),
);

/** Whether a multicast could come to wait for a merge that a packet holds. */
export function mayLock({ system, hasFramers }: Setting): boolean {
  return hasFramers || hasMulticastPackets(system);
}

/** Whether there is any point in looking: a crossbar of unicasts between modules cannot deadlock. */
export function mayDeadlock(domains: Domain[], setting: Setting): boolean {
  const nested = ({ source, sink }: Route): boolean =>
    [source, sink].some(({ instance }) => instance?.component.kind === 'system');
  return mayLock(setting) || domains.some(({ drawn, routes }) => drawn || routes.some(nested));
}
