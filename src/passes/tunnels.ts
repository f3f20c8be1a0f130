import { clientOf } from '../design/network.js';
import { describeLink } from '../design/system.js';
import { flatName } from '../design/verilog-names.js';
import { insertNode } from '../netlist/edit.js';
import { isQueue } from '../netlist/queries.js';
import { must, sum } from '../support/collections.js';
import type { Pass } from './pass.js';

/**
 * Expects routes. Leaves a tunnel on each route over a network: a node with one input and one output, which stands for
 * the flow and its two network interfaces. Splits, merges and crossers around it then serve as for any other link.
 */
export const tunnels: Pass = {
  name: 'tunnels',
  summary: 'gives each route over a network a flow of its own',
  run({ netlist, diagnostics }) {
    for (const [route, path] of netlist.paths) {
      const { source, sink } = route;
      const link = must(route.links[0]);
      const network = link.via?.network;
      if (!network) continue;
      const own = path.findLast(({ routes }) => routes.length === 1);
      const name = `${flatName(source.name)}_to_${flatName(sink.name)}`;
      // Between two interfaces at one router, the network would only get in the way.
      const staysOff = clientOf(network, source) === clientOf(network, sink);
      if (own) {
        const queued = path.slice(0, staysOff ? undefined : path.indexOf(own)).some(({ to }) => isQueue(to));
        if (!staysOff) insertNode(netlist, own, name, { kind: 'tunnel', network, fit: null }, network.clock);
        // Other flows and a beat's own earlier flits make it wait, however slowly its source sends, and so can its sink.
        if (!source.stream.ready && !queued && (!staysOff || sink.stream.ready)) {
          const depth = 1 + sum(route.links, ({ via }) => must(via).burst);
          insertNode(netlist, own, `${name}_fifo`, { kind: 'fifo', depth });
        }
      } else if (!staysOff) {
        diagnostics.report(
          'bad-network',
          link.span,
          `\`${describeLink(link)}\` shares every channel of the topology, so it cannot go over \`${network.name}\``,
          {
            hint: 'give it one channel of its own',
          },
        );
      }
    }
  },
};
