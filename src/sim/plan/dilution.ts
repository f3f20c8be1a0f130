// Merges in a row multiply a flow's wait: at the far end of a chain of 32, it gets one turn in four billion.
import type { DrawnChannel, System } from '../../design/system.js';
import { groupBy, memoized } from '../../support/collections.js';
import { pathTo, shortestPathTree } from '../../support/graph.js';
import type { Hop } from './hierarchy.js';

/** No run can wait for a flow whose turns are further apart. */
export const MOST_TURNS_AWAITED = 256;

const drawing = memoized(({ channels }: System) => ({
  leaving: groupBy(channels, ({ from }) => from),
  entering: groupBy(channels, ({ to }) => to),
}));

/** The turns of others for each of its own that the merges of a hand-written topology can give a link. */
export function dilutionOf({ from, link }: Hop): number {
  const { leaving, entering } = drawing(from.scope.system);
  const tree = shortestPathTree<DrawnChannel['from']>(link.from, (end) =>
    (leaving.get(end) ?? []).map(({ to }) => to),
  );
  return pathTo(tree, link.to).reduce((turns, end) => turns * (entering.get(end)?.length ?? 1), 1);
}
