import { approachTo, collisionsAt } from '../analysis/collisions.js';
import type { Link } from '../design/system.js';
import { branchOff } from '../netlist/edit.js';
import type { Channel, NodeOf } from '../netlist/netlist.js';
import { isQueue, outputOf } from '../netlist/queries.js';
import { mergeVariant } from '../primitives/merge.js';
import { groupBy, largest, must } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';
import { deepest, measuredDepths } from '../target/target.js';
import type { Job, Pass } from './pass.js';

function needsArbiter(merge: NodeOf<'merge'>, { setting, choices, netlist }: Job): boolean {
  if (merge.inputs.length === 1) return false;
  const collisions = collisionsAt(merge, setting.system);
  if (collisions.possible || choices.arbitrated.has(merge.family)) return true;
  if (
    collisions.inStep
      .flat()
      .some((route) =>
        approachTo(merge, netlist.pathOf(route), collisions.fromExit).some(({ to }) => isQueue(to)),
      )
  )
    return true;
  return (
    !setting.uses('exclusive-merges') && outputOf(merge).routes.every(({ source }) => source.stream.ready)
  );
}

function highest(input: Channel, valueOf: (link: Link) => number): number {
  return largest(input.routes, (route) => largest(route.links, valueOf));
}

function takeTurns(merge: NodeOf<'merge'>, { setting }: Job): void {
  const shares = merge.inputs.map((input) => highest(input, (link) => link.share));
  merge.shares = shares.every((share) => share === 1) ? null : shares;
  // With two inputs, the grant fits in the multiplexer's LUTs, and registering it would save next to nothing.
  const depth = deepest(measuredDepths(setting.target, mergeVariant(merge), merge.inputs.length));
  const worthRegistering = merge.inputs.length > 2 || depth >= setting.maxLogicDepth;
  const mayWait =
    setting.uses('registered-grants') &&
    !merge.shares &&
    !outputOf(merge).routes.some(
      ({ timed, source }) => timed || (source.stream.ready && !setting.isPatient(source)),
    );
  merge.mode = mayWait && worthRegistering ? 'registered' : 'combinational';
}

/** Inputs of equal priority take turns in a merge of their own, so that none of them starves the others. */
function rank(merge: NodeOf<'merge'>, job: Job): void {
  const levels = [...groupBy(merge.inputs, (input) => highest(input, (link) => link.priority))].sort(
    ([a], [b]) => b - a,
  );
  if (levels.length === 1) return takeTurns(merge, job);
  merge.inputs = levels.map(([priority, inputs]) => {
    if (inputs.length === 1) return must(inputs[0]);
    const between = branchOff(job.netlist, merge, inputs, `${merge.name}_priority_${priority}`);
    if (between.from.kind === 'merge') takeTurns(between.from, job);
    return between;
  });
  merge.mode = 'priority';
}

function settle(merge: NodeOf<'merge'>, job: Job): void {
  if (needsArbiter(merge, job)) rank(merge, job);
  else merge.mode = 'exclusive';
}

/**
 * A source that cannot stall need not wait at an arbiter that only the others need, nor follow them to their clock.
 * They get a merge among themselves.
 */
function separateRivals(merge: NodeOf<'merge'>, job: Job): void {
  const sources = outputOf(merge).routes.map(({ source }) => source);
  if (sources.every(({ stream }) => stream.ready)) return;
  const severalClocks = sources.some(({ clock }) => clock !== sources[0]?.clock);
  const rivals = new DisjointSets<Channel>();
  for (const [at, input] of merge.inputs.entries()) {
    const belongsWith = (other: Channel): boolean => {
      const collisions = collisionsAt({ ...merge, inputs: [input, other] }, job.setting.system);
      return collisions.possible || (severalClocks && collisions.inStep.length > 0);
    };
    rivals.join([input, ...merge.inputs.slice(0, at).filter(belongsWith)]);
  }
  const sets = rivals.partition(merge.inputs);
  for (const [at, inputs] of sets.length > 1 ? sets.entries() : []) {
    const among =
      inputs.length > 1 && branchOff(job.netlist, merge, inputs, `${merge.name}_rivals_${at}`).from;
    if (among && among.kind === 'merge') settle(among, job);
  }
}

/** Expects routes and FIFOs. Leaves each merge exclusive where that is sound, and with an arbiter elsewhere. */
export const arbitration: Pass = {
  name: 'arbitration',
  summary: 'decides how each merge chooses',
  run(job) {
    for (const merge of job.netlist.nodesOf('merge')) {
      separateRivals(merge, job);
      settle(merge, job);
    }
  },
};
