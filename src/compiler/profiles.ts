import { portArcs } from '../analysis/depth.js';
import { causeOfGaps, stallsElsewhere, startsUnsteady } from '../analysis/gaps.js';
import { indexArcs, moduleArcs, type Passage, type Profile } from '../analysis/profile.js';
import type { Setting } from '../analysis/setting.js';
import { TimingGraph } from '../analysis/timing-graph.js';
import { buildWaits, moduleWaits, type WaitGraph } from '../analysis/waits.js';
import { endpointsBetween, following } from '../design/chains.js';
import type { Module, Stream } from '../design/component.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Latencies } from '../registers/latencies.js';
import { memoized, must } from '../support/collections.js';

export const moduleProfile = memoized((module: Module): Profile => {
  const waits = moduleWaits(module);
  return {
    arcs: moduleArcs(module),
    coupled: module.paths.map(({ from, to }) => [from, to]),
    passage: (from, to) => ({
      latency: must(module.paths.find((path) => path.from === from && path.to === to)).latency,
      arbitrated: false,
    }),
    isUnsteady: () => false,
    waits: () => waits,
  };
});

function passageOf(from: Stream, to: Stream, { system }: Setting, latencies: Latencies): Passage {
  const [input, output] = [must(system.ownEndpoints.get(from)), must(system.ownEndpoints.get(to))];
  const between = endpointsBetween(system, [input], [output]);
  const arrivals = new Map([[input, 0]]);
  let arbitrated = false;
  for (const [endpoint, arrival] of arrivals) {
    for (const next of following(system, endpoint).filter((other) => between.has(other))) {
      const step = latencies.step(endpoint, next);
      arbitrated ||= step.arbitrated;
      if (step.latency === null || (arrivals.get(next) ?? arrival + step.latency) !== arrival + step.latency)
        return { latency: null, arbitrated };
      arrivals.set(next, arrival + step.latency);
    }
  }
  return { latency: must(arrivals.get(output)), arbitrated };
}

function unsteadyOutputs(netlists: Netlist[], setting: Setting): Set<Stream> {
  const leaving = netlists.flatMap(({ paths }) => [...paths]).filter(([{ sink }]) => !sink.instance);
  return new Set(
    leaving.flatMap(([route, path]) =>
      causeOfGaps(route, path) !== null || stallsElsewhere(route, path) || startsUnsteady(route, setting)
        ? [route.sink.stream]
        : [],
    ),
  );
}

/** What a compiled system publishes to its parents. */
export function systemProfile(netlists: Netlist[], setting: Setting, latencies: Latencies): Profile {
  const exposed = netlists
    .map((netlist) => ({
      netlist,
      streams: netlist.nodes.flatMap((node) =>
        'endpoint' in node && !node.endpoint.instance ? [node.endpoint.stream] : [],
      ),
    }))
    .filter(({ streams }) => streams.length > 0);
  let unsteady: Set<Stream> | undefined;
  let waits: WaitGraph | undefined;
  // One graph for all the netlists, since a wait can lead from one to another through any instance.
  const allWaits = (): WaitGraph =>
    buildWaits(
      {
        nodes: netlists.flatMap(({ nodes }) => nodes),
        channels: netlists.flatMap(({ channels }) => channels),
      },
      setting,
      (channel) => channel.hasReady,
    );
  return {
    arcs: indexArcs(exposed.flatMap(({ netlist }) => portArcs(new TimingGraph(netlist.nodes, setting)))),
    coupled: exposed.map(({ streams }) => streams),
    passage: (from, to) => passageOf(from, to, setting, latencies),
    isUnsteady: (output) => (unsteady ??= unsteadyOutputs(netlists, setting)).has(output),
    waits: () => (waits ??= allWaits()),
  };
}
