import type { Stream } from '../design/component.js';
import { type Endpoint, innerReset, type Instance, type ResetFeed, type System } from '../design/system.js';
import type { Channel, Netlist, Node, NodeOf, Route } from '../netlist/netlist.js';
import { inputOf, isArbiter, isQueue, outputOf } from '../netlist/queries.js';
import { maskTable } from '../netlist/tables.js';
import { must } from '../support/collections.js';
import { reachable } from '../support/graph.js';
import type { Job, Pass } from './pass.js';

/** The channels that carry beats which can wait: those of a source with `ready`, and those out of a queue. */
function patientChannels(netlist: Netlist): Set<Channel> {
  const patient = new Set<Channel>();
  for (const [{ source }, path] of netlist.paths) {
    const first = source.stream.ready ? 0 : path.findIndex(({ from }) => isQueue(from));
    for (let at = first; at >= 0 && at < path.length; at++) patient.add(must(path[at]));
  }
  return patient;
}

function stallsByItself(node: Node): boolean {
  return (
    isArbiter(node) ||
    node.kind === 'crosser' ||
    node.kind === 'tunnel' ||
    (node.kind === 'sink' && node.endpoint.stream.ready !== undefined)
  );
}

function readsValid(node: Node): boolean {
  if (node.kind === 'sink')
    return Boolean(
      node.endpoint.stream.valid ??
      node.endpoint.stream.ready ??
      (node.endpoint.stream.sop && inputOf(node).hasEop),
    );
  return (
    isQueue(node) ||
    (node.kind === 'merge' && node.inputs.length > 1) ||
    (node.kind === 'split' && maskTable(node).inputBits.length > 0)
  );
}

/** Whether an instance's output stays quiet for as long as `feed` lasts. */
function staysQuiet(instance: Instance, stream: Stream, feed: ResetFeed): boolean {
  const { component, resets } = instance;
  const inner = innerReset(instance, stream.clock);
  // A subsystem synchronizes the reset for itself.
  if (inner) return inner.given?.net === feed.net;
  // Without a reset for its interconnect, it cannot hold back its own instances.
  if (component.kind === 'system' && stream.ready) return component.instances.length === 0;
  // Without any, it only answers what it is sent, if it is sent anything.
  if (component.resets.length === 0)
    return !stream.ready || component.streams.some(({ direction }) => direction === 'input');
  if (resets.size === 0) return feed.net.instance === instance && feed.synchronizedTo === null;
  return [...resets.values()].some(
    ({ net, synchronizedTo }) =>
      net === feed.net && (component.kind === 'system' || synchronizedTo === feed.synchronizedTo),
  );
}

/** Whether the route needs nothing of the interconnect's reset, here or behind its sink. */
function isOnlyWires(route: Route, netlist: Netlist): boolean {
  const { source, sink, timed, links } = route;
  if (netlist.pathOf(route).length > 1 || sink.stream.sop || timed || links.some((link) => link.registers))
    return false;
  if (!sink.instance) return true;
  // A source that takes no reset is wired to a module as the user would do it, unless that passes its beats on in reset.
  const { kind, resets, streams } = sink.instance.component;
  return (
    source.instance?.component.resets.length === 0 &&
    kind === 'module' &&
    (resets.length > 0 || streams.every(({ direction }) => direction === 'input'))
  );
}

/**
 * A synchronized reset ends two cycles after the one that it copies. A source that does not see the reset would offer
 * beats to primitives and instances that are still in it.
 */
function startsEarly(source: NodeOf<'source'>, { netlist, setting }: Job): boolean {
  const { instance, stream, clock } = source.endpoint;
  const { routes, request } = outputOf(source);
  const feed = setting.system.interconnectResets.get(clock);
  if (!feed || !(stream.ready ?? stream.valid) || routes.every(({ sink }) => sink.wakesLate)) return false;
  const isSeenOutside = !feed.synchronizedTo && !feed.net.instance && !setting.isResetApart;
  if (instance ? staysQuiet(instance, stream, feed) : isSeenOutside) return false;
  // A parent can put registers on what are only wires here.
  if (!setting.isTop || request !== null || stream.logicDepth > 0) return true;
  return !routes.every((route) => isOnlyWires(route, netlist));
}

/** AXI allows no request at a subordinate that is in reset. This is that reset, if it can outlast the interconnect's. */
function resetApart({ instance, stream, clock }: Endpoint, { interconnectResets }: System): ResetFeed | null {
  if (instance?.component.kind !== 'module' || stream.ofMemory?.direction !== 'input') return null;
  const [only, other] = [...instance.resets].filter(([reset]) => reset.clock === stream.clock);
  return only && !other && only[1].net !== interconnectResets.get(clock)?.net ? only[1] : null;
}

/** Expects crossers. Leaves `ready` on just the channels that can stall, and `valid` on those where it is read. */
export const handshakes: Pass = {
  name: 'handshakes',
  summary: 'finds where valid and ready are needed',
  establishes: 'handshaken',
  run(job) {
    const { netlist } = job;
    const patient = patientChannels(netlist);
    const patientInputs = (node: Node): Channel[] => node.inputs.filter((input) => patient.has(input));
    for (const channel of reachable(netlist.nodes.filter(stallsByItself).flatMap(patientInputs), ({ from }) =>
      patientInputs(from),
    ))
      channel.hasReady = true;
    const read = netlist.channels.filter(({ to, hasReady }) => hasReady || readsValid(to));
    for (const channel of reachable(read, ({ from }) => from.inputs)) channel.hasValid = true;
    for (const source of netlist.nodesOf('source')) source.startsEarly = startsEarly(source, job);
    for (const sink of netlist.nodesOf('sink')) sink.closedBy = resetApart(sink.endpoint, job.setting.system);
  },
};
