import type { Setting } from '../analysis/setting.js';
import type { ClockNet } from '../design/system.js';
import { flatName } from '../design/verilog-names.js';
import { branchOff } from '../netlist/edit.js';
import type { Channel, Node, Route } from '../netlist/netlist.js';
import { hasPackets, isArbiter, routesThrough } from '../netlist/queries.js';
import { groupBy, must } from '../support/collections.js';
import type { Pass } from './pass.js';

/** Several levels of splits or merges could lock each other out, or change who wins. */
function mustStayWhole(node: Node, { isPatient }: Setting): boolean {
  const hasMulticastPackets = ({ source, transmissions }: Route): boolean =>
    hasPackets(source) && transmissions.some(([{ links }]) => links.length > 1);
  const isPlain = ({ source, links }: Route): boolean =>
    isPatient(source) && links.every(({ priority, share }) => priority === 0 && share === 1);
  const routes = routesThrough(node);
  if (node.kind === 'split')
    return routes.some((route) => route.source.stream.ready && hasMulticastPackets(route));
  return routes.some(hasMulticastPackets) || !routes.every(isPlain);
}

/** The clock at the far end of a channel's routes, if they all cross to or from that one. */
function farClock({ routes, request, to }: Channel, end: 'source' | 'sink'): ClockNet | null {
  const { clock } = must(routes[0])[end];
  const crosses = (route: Route): boolean =>
    route[end].clock === clock &&
    route.source.clock !== route.sink.clock &&
    route.links.every(({ via }) => !via);
  return !request && to.kind !== 'fifo' && routes.every(crosses) ? clock : null;
}

/** Expects merge modes. If the choices say so, leaves a split or merge of their own to channels that can share a crossing. */
export const bundles: Pass = {
  name: 'bundles',
  summary: 'gathers the channels of a split or a merge that cross to one clock',
  run({ netlist, setting, choices, findings }) {
    if (!setting.uses('clock-placement') || setting.system.clockNets.length < 2) return;
    for (const node of netlist.nodes.filter((one) => one.kind === 'split' || isArbiter(one))) {
      const [channels, end] =
        node.kind === 'split' ? [node.outputs, 'sink' as const] : [node.inputs, 'source' as const];
      for (const [clock, some] of groupBy(channels, (channel) => farClock(channel, end))) {
        if (!clock || some.length < 2 || some.length === channels.length || mustStayWhole(node, setting))
          continue;
        findings.canBundle = true;
        if (choices.bundles) branchOff(netlist, node, some, `${node.name}_on_${flatName(clock.name)}`);
      }
    }
  },
};
