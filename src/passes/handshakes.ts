import type { Stream } from '../design/component.js';
import { innerReset, type Instance, type ResetFeed } from '../design/system.js';
import type { Channel, Netlist, Node, NodeOf } from '../netlist/netlist.js';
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
function seesReset(instance: Instance, stream: Stream, feed: ResetFeed): boolean {
  const { component, resets } = instance;
  // A subsystem synchronizes the reset for itself.
  const inner = innerReset(instance, stream.clock);
  if (inner) return inner.given?.net === feed.net;
  if (resets.size === 0) return feed.net.instance === instance && feed.synchronizedTo === null;
  return [...resets.values()].some(
    ({ net, synchronizedTo }) =>
      net === feed.net && (component.kind === 'system' || synchronizedTo === feed.synchronizedTo),
  );
}

/**
 * A synchronized reset ends two cycles after the one that it copies. A source that does not see it would offer beats to
 * primitives and instances that are still in reset.
 */
function startsEarly(source: NodeOf<'source'>, { netlist, setting }: Job): boolean {
  const { instance, stream, clock } = source.endpoint;
  const feed = setting.system.interconnectResets.get(clock);
  if (!feed || !(stream.ready ?? stream.valid)) return false;
  if (outputOf(source).routes.every(({ sink }) => sink.wakesLate)) return false;
  const hasNoReset = instance?.component.resets.length === 0 && !innerReset(instance, stream.clock);
  if (hasNoReset) {
    // It only answers what it is sent, if it is sent anything.
    if (!stream.ready || instance.component.streams.some(({ direction }) => direction === 'input'))
      return false;
  } else if (instance ? seesReset(instance, stream, feed) : !feed.synchronizedTo && !setting.isResetApart) {
    return false;
  }
  const onlyWires = outputOf(source).routes.every(
    (route) =>
      netlist.pathOf(route).length === 1 &&
      (hasNoReset || !route.sink.instance) &&
      !route.sink.stream.sop &&
      !route.timed &&
      route.links.every((link) => !link.registers),
  );
  // A parent can put registers on what are only wires here.
  return !setting.isTop || !onlyWires || outputOf(source).request !== null || stream.logicDepth > 0;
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
  },
};
