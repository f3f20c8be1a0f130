import { branchOff } from '../netlist/edit.js';
import type { Node, NodeOf } from '../netlist/netlist.js';
import { flowsOn, hasPackets, inputOf, outputOf } from '../netlist/queries.js';
import { mergeVariant } from '../primitives/merge.js';
import { splitVariant } from '../primitives/split.js';
import { evenRuns, largest, sum } from '../support/collections.js';
import { costOf, measuredArea, measuredDepths } from '../target/target.js';
import type { Job, Pass } from './pass.js';

/** Powers of two, since a multiplexer of such a size wastes no LUT input. */
const RADICES = [64, 32, 16, 8, 4];

function fits(variant: string, size: number, { setting, choices }: Job): boolean {
  const { inner = 0, ...open } = measuredDepths(setting.target, variant, size);
  return (
    inner <= setting.maxLogicDepth &&
    largest(Object.values(open), (depth) => depth) <= setting.maxLogicDepth - choices.slack
  );
}

/** Hands runs of a node's channels to new nodes, level by level, until it has few enough. */
function growTree(node: Node, variant: string, job: Job): void {
  const channels = (): Node['inputs'] => (node.kind === 'merge' ? node.inputs : node.outputs);
  if (fits(variant, channels().length, job)) return;
  const radix = RADICES.find((size) => fits(variant, size, job)) ?? (fits(variant, 3, job) ? 3 : 2);
  for (let made = 0; channels().length > radix;) {
    for (const run of evenRuns(channels(), Math.ceil(channels().length / radix))) {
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
  merge.encoded = cost(true) < cost(false) && fits(variant(true), merge.inputs.length, job);
}

/**
 * A split with two multicast packets under way in different parts of it could deadlock where the flat one cannot, if
 * their outputs meet again inside a subsystem or behind a hand-written topology.
 */
export function mustStayFlat(split: Node, { setting }: Job): boolean {
  const input = inputOf(split);
  const multicasts = [...flowsOn(input)].filter(
    ([{ source }, links]) => hasPackets(source) && links.length > 1,
  );
  const mayMeetAgain =
    !setting.isTop ||
    setting.system.channels.length > 0 ||
    input.routes.some(({ sink }) => sink.instance !== null);
  return multicasts.length > 1 && mayMeetAgain;
}

/** Expects merge modes. Leaves no merge or split that is too deep for the limit, as far as trees can help. */
export const trees: Pass = {
  name: 'trees',
  summary: 'refines wide merges and splits into trees, so that registers have places to go',
  run(job) {
    const { netlist, setting } = job;
    if (setting.uses('trees')) {
      for (const merge of netlist.nodesOf('merge'))
        if (!merge.shares) growTree(merge, mergeVariant(merge), job);
      for (const split of netlist.nodesOf('split')) {
        const input = inputOf(split);
        const canStall = input.routes.some(({ source }) => source.stream.ready);
        const multicast = [...flowsOn(input).values()].some((links) => links.length > 1);
        if (canStall && !mustStayFlat(split, job)) growTree(split, splitVariant(multicast), job);
      }
    }
    for (const merge of netlist.nodesOf('merge'))
      if (merge.mode === 'exclusive' && merge.inputs.length > 1) chooseEncoding(merge, job);
  },
};
