import { isUpset, locksteps } from '../analysis/collisions.js';
import type { Setting } from '../analysis/setting.js';
import type { ClockNet } from '../design/system.js';
import { flatName } from '../design/verilog-names.js';
import { insertNode } from '../netlist/edit.js';
import type { Channel, Domain, Node, Route } from '../netlist/netlist.js';
import { channelName, isArbiter, nodesOn, payloadWidth, routesThrough } from '../netlist/queries.js';
import { crosserArea } from '../primitives/queues.js';
import { multiwayCut, type WeightedEdge } from '../solver/cuts.js';
import { leastBy, must, smallest, sum, unique } from '../support/collections.js';
import { costOf } from '../target/target.js';
import type { Job, Pass } from './pass.js';

/** The channels on which a crossing would break something that holds without it. */
function uncuttable({ netlist, setting }: Job): Set<Channel> {
  const channels = new Set(locksteps(netlist, setting.system).flatMap(({ approaches }) => approaches.flat()));
  // A detour through a clock that is known to be slower would throttle the link.
  const slowest = smallest(netlist.nodes, ({ clock }) => clock?.clock.mhz ?? Infinity);
  for (const [{ source, sink, timed }, path] of netlist.paths) {
    const arbiter = path.findIndex(({ to }) => isArbiter(to));
    const staysOnClock =
      source.clock === sink.clock &&
      path.every(({ to }) => to.kind !== 'tunnel' || to.clock === source.clock) &&
      (timed || !setting.isPatient(source) || !sink.stream.valid || (source.clock.clock.mhz ?? 0) > slowest);
    // A source that cannot stall must meet its arbiter behind the crossing, where a FIFO takes up the waiting.
    const from = staysOnClock ? 0 : !setting.isPatient(source) && arbiter >= 0 ? arbiter + 1 : path.length;
    // A crossing holds fewer beats than the FIFO that such a source was given, so it comes behind that.
    const fifo = setting.isPatient(source) ? -1 : path.findIndex(({ to }) => to.kind === 'fifo');
    for (const channel of [...path.slice(0, fifo + 1), ...path.slice(from)]) channels.add(channel);
  }
  return channels;
}

/** The pace that a route's own clocks allow, as far as they are declared. */
function paceOf({ source, sink }: Route): number {
  const declared = [source, sink].flatMap(({ clock }) => clock.clock.mhz ?? []);
  return declared.length > 0 ? Math.min(...declared) : 0;
}

/** A clock for a node in place of one that would throttle a route through it, or lose the beats of one that cannot wait. */
function saferClock(node: Node, clock: ClockNet, { isPatient }: Setting): ClockNet | null {
  const suffering = routesThrough(node).filter(
    (route) =>
      route.source.clock !== clock &&
      route.sink.clock !== clock &&
      route.links.every(({ via }) => via?.network.clock !== clock) &&
      (!isPatient(route.source) || (clock.clock.mhz ?? Infinity) < paceOf(route)),
  );
  const fastest = leastBy(suffering, (route) => -paceOf(route));
  return fastest ? (node.kind === 'merge' ? fastest.sink : fastest.source).clock : null;
}

async function assignDomain(
  { routes }: Domain,
  job: Job,
  protectedChannels: () => Set<Channel>,
): Promise<void> {
  const { netlist, setting } = job;
  const nodes = nodesOn(netlist, routes);
  const clocks = unique(nodes.flatMap((node): ClockNet[] => (node.clock ? [node.clock] : [])));
  if (clocks.length === 1) {
    for (const node of nodes) node.clock = must(clocks[0]);
    return;
  }
  const channels = unique(routes.flatMap((route) => netlist.pathOf(route)));
  const numbers = new Map(nodes.map((node, at) => [node, at]));
  const crossingCost = (channel: Channel): number =>
    Math.round(costOf(crosserArea(payloadWidth(channel), setting.target)));
  const forbidden = 1 + sum(channels, crossingCost);
  const edges = channels.map((channel): WeightedEdge => ({
    a: must(numbers.get(channel.from)),
    b: must(numbers.get(channel.to)),
    weight: protectedChannels().has(channel) ? forbidden : crossingCost(channel),
  }));
  const isFree = (node: Node): boolean =>
    setting.uses('clock-placement') ||
    [...node.inputs, ...node.outputs].some((channel) => protectedChannels().has(channel));
  const fixed = nodes.map((node) =>
    node.clock
      ? clocks.indexOf(node.clock)
      : isFree(node)
        ? null
        : clocks.indexOf(must(routesThrough(node)[0]).source.clock),
  );
  for (let settled = false; !settled;) {
    const labels = await multiwayCut(fixed, edges);
    settled = true;
    nodes.forEach((node, at) => {
      node.clock = must(clocks[must(labels[at])]);
      const safer = fixed[at] === null && saferClock(node, node.clock, setting);
      if (safer) [fixed[at], settled] = [clocks.indexOf(safer), false];
    });
  }
  for (const channel of channels) {
    const [from, to] = [must(channel.from.clock), must(channel.to.clock)];
    if (from !== to)
      insertNode(
        netlist,
        channel,
        `${channelName(channel)}_to_${flatName(to.name)}`,
        { kind: 'crosser', inputClock: from },
        to,
      );
  }
}

/** Expects widths. Leaves a clock on every node, and a crosser wherever two meet, at the least cost. */
export const clocks: Pass = {
  name: 'clocks',
  summary: 'gives each primitive a clock, by a minimum cut',
  establishes: 'clocked',
  async run(job) {
    const { netlist, setting, findings } = job;
    let protectedChannels: Set<Channel> | undefined;
    for (const domain of job.choices.plans.keys())
      await assignDomain(domain, job, () => (protectedChannels ??= uncuttable(job)));
    for (const lockstep of protectedChannels ? locksteps(netlist, setting.system) : []) {
      if (lockstep.family !== null && isUpset(lockstep)) findings.unsound.add(lockstep.family);
    }
  },
};
