import type { ClockNet } from '../design/system.js';
import { describeRoutes, routesThrough, spanOf } from '../netlist/queries.js';
import { primitiveOf } from '../primitives/catalog.js';
import { must } from '../support/collections.js';
import type { Pass } from './pass.js';

/** Expects the finished netlist. Changes nothing; refuses a primitive whose clock or reset is not there. */
export const resets: Pass = {
  name: 'resets',
  summary: 'checks that each primitive with state has a clock and a reset',
  run({ netlist, setting: { system, target }, diagnostics }) {
    const reported = new Set<ClockNet>();
    for (const node of netlist.nodes) {
      const state = primitiveOf(node).state(node, target);
      for (const net of state === 'none'
        ? []
        : [must(node.clock), ...(node.kind === 'crosser' ? [node.inputClock] : [])]) {
        if (
          reported.has(net) ||
          (net.clock.port && (state === 'clocked' || system.interconnectResets.has(net)))
        )
          continue;
        reported.add(net);
        const routes = routesThrough(node);
        const [span, needy] = [spanOf(must(routes[0])), `the interconnect for ${describeRoutes(routes, 2)}`];
        if (!net.clock.port) {
          diagnostics.report('missing-clock', span, `${needy} needs a clock`, {
            hint: net.instance
              ? `export that clock from \`${net.instance.component.name}\``
              : 'add `clock clk;` to the system',
          });
        } else if (system.resetNets.length === 0) {
          diagnostics.report('ambiguous-reset', span, `${needy} needs a reset, and the system has none`, {
            hint: 'add `reset rst;` to the system',
          });
        } else {
          diagnostics.report('ambiguous-reset', span, `it is not clear which reset is for ${needy}`, {
            hint: `put one reset \`on ${net.name}\`, or name the default with \`option reset = NAME;\``,
          });
        }
      }
    }
  },
};
