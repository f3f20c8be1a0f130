import { Spending } from '../diagnostics/limits.js';
import { branchOff, insertUnrouted, mendPaths } from '../netlist/edit.js';
import type { Channel, Node, Reason } from '../netlist/netlist.js';
import { channelName, inputOf, payloadWidth, spanOf } from '../netlist/queries.js';
import { maskTable } from '../netlist/tables.js';
import { isPlainFanOut } from '../primitives/split.js';
import { isCheaperInMemory } from '../primitives/stages.js';
import { must, smallest, sum, unique } from '../support/collections.js';
import type { Job, Pass } from './pass.js';

function sharedBy(channel: Channel): number {
  return channel.stages?.shared ?? 0;
}

function addStages(channel: Channel, count: number, reasons: Iterable<Reason>): void {
  const stages = (channel.stages ??= { elastic: 0, forward: 0, shared: 0, reasons: [] });
  stages[channel.hasReady ? 'elastic' : 'forward'] += count;
  stages.reasons = unique([...stages.reasons, ...reasons]);
}

/** Gives the channel into a new split what that split and its outputs need. */
function carryFor(channel: Channel, above: Channel): void {
  const { outputs } = channel.to;
  channel.code = above.code && { ...above.code, open: false };
  const steers = channel.code !== null && maskTable(channel.to).inputBits.length > 0;
  if (!steers && outputs.every((output) => !output.code)) channel.code = null;
  channel.segments = above.segments.filter((segment) =>
    outputs.some((output) => output.segments.includes(segment)),
  );
  channel.hasEop = outputs.some((output) => output.hasEop);
  channel.hasReady = outputs.some((output) => output.hasReady);
  channel.hasValid = steers || outputs.some((output) => output.hasValid);
}

/** Turns a split whose outputs share stages into a chain of splits: latencies 0, 2, 2, 3 take 3 stages, not 7. */
function buildChain(first: Node, { netlist, findings }: Job, spending: Spending): void {
  const plain = isPlainFanOut(first);
  // Each route lists the taps that it passes, so a chain costs by the square of its length.
  const taps = new Map(
    unique(first.outputs.map(sharedBy))
      .sort((a, b) => a - b)
      .map((length, at) => [length, at]),
  );
  const passed = sum(first.outputs, (output) => must(taps.get(sharedBy(output))) * output.routes.length);
  spending.add('taps passed on all routes', passed, spanOf(must(inputOf(first).routes[0])));
  for (let [split, reached] = [first, 0]; ;) {
    const later = split.outputs.filter((output) => sharedBy(output) > reached);
    const [only, second] = later;
    if (!only) return;
    if (!second) return addStages(only, sharedBy(only) - reached, []);
    const next = smallest(later, sharedBy);
    const link = branchOff(netlist, split, later, `${first.name.replace(/_split$/, '')}_tap_${next}`);
    carryFor(link, inputOf(split));
    const reasons = new Set<Reason>();
    for (const output of later) for (const reason of must(output.stages).reasons) reasons.add(reason);
    addStages(link, next - reached, reasons);
    findings.nestedChains ||= !plain;
    [split, reached] = [link.to, next];
  }
}

/** Expects counts of stages. Leaves nodes in their place: shared chains, delays and elastic buffers. */
export const stages: Pass = {
  name: 'stages',
  summary: 'builds the registers, as shared chains and as delays in memory where those are smaller',
  establishes: 'staged',
  run(job) {
    const { netlist, setting } = job;
    const spending = new Spending();
    for (const split of netlist.nodesOf('split')) buildChain(split, job, spending);
    const staged = netlist.channels.flatMap((channel) =>
      channel.stages
        ? [{ channel, name: channel.to.name.includes('_tap_') ? channel.to.name : channelName(channel) }]
        : [],
    );
    for (const { channel, name } of staged) {
      const { elastic, forward: cycles, reasons } = must(channel.stages);
      spending.add('elastic buffers', elastic, spanOf(must(channel.routes[0])));
      const clock = channel.from.clock;
      channel.stages = null;
      let last = channel;
      if (cycles > 0) {
        // The pointer of a delay in RAM needs a reset, and a source without handshakes cannot wait for a copy of one to end.
        const feed = setting.system.interconnectResets.get(must(clock));
        const haveHandshakes = channel.routes.every(
          ({ source }) => source.stream.valid ?? source.stream.ready,
        );
        const possible =
          setting.target.delay.style !== 'ram' ||
          (feed !== undefined && (haveHandshakes || !feed.synchronizedTo));
        const inMemory =
          possible &&
          setting.uses('memory-delays') &&
          isCheaperInMemory(payloadWidth(channel), cycles, setting.target);
        last = insertUnrouted(
          netlist,
          last,
          `${name}_delay`,
          { kind: 'delay', cycles, inMemory, reasons },
          clock,
        );
      }
      for (let at = 0; at < elastic; at++)
        last = insertUnrouted(
          netlist,
          last,
          `${name}_buffer${elastic > 1 ? `_${at}` : ''}`,
          { kind: 'elastic', reasons },
          clock,
        );
    }
    if (staged.length > 0) mendPaths(netlist);
  },
};
