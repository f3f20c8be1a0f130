// Deadlock avoidance: multicast packets that could lock each other out are sent through one merge first.
import { findDeadlocks, mayDeadlock } from '../analysis/deadlocks.js';
import { dependenceOf } from '../analysis/dependence.js';
import type { Setting } from '../analysis/setting.js';
import { buildWaits } from '../analysis/waits.js';
import { describeLink, type Link } from '../design/system.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import { type Channel, type Domain, Netlist, type Route } from '../netlist/netlist.js';
import { getOrCreate, groupBy, must, unique } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';
import { buildDrawing, type DrawnPaths } from './drawn.js';
import { buildPlan, CROSSBAR, type Plan } from './plan.js';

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

function canWait({ source, sink, links }: Route): boolean {
  return (
    source.stream.ready !== undefined || source.clock !== sink.clock || links.some((link) => link.fifo > 0)
  );
}

function warnOfSharing(gate: Route[], setting: Setting, diagnostics: Diagnostics): void {
  const transmissions = unique(
    gate.flatMap((route) => route.transmissions.map(([transmission]) => transmission)),
  );
  for (const link of gate.flatMap((route) => route.links)) {
    const other = transmissions.find((transmission) => dependenceOf(setting).endangers(link, transmission));
    if (!other) continue;
    const behind = must(other.links[0]);
    const waiting = link.to.instance ? `\`${link.to.instance.name}\`` : "the system's parent";
    diagnostics.report(
      'may-deadlock',
      link.span,
      `guarantee 5 (no deadlock) is waived if ${waiting} makes \`${link.to.name}\` wait until \`${other.source.name}\` is served`,
      {
        hint: `multicast packets here could lock each other out, so \`${describeLink(link)}\` and \`${describeLink(behind)}\` go through one merge; send single beats, or declare them \`exclusive … with drained\``,
        notes: [{ span: behind.span, message: 'shares that merge' }],
      },
    );
    return;
  }
}

/** The crossbar of each domain, with the gates that it needs. What gates cannot mend, the deadlock check reports. */
export function deadlockFreePlans(
  domains: Domain[],
  setting: Setting,
  drawnPaths: DrawnPaths,
  diagnostics: Diagnostics,
): Map<Domain, Plan> {
  const plans = new Map(domains.map((domain) => [domain, CROSSBAR]));
  if (!mayDeadlock(domains)) return plans;
  const homes = new Map<Link, { domain: Domain; route: Route }>();
  for (const domain of domains)
    for (const route of domain.routes) for (const link of route.links) homes.set(link, { domain, route });
  const gated = new Map<Domain, Set<Route>>();
  const sets = new DisjointSets<Route>();

  for (let changed = true; changed;) {
    const netlist = new Netlist();
    for (const [domain, plan] of plans) buildTopology(netlist, domain, plan, setting, drawnPaths);
    const { waits } = buildWaits(netlist, setting, (channel: Channel) => channel.routes.some(canWait));
    changed = false;
    for (const deadlock of findDeadlocks(waits, setting)) {
      if (deadlock.kind !== 'locks') continue;
      const involved = deadlock.couplings.flatMap(({ own, transmission }) =>
        own ? transmission.links.map((link) => must(homes.get(link))) : [],
      );
      for (const [domain, members] of groupBy(involved, (home) => home.domain)) {
        const routes = members.map((home) => home.route);
        if (
          domain.drawn ||
          unique(routes.map((route) => route.source)).length < 2 ||
          unique(routes.map((route) => sets.find(route))).length < 2
        )
          continue;
        sets.join(routes);
        const all = getOrCreate(gated, domain, () => new Set());
        for (const route of routes) all.add(route);
        plans.set(domain, {
          gates: sets.partition(domain.routes.filter((route) => all.has(route))),
          groups: [],
        });
        changed = true;
      }
    }
  }
  for (const { gates } of plans.values()) for (const gate of gates) warnOfSharing(gate, setting, diagnostics);
  return plans;
}
