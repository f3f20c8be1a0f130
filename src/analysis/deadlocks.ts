import { exclusivityOf } from '../design/exclusivity.js';
import type { Link } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import type { Domain } from '../netlist/netlist.js';
import { hasPackets } from '../netlist/queries.js';
import { groupBy, must, unique } from '../support/collections.js';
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

export function findDeadlocks(waits: Wait[], setting: Setting): Deadlock[] {
  const certain = waits.filter((wait) => !wait.assumed);
  // Without a coupling, a cycle is all blocked or all starved. One that is all starved has no packet to start it.
  const rings = knots(certain.filter((wait) => !wait.coupling)).filter((knot) =>
    knot.some((wait) => wait.links),
  );
  if (rings.length > 0) {
    return rings.map((knot) => {
      const cycle = new Set(shortestCycle(must(knot[0]).from, successorsIn(knot)));
      return {
        kind: 'channels',
        links: unique(
          knot.flatMap(({ from, to, links }) => (cycle.has(from) && cycle.has(to) ? (links?.() ?? []) : [])),
        ),
      };
    });
  }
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
