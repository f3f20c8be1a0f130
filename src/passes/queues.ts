import { insertNode } from '../netlist/edit.js';
import type { Channel } from '../netlist/netlist.js';
import { channelName } from '../netlist/queries.js';
import { largest, leastBy, must } from '../support/collections.js';
import type { Pass } from './pass.js';

/** With one entry, a FIFO whose `ready` is registered would idle every other cycle. */
const SHALLOWEST = 2;

/** Expects routes. Leaves a FIFO on each that asked for one, where the fewest other routes pass. */
export const queues: Pass = {
  name: 'queues',
  summary: 'adds the FIFOs that links ask for',
  run({ netlist }) {
    const depths = new Map<Channel, number>();
    for (const [route, path] of netlist.paths) {
      const depth = largest(route.links, (link) => link.fifo);
      const channel = must(leastBy(path, ({ routes }) => routes.length));
      if (depth > 0) depths.set(channel, Math.max(depths.get(channel) ?? SHALLOWEST, depth));
    }
    for (const [channel, depth] of depths)
      insertNode(netlist, channel, `${channelName(channel)}_fifo`, { kind: 'fifo', depth });
  },
};
