import { branchOff } from '../netlist/edit.js';
import type { Channel, Node, NodeOf, Route } from '../netlist/netlist.js';
import {
  carriesMulticast,
  flowsOn,
  hasPackets,
  inputOf,
  isArbiter,
  isQueue,
  outputOf,
} from '../netlist/queries.js';
import { mergeVariant } from '../primitives/merge.js';
import { decodeLevels, splitVariant } from '../primitives/split.js';
import { clog2 } from '../support/bits.js';
import { evenRuns, largest, leastBy, range, sum } from '../support/collections.js';
import { costOf, measuredArea, measuredDepths } from '../target/target.js';
import type { Job, Pass } from './pass.js';

/** Mostly powers of two, since a multiplexer of such a size wastes no LUT input. */
const RADICES = [64, 32, 16, 8, 4, 3];

/** The outputs of a split beyond which decoding the address costs more than uneven branches do. */
const MOST_SPLIT_EVENLY = 32;

/** The values of `Choices.slack` worth a try; the first is the usual one. */
export const SLACKS = [0, 1, -1] as const;

/** The logic that comes before a node's own, on the channels where it meets many others and a register costs most. */
function neighbourDepth(node: Node, { setting: { target } }: Job): number {
  if (node.kind === 'merge') {
    const ways = largest(node.inputs, ({ from }) => (from.kind === 'split' ? from.outputs.length : 0));
    return ways > 0 ? decodeLevels(clog2(ways), target) : 0;
  }
  const widest = leastBy(node.outputs, ({ to }) => (to.kind === 'merge' ? -to.inputs.length : 0))?.to;
  return widest?.kind === 'merge'
    ? (measuredDepths(target, mergeVariant(widest), Math.min(widest.inputs.length, 16)).readyLaunch ?? 0)
    : 0;
}

/** The most slack with which a node of this size leaves room for its neighbours, and for a buffer on what leaves it. */
function spareLevels(node: Node, variant: string, size: number, job: Job): number {
  const { target, maxLogicDepth } = job.setting;
  const { inner = 0, capture = 0, readyCapture = 0, ...leaving } = measuredDepths(target, variant, size);
  if (Math.max(inner, capture) > maxLogicDepth) return -Infinity;
  const inTree = size < Math.max(node.inputs.length, node.outputs.length);
  const shared =
    node.kind === 'merge' ? capture : Math.max(readyCapture, (leaving.readyThrough ?? 0) + Number(inTree));
  return (
    maxLogicDepth -
    Math.max(shared + neighbourDepth(node, job), 1 + largest(Object.values(leaving), (depth) => depth))
  );
}

/** Even runs keep a merge fair and a split shallow. Full ones let each level of a split read its own bits of the address. */
function runsOf(channels: Channel[], radix: number, full: boolean): Channel[][] {
  const count = Math.ceil(channels.length / radix);
  return full
    ? range(count).map((run) => channels.slice(run * radix, (run + 1) * radix))
    : evenRuns(channels, count);
}

/** The timed outputs of a multicast that never stall. Behind different buffers with ones that do, they would fall out of step. */
function steadyOutputs(split: Node, { netlist }: Job): Channel[] {
  const isSteady = (route: Route): boolean =>
    route.timed &&
    !route.sink.stream.ready &&
    netlist.pathOf(route).every(({ to }) => !isArbiter(to) && !isQueue(to));
  return carriesMulticast(inputOf(split)) ? split.outputs.filter(({ routes }) => routes.every(isSteady)) : [];
}

/** Hands runs of a node's channels to new nodes, level by level, until it has few enough. */
function growTree(node: Node, variant: string, job: Job): void {
  const channels = (): Node['inputs'] => (node.kind === 'merge' ? node.inputs : node.outputs);
  const { length } = channels();
  if (length <= 2) return;
  const sizes = [length, ...RADICES.filter((size) => size < length)];
  const spare = sizes.map((size) => spareLevels(node, variant, size, job));
  const radixWith = (slack: number): number => sizes[spare.findIndex((levels) => levels >= slack)] ?? 2;
  const radix = radixWith(job.choices.slack);
  for (const slack of SLACKS) if (radixWith(slack) !== radix) job.findings.otherSlacks.add(slack);
  const steady = node.kind === 'split' && length > radix ? steadyOutputs(node, job) : [];
  if (steady.length > 1 && steady.length < length)
    growTree(branchOff(job.netlist, node, steady, `${node.name}_steady`).to, variant, job);
  for (let made = 0; channels().length > radix;) {
    for (const run of runsOf(channels(), radix, node.kind === 'split' && length > MOST_SPLIT_EVENLY)) {
      if (run.length > 1) branchOff(job.netlist, node, run, `${node.name}_${made++}`);
    }
  }
}

/** Numbering the valid input costs depth, and for wide data saves more LUTs than it takes. */
function chooseEncoding(merge: NodeOf<'merge'>, job: Job): void {
  const width = largest(outputOf(merge).routes, ({ sink }) =>
    sum(sink.stream.data.values(), (signal) => signal.width),
  );
  const variant = (encoded: boolean): string => mergeVariant({ ...merge, encoded });
  const cost = (encoded: boolean): number =>
    costOf(measuredArea(job.setting.target, variant(encoded), merge.inputs.length, width));
  merge.encoded =
    cost(true) < cost(false) &&
    spareLevels(merge, variant(true), merge.inputs.length, job) >= job.choices.slack;
}

/**
 * A split with a multicast packet and another under way in different parts of it could deadlock where the flat one
 * cannot, if their outputs meet again. With two multicasts that is assumed, and otherwise the deadlock check finds it.
 */
export function mustStayFlat(split: Node, { setting, choices }: Job): boolean {
  const input = inputOf(split);
  const mayMeetAgain =
    !setting.isTop ||
    setting.system.channels.length > 0 ||
    input.routes.some(({ sink }) => sink.instance !== null);
  const multicasts = (): number =>
    [...flowsOn(input)].filter(([{ source }, links]) => hasPackets(source) && links.length > 1).length;
  return mayMeetAgain && multicasts() > (choices.flatMulticasts ? 0 : 1);
}

/** Expects merge modes. Leaves no merge or split that is too deep for the limit, as far as trees can help. */
export const trees: Pass = {
  name: 'trees',
  summary: 'refines wide merges and splits into trees, so that registers have places to go',
  run(job) {
    const { netlist, setting } = job;
    if (setting.uses('trees')) {
      for (const split of netlist.nodesOf('split')) {
        const input = inputOf(split);
        const canStall = input.routes.some(({ source }) => source.stream.ready);
        const multicast = carriesMulticast(input);
        if (canStall && !mustStayFlat(split, job)) growTree(split, splitVariant(multicast), job);
      }
      for (const merge of netlist.nodesOf('merge'))
        if (!merge.shares) growTree(merge, mergeVariant(merge), job);
    }
    for (const merge of netlist.nodesOf('merge'))
      if (merge.mode === 'exclusive' && merge.inputs.length > 1) chooseEncoding(merge, job);
  },
};
