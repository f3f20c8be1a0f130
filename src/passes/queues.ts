import { collisionsAt } from '../analysis/collisions.js';
import type { Setting } from '../analysis/setting.js';
import { insertNode } from '../netlist/edit.js';
import type { Channel, Route } from '../netlist/netlist.js';
import { channelName } from '../netlist/queries.js';
import { largest, leastBy, must } from '../support/collections.js';
import type { Pass } from './pass.js';

/** With one entry, a FIFO whose `ready` is registered would idle every other cycle. */
const SHALLOWEST = 2;

/** The other routes of the same source on a channel. */
function siblingsOn({ routes }: Channel, route: Route): Route[] {
  return routes.filter((other) => other !== route && other.source === route.source);
}

function depthOf({ links }: Route): number {
  return largest(links, ({ fifo }) => fifo);
}

/** Only behind the split does a FIFO let one link of a source fall behind the others. */
function placesFor(route: Route, path: Channel[], { system, isPatient }: Setting): Channel[] {
  const emptiest = (channels: Channel[]): Channel => must(leastBy(channels, ({ routes }) => routes.length));
  const behind = path.filter((channel) => siblingsOn(channel, route).length === 0);
  // Its cycle must not count against another source's constraint.
  const harmless = ({ routes }: Channel): boolean =>
    routes.every(({ timed, source }) => !timed || source === route.source);
  const apart = emptiest(behind.some(harmless) ? behind.filter(harmless) : behind);
  if (isPatient(route.source)) return [apart];
  // A source that cannot stall needs it before any arbiter.
  const contested = path.findIndex(({ to }) => to.kind === 'merge' && collisionsAt(to, system).possible);
  if (contested < 0 || path.indexOf(apart) <= contested) return [apart];
  const early = emptiest(path.slice(0, contested + 1));
  return siblingsOn(early, route).length > 0 ? [early, apart] : [early];
}

/** Expects routes. Leaves a FIFO on each that asked for one, where the fewest other routes pass. */
export const queues: Pass = {
  name: 'queues',
  summary: 'adds the FIFOs that links ask for',
  run({ netlist, setting }) {
    const depths = new Map<Channel, number>();
    for (const [route, path] of netlist.paths) {
      const depth = depthOf(route);
      for (const channel of depth > 0 ? placesFor(route, path, setting) : [])
        depths.set(channel, Math.max(depths.get(channel) ?? SHALLOWEST, depth));
    }
    for (const [channel, depth] of depths)
      insertNode(netlist, channel, `${channelName(channel)}_fifo`, { kind: 'fifo', depth });
  },
};
