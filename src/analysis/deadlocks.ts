import { exclusivityOf } from '../design/exclusivity.js';
import { following } from '../design/chains.js';
import type { Link, System } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import type { Domain } from '../netlist/netlist.js';
import { hasPackets } from '../netlist/queries.js';
import { groupBy, memoized, must, unique } from '../support/collections.js';
import { cyclicComponents, shortestCycle } from '../support/graph.js';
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
  const drained = (a: Transmission, b: Transmission): boolean =>
    exclusivity.drainedBefore(a.links, b) && exclusivity.drainedBefore(b.links, a);
  const together = (a: Coupling, b: Coupling): boolean =>
    a.split !== b.split && !(a.own && b.own && drained(a.transmission, b.transmission));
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
const endpointsOnLoops = memoized(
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

export function findDeadlocks(waits: Wait[], setting: Setting): Deadlock[] {
  const { system } = setting;
  const certain = waits.filter((wait) => !wait.assumed);
  // A ring through modules is the interconnect's fault only if it comes from sharing a channel, not from a loop of links.
  const comesFromSharing = (links: Link[]): boolean => {
    const own = links.filter((link) => system.links[link.index] === link);
    return own.length > 0 && !own.some(({ to }) => endpointsOnLoops(system).has(to));
  };
  const closed = ringsIn(certain);
  const rings =
    closed.length > 0 || certain.length === waits.length ? closed : ringsIn(waits).filter(comesFromSharing);
  if (rings.length > 0) return rings.map((links) => ({ kind: 'channels', links }));
  const sure = lockCycles(certain, setting);
  const assumed = sure.length === 0;
  return (assumed && certain.length < waits.length ? lockCycles(waits, setting) : sure).map((couplings) => ({
    kind: 'locks',
    couplings,
    assumed,
  }));
}

/** Whether there is any point in looking: a crossbar of unicasts between modules cannot deadlock. */
export function mayDeadlock(domains: Domain[]): boolean {
  return domains.some(
    ({ drawn, routes }) =>
      drawn ||
      routes.some(
        ({ source, sink, transmissions }) =>
          [source, sink].some(({ instance }) => instance?.component.kind === 'system') ||
          (hasPackets(source) && transmissions.some(([transmission]) => transmission.links.length > 1)),
      ),
  );
}
