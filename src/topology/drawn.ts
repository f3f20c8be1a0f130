// Routes links over a hand-written topology.
import { alg, Graph } from '@dagrejs/graphlib';
import {
  describeLink,
  type DrawnChannel,
  type Endpoint,
  type Junction,
  type System,
} from '../design/system.js';
import { flatName } from '../design/verilog-names.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import { addEndpoint, addJunction } from '../netlist/edit.js';
import type { Domain, Netlist, Node, Route } from '../netlist/netlist.js';
import { spanOf } from '../netlist/queries.js';
import { getOrCreate, groupBy, must, numbering } from '../support/collections.js';

export type DrawnPaths = Map<Route, DrawnChannel[]>;

/** A source's routes follow one tree of shortest paths, so a multicast never meets itself at a merge. */
export function routeOverDrawing(system: System, domains: Domain[], diagnostics: Diagnostics): DrawnPaths {
  const number = numbering<Endpoint | Junction>();
  // Never the user's names: graphlib keeps its keys in plain objects.
  const key = (end: Endpoint | Junction): string => `n${number(end)}`;
  const graph = new Graph();
  for (const channel of system.channels.toReversed())
    graph.setEdge(key(channel.from), key(channel.to), channel);

  const paths: DrawnPaths = new Map();
  const routes = domains.flatMap((domain) => (domain.drawn ? domain.routes : []));
  for (const [source, leaving] of groupBy(routes, (route) => route.source)) {
    const tree = graph.hasNode(key(source)) ? alg.dijkstra(graph, key(source)) : {};
    for (const route of leaving) {
      const path: DrawnChannel[] = [];
      for (
        let at = key(route.sink), before = tree[at]?.predecessor;
        before;
        at = before, before = tree[at]?.predecessor
      ) {
        path.push(graph.edge(before, at) as DrawnChannel);
      }
      if (path.length > 0) {
        paths.set(route, path.reverse());
        continue;
      }
      const missing = [source, route.sink].find((end) => !graph.hasNode(key(end)));
      diagnostics.report(
        'no-route',
        spanOf(route),
        `the topology has no way for \`${describeLink(must(route.links[0]))}\``,
        {
          hint: missing
            ? `\`${missing.name}\` has no channel; a topology must carry all the links that share an end with one that it carries`
            : 'channels run one way',
        },
      );
    }
  }
  if (paths.size === routes.length) {
    const used = new Set([...paths.values()].flat());
    for (const { from, to, span } of system.channels.filter((channel) => !used.has(channel))) {
      diagnostics.report(
        'unused-channel',
        span,
        `no link takes the channel from \`${from.name}\` to \`${to.name}\`, so it is left out`,
      );
    }
  }
  return paths;
}

export function buildDrawing(netlist: Netlist, { routes }: Domain, system: System, paths: DrawnPaths): void {
  const nodes = new Map<Endpoint | Junction, Node>();
  const nodeOf = (end: Endpoint | Junction): Node =>
    getOrCreate(nodes, end, () =>
      'kind' in end ? addJunction(netlist, end.kind, flatName(end.name)) : addEndpoint(netlist, end),
    );
  const used = new Set(routes.flatMap((route) => must(paths.get(route))));
  const channels = new Map(
    system.channels
      .filter((drawn) => used.has(drawn))
      .map((drawn) => [drawn, netlist.connect(nodeOf(drawn.from), nodeOf(drawn.to), drawn.registers)]),
  );
  for (const route of routes)
    netlist.route(
      route,
      must(paths.get(route)).map((drawn) => must(channels.get(drawn))),
    );
}
