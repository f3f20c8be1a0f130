import { parallelLinks } from '../design/chains.js';
import { type Endpoint, latencySums, type Link, type System } from '../design/system.js';
import { addressingBySource, type Transmission } from '../design/transmissions.js';
import type { Domain, Route } from '../netlist/netlist.js';
import { append, groupBy, must } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';
import { mayLock } from './deadlocks.js';
import type { Setting } from './setting.js';
import { linksOfSum } from './timed-links.js';

function routesOf(system: System, timed: Set<Link>): Route[] {
  const memberships = new Map<Link, [Transmission, Link][]>();
  for (const { transmissions } of addressingBySource(system).values()) {
    for (const transmission of transmissions)
      for (const link of transmission.links) append(memberships, link, [transmission, link]);
  }
  return parallelLinks(system.links).map((links) => ({
    source: must(links[0]).from,
    sink: must(links[0]).to,
    links,
    transmissions: links.flatMap((link) => must(memberships.get(link))),
    timed: links.some((link) => timed.has(link)),
  }));
}

/** The connected components of the links. A hand-written topology joins all that it touches. */
export function findDomains(system: System, timed: Set<Link>): Domain[] {
  const routes = routesOf(system, timed);
  const sets = new DisjointSets<object>();
  for (const { source, sink } of routes) sets.join([source, sink]);
  for (const { from, to } of system.channels) sets.join([from, to]);
  const drawn = new Set(system.channels.map(({ from }) => sets.find(from)));
  return [...groupBy(routes, ({ source }) => sets.find(source))].map(([root, members]) => ({
    routes: members,
    drawn: drawn.has(root),
  }));
}

/** Groups the domains that an instance or a constraint couples. Each group can be compiled without the others. */
export function findClusters(domains: Domain[], setting: Setting): Domain[][] {
  const { system, profileOf } = setting;
  const sets = new DisjointSets<Endpoint>();
  for (const { routes } of domains) sets.join(routes.flatMap(({ source, sink }) => [source, sink]));
  for (const { component, endpoints } of system.instances) {
    for (const streams of profileOf(component).coupled)
      sets.join(streams.map((stream) => must(endpoints.get(stream))));
  }
  // A multicast packet can come to wait for itself through any module.
  if (mayLock(setting))
    for (const { endpoints } of system.instances)
      sets.join([...endpoints.values()].filter(({ stream }) => stream.ready ?? stream.eop));
  for (const sum of latencySums(system)) sets.join(linksOfSum(sum).map((link) => link.from));
  return [...groupBy(domains, ({ routes }) => sets.find(must(routes[0]).source)).values()];
}
