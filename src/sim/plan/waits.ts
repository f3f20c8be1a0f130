// How the stand-ins tie their inputs to their outputs, without causing deadlocks of their own.
import type { Path } from '../../design/component.js';
import { append, must } from '../../support/collections.js';
import { cyclicComponents, reachable } from '../../support/graph.js';
import type { Choice } from './choices.js';
import { type Hierarchy, isDriven, isSource, moduleInstances, onward, type Port } from './hierarchy.js';

export interface Passage {
  path: Path;
  from: Port;
  to: Port;
}

/** The paths that traffic can reach. An output whose paths it cannot reach sends by itself, or none ever would. */
export function livePassages(hierarchy: Hierarchy): Passage[] {
  const passages = moduleInstances(hierarchy).flatMap(({ scope, instance }) =>
    (instance.component.kind === 'module' ? instance.component.paths : []).map((path) => ({
      path,
      from: must(scope.ports.get(must(instance.endpoints.get(path.from)))),
      to: must(scope.ports.get(must(instance.endpoints.get(path.to)))),
    })),
  );
  const outputs = new Map<Port, Port[]>();
  for (const { from, to } of passages) append(outputs, from, to);
  const cued = new Set(passages.map(({ to }) => to));
  const free = hierarchy.ports.filter((port) => isDriven(port) && isSource(port) && !cued.has(port));
  const live = reachable(free, (port) => outputs.get(port) ?? onward(port));
  return passages.filter(({ from }) => live.has(from));
}

/** The outputs of a sink's module that can be stalled. */
export function stallableOutputs({ scope, endpoint, twin }: Port): Port[] {
  const siblings = twin ? [] : [...(endpoint.instance?.endpoints.values() ?? [])];
  return siblings
    .filter(({ role, stream }) => role === 'source' && stream.ready)
    .map((output) => must(scope.ports.get(output)));
}

/**
 * The inputs that could end up waiting for themselves whatever the interconnect: round a loop of links, through
 * sinks that one packet locks together, or over the channels of a hand-written topology.
 */
export function selfBlocking({ ports, scopes }: Hierarchy, choices: Map<Port, Choice[]>): Set<Port> {
  const together = new Map<Port, Port[]>();
  const join = (sinks: Port[]): void =>
    sinks.forEach((sink, at) => append(together, sink, must(sinks[(at + 1) % sinks.length])));
  for (const [source, own] of choices) {
    for (const { steps } of source.stream.eop ? own : []) {
      if (steps.some(({ before }, at) => at > 0 && before === steps[at - 1]?.before))
        join(steps.map(({ hop }) => hop.to));
    }
  }
  for (const scope of scopes) {
    if (scope.system.channels.length > 0) join([...scope.ports.values()].filter((port) => !isSource(port)));
  }
  const awaited = (port: Port): Port[] =>
    isSource(port)
      ? onward(port)
      : [...onward(port), ...stallableOutputs(port), ...(together.get(port) ?? [])];
  return new Set(
    cyclicComponents(ports, awaited).flatMap((cycle) => {
      const members = new Set(cycle);
      return cycle.filter(
        (port) => !isSource(port) && stallableOutputs(port).some((output) => members.has(output)),
      );
    }),
  );
}
