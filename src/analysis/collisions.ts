// Whether beats can meet at a merge. Exclusivity is promised at the sources, and storage on the way can undo it.
import { linksBySink } from '../design/chains.js';
import { exclusivityOf, isPromised } from '../design/exclusivity.js';
import { clientOf, neverDeflects } from '../design/network.js';
import type { Link, System } from '../design/system.js';
import type { Channel, Netlist, Node, Route } from '../netlist/netlist.js';
import { flowsOn, hasPackets, isQueue, outputOf } from '../netlist/queries.js';
import { groupBy, must } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';

export type Collisions =
  | { possible: true }
  | {
      possible: false;
      /** Sets of routes that stay apart only if they take equally long from their sources to the merge. */
      inStep: Route[][];
      /** Whether that counts from the exit of a network, and not from the sources. */
      fromExit: boolean;
    };

/** A router that never deflects hands out one flit a cycle, so single beats for a sink that never stalls need no arbiter. */
function leavesOneExit(merge: Node, system: System): boolean {
  const { sink } = must(outputOf(merge).routes[0]);
  const links = must(linksBySink(system).get(sink));
  const network = links[0]?.via?.network;
  if (
    !network ||
    !neverDeflects(network.router) ||
    sink.stream.ready ||
    sink.clock !== network.clock ||
    system.channels.length > 0
  )
    return false;
  const arrivesThere = ({ from, via }: Link): boolean =>
    via?.network === network && !hasPackets(from) && clientOf(network, from) !== clientOf(network, sink);
  return outputOf(merge).routes.every((route) => route.sink === sink) && links.every(arrivesThere);
}

export function collisionsAt(merge: Node, system: System): Collisions {
  if (leavesOneExit(merge, system))
    return { possible: false, inStep: [outputOf(merge).routes], fromExit: true };
  const exclusivity = exclusivityOf(system);
  const inStep = new DisjointSets<object>();
  const needy = new Set<object>();
  for (const [at, input] of merge.inputs.entries()) {
    for (const other of merge.inputs.slice(0, at)) {
      for (const [a, aLinks] of flowsOn(input)) {
        for (const [b, bLinks] of flowsOn(other)) {
          if (!exclusivity.apart(a, b)) return { possible: true };
          if (exclusivity.drained(a, b, aLinks, bLinks)) continue;
          if (a.source.clock !== b.source.clock) return { possible: true };
          inStep.join([a, b]);
          needy.add(a).add(b);
        }
      }
    }
  }
  const routes = merge.inputs
    .flatMap((input) => input.routes)
    .filter((route) => {
      const own = route.transmissions
        .map(([transmission]) => transmission)
        .filter((transmission) => needy.has(transmission));
      inStep.join([route, ...own]);
      return own.length > 0;
    });
  return { possible: false, inStep: inStep.partition(routes), fromExit: false };
}

/** The channels of a route up to a merge, from its source or from its tunnel. */
export function approachTo(merge: Node, path: Channel[], fromExit: boolean): Channel[] {
  const start = fromExit ? path.findIndex(({ from }) => from.kind === 'tunnel') : 0;
  return path.slice(start, path.findIndex(({ to }) => to === merge) + 1);
}

export interface Lockstep {
  /** The merge's family; null if the merge is inside a subsystem, and so built already. */
  family: string | null;
  /** The channels of each route up to the merge, or up to that subsystem. */
  approaches: Channel[][];
}

/** Exclusive links into a subsystem that relies on their being so must arrive there as they left. */
function intoSubsystems(netlist: Netlist, system: System): Lockstep[] {
  const exclusivity = exclusivityOf(system);
  const arriving = groupBy(
    [...netlist.paths.keys()].filter(({ sink }) => isPromised(sink)),
    ({ sink }) => sink.instance,
  );
  const apart = (a: Route, b: Route): boolean =>
    a.sink !== b.sink &&
    a.transmissions.some(([one]) =>
      b.transmissions.some(
        ([other]) =>
          exclusivity.apart(one, other) &&
          (a.source.clock === b.source.clock ||
            (a.sink.clock === b.sink.clock && !exclusivity.drained(one, other, a.links, b.links))),
      ),
    );
  return [...arriving.values()].flatMap((routes) => {
    const sets = new DisjointSets<Route>();
    for (const route of routes) sets.join([route, ...routes.filter((other) => apart(route, other))]);
    return sets
      .partition(routes)
      .flatMap((set) =>
        set.length > 1 ? [{ family: null, approaches: set.map((route) => netlist.pathOf(route)) }] : [],
      );
  });
}

/** What the exclusive merges in and below a netlist need of the timing before them. */
export function locksteps(netlist: Netlist, system: System): Lockstep[] {
  const own = netlist.nodesOf('merge').flatMap((merge) => {
    const collisions = merge.mode === 'exclusive' ? collisionsAt(merge, system) : null;
    if (!collisions || collisions.possible) return [];
    return collisions.inStep.map((routes) => ({
      family: merge.family,
      approaches: routes.map((route) => approachTo(merge, netlist.pathOf(route), collisions.fromExit)),
    }));
  });
  // Whatever delays all of them alike does no harm.
  return [...own, ...intoSubsystems(netlist, system)].map(({ family, approaches }) => {
    const isCommon = (channel: Channel, at: number): boolean =>
      approaches.every((approach) => approach[at] === channel);
    const common = must(approaches[0]).findIndex((channel, at) => !isCommon(channel, at));
    return { family, approaches: approaches.map((approach) => approach.slice(Math.max(0, common))) };
  });
}

/** Whether something on the way delays beats in a manner that no register can make up for. */
export function isUpset({ approaches }: Lockstep): boolean {
  return approaches.flat().some(({ to }) => isQueue(to));
}
