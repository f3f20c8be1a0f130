// What a sink without `valid` would take for beats: cycles without one, or one that is shown again.
import type { Channel, Node, Route } from '../netlist/netlist.js';
import { flowsOn, inputOf, isArbiter } from '../netlist/queries.js';
import { steeringOf } from '../primitives/split.js';
import { must } from '../support/collections.js';
import type { Setting } from './setting.js';

/** What leaves cycles without a beat on a route, although its source has one in every cycle. */
export function causeOfGaps(route: Route, path: Channel[]): string | null {
  const steers = (node: Node): boolean => {
    if (node.kind !== 'split' || !steeringOf(node).addressed) return false;
    const taken = must(node.outputs.find((output) => output.routes.includes(route)));
    return Boolean(inputOf(node).code?.open) || flowsOn(taken).size < flowsOn(inputOf(node)).size;
  };
  const nodes = path.map((channel) => channel.to);
  if (nodes.some(isArbiter)) return 'an arbiter';
  if (nodes.some(steers)) return 'a split that steers by address';
  if (nodes.some(({ kind }) => kind === 'crosser')) return 'a clock crossing';
  return nodes.some(({ kind }) => kind === 'tunnel') ? 'a network' : null;
}

/** Whether a beat stays on a route while another sink of its multicast stalls it. */
export function stallsElsewhere(route: Route, path: Channel[]): boolean {
  return path.some(
    ({ from }) =>
      from.kind === 'split' &&
      from.outputs.some((output) => output.hasReady && !output.routes.includes(route)),
  );
}

/** Whether either can happen in the subsystem that a route starts from. */
export function startsUnsteady({ source: { instance, stream } }: Route, { profileOf }: Setting): boolean {
  return instance !== null && profileOf(instance.component).isUnsteady(stream);
}
