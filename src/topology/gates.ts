// Deadlock avoidance: multicast packets that could lock each other out are sent through one merge first.
import { collisionsAt } from '../analysis/collisions.js';
import { findDeadlocks, mayDeadlock } from '../analysis/deadlocks.js';
import { storesBeats } from '../analysis/impatience.js';
import type { Setting } from '../analysis/setting.js';
import { buildWaits } from '../analysis/waits.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import { type Domain, Netlist, type Route } from '../netlist/netlist.js';
import { hasPackets } from '../netlist/queries.js';
import { groupBy, must, unique } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';
import { buildDrawing, type DrawnPaths } from './drawn.js';
import { buildPlan, CROSSBAR, type Plan } from './plan.js';
import { warnOfLookahead, warnOfSharing } from './waivers.js';

export function buildTopology(
  netlist: Netlist,
  domain: Domain,
  plan: Plan,
  { system }: Setting,
  drawnPaths: DrawnPaths,
): void {
  if (domain.drawn) buildDrawing(netlist, domain, system, drawnPaths);
  else buildPlan(netlist, domain, plan);
}

function canWait({ source, links }: Route): boolean {
  return source.stream.ready !== undefined || links.some(storesBeats);
}

/**
 * The routes into each sink with priorities or shares, of which a gate bundles some and not all. The bundle would be
 * one input at the sink's merge, so they must all meet at the gate instead.
 */
function partlyBundled(routes: Route[], together: DisjointSets<Route>): Route[][] {
  const intoAdapters = groupBy(
    routes.filter(({ sink }) => sink.serves),
    ({ sink }) => sink.instance,
  );
  const gated = new Set(together.partition(routes).flatMap((gate) => (gate.length > 1 ? gate : [])));
  // What comes out of a converter behind a gate cannot go through that again, so what goes in stands for it.
  const entriesOf = (route: Route): Route[] => {
    const before = (intoAdapters.get(route.source.instance) ?? []).flatMap(entriesOf);
    return before.some((entry) => gated.has(entry)) ? before : [route];
  };
  const meetings = [...groupBy(routes, ({ sink }) => sink).values()].map((arriving) =>
    arriving.flatMap(entriesOf),
  );
  return meetings.filter((rivals) => {
    const bundles = together.partition(rivals).length;
    const ranked = rivals.some(({ links }) => links.some(({ priority, share }) => priority > 0 || share > 1));
    return ranked && bundles > 1 && bundles < rivals.length && rivals.every(canWait);
  });
}

/** Domains that a gate joins become one. */
function plansWith(domains: Domain[], gates: Route[][]): Map<Domain, Plan> {
  const homes = new Map(domains.flatMap((domain) => domain.routes.map((route) => [route, domain] as const)));
  const joined = new DisjointSets<Domain>();
  for (const gate of gates) joined.join(gate.map((route) => must(homes.get(route))));
  const gatesByDomain = groupBy(gates, (gate) => joined.find(must(homes.get(must(gate[0])))));
  return new Map(
    [...groupBy(domains, (domain) => joined.find(domain))].map(([root, members]) => [
      members.length === 1 ? root : { routes: members.flatMap((member) => member.routes), drawn: false },
      { gates: gatesByDomain.get(root) ?? [], groups: [] },
    ]),
  );
}

/** The crossbar of each domain, with the gates that it needs. What gates cannot mend, the deadlock check reports. */
export function deadlockFreePlans(
  domains: Domain[],
  setting: Setting,
  drawnPaths: DrawnPaths,
  diagnostics: Diagnostics,
): Map<Domain, Plan> {
  warnOfLookahead(domains, setting, diagnostics);
  if (!mayDeadlock(domains, setting)) return new Map(domains.map((domain) => [domain, CROSSBAR]));
  const automatic = domains.flatMap((domain) => (domain.drawn ? [] : domain.routes));
  const routeOf = new Map(automatic.flatMap((route) => route.links.map((link) => [link, route] as const)));
  const together = new DisjointSets<Route>();
  for (;;) {
    const gates = together.partition(automatic).filter((routes) => routes.length > 1);
    const plans = plansWith(domains, gates);
    const netlist = new Netlist();
    for (const [domain, plan] of plans) buildTopology(netlist, domain, plan, setting, drawnPaths);
    for (const merge of setting.uses('exclusive-merges') ? netlist.nodesOf('merge') : []) {
      // Only drained links are sure to do without an arbiter, and so without a lock.
      const collisions = collisionsAt(merge, setting.system);
      if (!collisions.possible && collisions.inStep.length === 0) merge.mode = 'exclusive';
    }
    const { waits } = buildWaits(netlist, setting, (channel) => channel.routes.some(canWait));
    const needed = findDeadlocks(waits, setting)
      .flatMap((deadlock) =>
        deadlock.kind === 'locks'
          ? [
              deadlock.couplings.flatMap(({ transmission: { source, links } }) =>
                hasPackets(source) ? links : [],
              ),
            ]
          : [],
      )
      .map((links) => links.flatMap((link) => routeOf.get(link) ?? []))
      .filter(
        (routes) =>
          unique(routes.map((route) => route.source)).length > 1 && together.partition(routes).length > 1,
      );
    for (const routes of needed) together.join(routes);
    if (needed.length > 0) continue;
    const bundled = partlyBundled(automatic, together);
    for (const routes of bundled) together.join(routes);
    if (bundled.length > 0) continue;
    for (const gate of gates) warnOfSharing(gate, setting, diagnostics);
    return plans;
  }
}
