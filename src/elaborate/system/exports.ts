import {
  type Boundary,
  type Conduit,
  CONTROL_ROLES,
  opposite,
  type Port,
  type Signal,
  type Stream,
  type StreamSignals,
  type Wire,
} from '../../design/component.js';
import { formatOf } from '../../design/format.js';
import type { System } from '../../design/system.js';
import { flatName } from '../../design/verilog-names.js';
import { refuse } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../diagnostics/source.js';
import { groupBy, must } from '../../support/collections.js';
import type { Direction } from '../../syntax/tree.js';
import type { Placed } from '../context.js';
import { indexedName } from '../name-table.js';
import { type BoundaryBuilder } from '../ports/boundary.js';
import { copyMemoryPort } from '../ports/memory-ports.js';
import { count } from '../values/evaluate.js';
import type { Clocks } from './clocks.js';
import type { Members, Pin } from './members.js';

function copySignals(
  stream: Stream,
  owner: Boundary,
  name: string,
  boundary: BoundaryBuilder,
  span: Span,
): StreamSignals {
  // A port named after its role is active high; a protocol's port keeps the protocol's polarity and slices.
  const plain = (usualName: string, direction: Direction, width: number): Signal => ({
    ...boundary.wholePort(`${flatName(name)}_${usualName}`, direction, width, span),
    low: false,
  });
  const copy = (signal: Signal, usualName: string, direction: Direction): Signal => {
    if (!stream.protocol) return plain(usualName, direction, signal.width);
    const port = `${flatName(name)}_${signal.port.slice(flatName(stream.name).length + 1)}`;
    const portWidth = owner.verilogPorts.get(signal.port)?.width ?? 0;
    boundary.verilog.claim({ ...signal, port, direction, portWidth, span });
    return { ...signal, port, span };
  };
  const signals: StreamSignals = { data: new Map() };
  for (const role of CONTROL_ROLES) {
    const signal = stream[role];
    if (signal)
      signals[role] = copy(signal, role, role === 'ready' ? opposite(stream.direction) : stream.direction);
  }
  for (const [tag, signal] of stream.data) signals.data.set(tag, copy(signal, tag, stream.direction));
  // The instance's `sop` is made from this.
  if (stream.direction === 'input' && stream.sop && !stream.eop) signals.eop = plain('eop', 'input', 1);
  return signals;
}

function copyConduit(
  conduit: Conduit,
  only: Wire | null,
  name: string,
  boundary: BoundaryBuilder,
  span: Span,
): Conduit {
  const wires = (only ? [only] : [...conduit.wires.values()]).map(
    ({ tag, direction, width }): [string, Wire] => {
      const port = only ? flatName(name) : `${flatName(name)}_${tag}`;
      return [tag, { ...boundary.wholePort(port, direction, width, span), tag, direction }];
    },
  );
  return { kind: 'conduit', name, wires: new Map(wires), span };
}

function copyPort(
  { instance, port, wire }: Pin,
  name: string,
  boundary: BoundaryBuilder,
  clocks: Clocks,
  span: Span,
): Port {
  if (port.kind === 'conduit') return copyConduit(port, wire, name, boundary, span);
  if (port.kind === 'memory') {
    const clock = clocks.asOwn(clocks.netOf({ instance, port: port.clock }));
    return copyMemoryPort(port, { name, clock, span }, boundary.wholePort.bind(boundary));
  }
  if (port.kind === 'stream') {
    const clock = clocks.asOwn(clocks.netOf({ instance, port: port.clock }));
    return {
      ...port,
      ...copySignals(port, must(instance).component, name, boundary, span),
      name,
      clock,
      logicDepth: 0,
      // The instance's port has its registers already.
      format: { ...formatOf(port), registered: false },
      independent: port.independent && port.direction === 'input',
      span,
    };
  }
  const verilog = boundary.wholePort(flatName(name), port.direction, 1, span).port;
  if (port.kind === 'clock') return { ...port, name, port: verilog, span };
  const clock = port.clock && clocks.asOwn(clocks.netOf({ instance, port: port.clock }));
  // No parent could synchronize a reset to a clock that stays inside, so such an input is asynchronous.
  const isHidden = port.direction === 'input' && clock?.direction === 'output' && !clock.port;
  return { ...port, name, port: verilog, clock: isHidden ? null : clock, span };
}

/** Gives the system a port like each one exported, and returns the pairs to be linked. */
export function declareExport(
  { target, as, scope, span }: Placed<'export'>,
  members: Members,
  boundary: BoundaryBuilder,
  clocks: Clocks,
): { inner: Pin; outer: Pin }[] {
  const { name, dimensions } = as ?? { name: must(target.steps.at(-1)).name, dimensions: [] };
  return members.table.guard(name, () =>
    members.pins(target, scope).map((inner) => {
      if (!inner.instance)
        refuse('wrong-endpoint', target.span, `\`${inner.name}\` is a port of the system already`);
      const indices = [
        ...dimensions.map((index) => count(index, scope, 'an index', 'elements in an array')),
        ...inner.expanded,
      ];
      const fullName = indexedName(name.text, indices);
      const port = members.table.add(name, indices, () =>
        boundary.list(copyPort(inner, fullName, boundary, clocks, span)),
      ) as Port;
      return { inner, outer: { name: fullName, instance: null, port, wire: null, expanded: [] } };
    }),
  );
}

/** An exported port is `independent` like the instance's only while nothing else is connected to either. */
export function withdrawPromises(exported: Port[], { links, mappings }: System): void {
  const promising = new Set<Port>(exported.filter((port) => 'independent' in port && port.independent));
  if (promising.size === 0) return;
  const connections = [...links, ...mappings];
  const byEnd = groupBy(
    connections.flatMap(({ from, to }) => [from, to]),
    (end) => end,
  );
  for (const { from, to } of connections) {
    if ([from, to].every((end) => byEnd.get(end)?.length === 1)) continue;
    for (const port of [from, to].map((end) => ('stream' in end ? end.stream : end.port)))
      if (promising.has(port)) port.independent = false;
  }
}
