// Whether beats can meet at a merge. Exclusivity is promised at the sources, and storage on the way can undo it.
import type { Exclusivity } from '../design/exclusivity.js';
import type { Channel, Netlist, Node, NodeOf, Route } from '../netlist/netlist.js';
import { flowsOn } from '../netlist/queries.js';
import { DisjointSets } from '../support/graph.js';

export type Collisions =
  | { possible: true }
  | {
      possible: false;
      /** Sets of routes that stay apart only if they take equally long from their sources to the merge. */
      inStep: Route[][];
    };

export function collisionsAt(merge: Node, exclusivity: Exclusivity): Collisions {
  const inStep = new DisjointSets<object>();
  const needy = new Set<object>();
  for (const [at, input] of merge.inputs.entries()) {
    for (const other of merge.inputs.slice(0, at)) {
      for (const [a, aLinks] of flowsOn(input)) {
        for (const [b, bLinks] of flowsOn(other)) {
          if (!exclusivity.apart(a, b)) return { possible: true };
          if (exclusivity.drainedBefore(aLinks, b) && exclusivity.drainedBefore(bLinks, a)) continue;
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
  return { possible: false, inStep: inStep.partition(routes) };
}

/** The channels of a route from its source up to a node. */
export function pathUpTo(path: Channel[], node: Node): Channel[] {
  return path.slice(0, path.findIndex((channel) => channel.to === node) + 1);
}

export interface Lockstep {
  merge: NodeOf<'merge'>;
  /** From the source of each route to the merge. */
  approaches: Channel[][];
}

/** What the exclusive merges of a netlist need of the timing before them. */
export function locksteps(netlist: Netlist, exclusivity: Exclusivity): Lockstep[] {
  return netlist.nodesOf('merge').flatMap((merge) => {
    const collisions = merge.mode === 'exclusive' ? collisionsAt(merge, exclusivity) : null;
    if (!collisions || collisions.possible) return [];
    return collisions.inStep.map((routes) => ({
      merge,
      approaches: routes.map((route) => pathUpTo(netlist.pathOf(route), merge)),
    }));
  });
}
