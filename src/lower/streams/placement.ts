// Where converters stand: before a source's fan-out or behind a sink's merge, and on which clock.
import type { ClockNet, Endpoint, System } from '../../design/system.js';
import { addressingOf } from '../../design/transmissions.js';
import { refuse } from '../../diagnostics/diagnostic.js';
import { append, getOrCreate, groupBy, largest, must, numbering, unique } from '../../support/collections.js';
import { maximumMatching, reachable } from '../../support/graph.js';
import { hasHandshakes, type Shape, shapeOf } from './converter.js';
import { hasFifo, type Route } from './routes.js';

/** One converter, and the routes that it can serve. */
export interface Site {
  /** At a source it comes before the links' addresses are looked at; at a sink, after. */
  at: 'source' | 'sink';
  port: Endpoint;
  clock: ClockNet;
  shape: Shape;
  routes: Route[];
}

/**
 * A crossing is cheaper on the narrow side, which puts the converter on the wide port's clock. That loses no throughput
 * only if this clock is known to be at least as fast as the other.
 */
function clockFor(route: Route, at: Site['at']): ClockNet {
  const { from, to, conversion } = route;
  // Behind the crossing, it could not pass the sink's stalls on to that FIFO.
  if (!hasHandshakes(route) && to.stream.ready) return from.clock;
  const { from: sent, to: seen } = must(conversion);
  if (sent.symbols === seen.symbols) return (at === 'source' ? from : to).clock;
  const [wide, narrow] = sent.symbols > seen.symbols ? [from.clock, to.clock] : [to.clock, from.clock];
  return (wide.clock.mhz ?? 0) >= (narrow.clock.mhz ?? Infinity) ? wide : narrow;
}

/** What must be the same for routes of one source to share a converter; null if this one cannot stand at the source. */
function sourceTerms(route: Route): unknown[] | null {
  const { framed, channelled } = must(route.conversion);
  const { links, lead } = route;
  // A FIFO holds the source's beats.
  if (channelled || hasFifo(route)) return null;
  const forwards = links.some(({ sinkAddress }) => sinkAddress === 'forwarded');
  if (framed && !lead.demultiplexes) return [forwards];
  // Without whole packets, a part word waits inside for the next beat, which must be for the same sinks.
  return links.length > 1
    ? null
    : [forwards, String(lead.sourceAddresses?.first), String(lead.sourceAddresses?.last)];
}

/** The same for routes to one sink. Without packets, nothing would keep their symbols apart. */
function sinkTerms(route: Route, numberOf: (route: Route) => number): unknown[] {
  if (!must(route.conversion).framed) return [numberOf(route)];
  const { links, from } = route;
  // Behind the converter its routes are one, with one priority and one promise.
  return [
    largest(links, ({ priority }) => priority),
    !from.stream.ready && links.every(({ neverStalls }) => neverStalls),
  ];
}

type Choices = Map<Route, { source: Site | null; sink: Site }>;

function choicesOf(routes: Route[]): Choices {
  const numberOf = numbering<object>();
  const sites = new Map<string, Site>();
  const choices: Choices = new Map();
  for (const route of routes.filter(({ conversion }) => conversion)) {
    const shape = shapeOf(route);
    const siteAt = (at: Site['at'], port: Endpoint, terms: unknown[]): Site => {
      const clock = clockFor(route, at);
      const key = JSON.stringify([numberOf(port), numberOf(clock), shape, terms]);
      const site = getOrCreate(sites, key, () => ({ at, port, clock, shape, routes: [] }));
      site.routes.push(route);
      return site;
    };
    const terms = sourceTerms(route);
    choices.set(route, {
      source: terms && siteAt('source', route.from, terms),
      sink: siteAt('sink', route.to, sinkTerms(route, numberOf)),
    });
  }
  return choices;
}

/** Those among routes of one source that a beat can take together with another. */
function forking(own: Route[]): Route[] {
  const { transmissions } = addressingOf(
    must(own[0]).from,
    own.flatMap(({ links }) => links),
  );
  const copies = new Set(transmissions.flatMap(({ links }) => (links.length > 1 ? links : [])));
  return own.filter(({ links }) => links.some((link) => copies.has(link)));
}

/**
 * Multicast packets that could lock each other out go through one merge, and nothing behind that may fork again. So
 * where that can be needed, a source's multicast must not fork both before and behind a converter.
 */
function forkOnce(choices: Choices, routes: Route[]): void {
  const bySink = groupBy(routes, ({ to }) => to);
  const siteOf = (route: Route): Site | null => choices.get(route)?.source ?? null;
  const multicasts = [...groupBy(routes, ({ from }) => from).values()]
    .map(forking)
    .filter((own) => own.length > 0);
  const isContested = ({ to }: Route): boolean => to.instance !== null || must(bySink.get(to)).length > 1;
  for (const own of multicasts.length > 1 ? multicasts : []) {
    if (!own.some(isContested) || !must(own[0]).from.stream.eop) continue;
    for (const [site, served] of groupBy(own, siteOf)) {
      const forksBehind = forking(served).length > 0;
      if (!site || !forksBehind || served.length === own.length) continue;
      for (const route of served) must(choices.get(route)).source = null;
      site.routes = site.routes.filter((route) => siteOf(route) === site);
    }
  }
}

/** The sites at sinks in a smallest set of sites that serves every route: König's cover, from a maximum matching. */
function fewestSites(choices: Choices): Set<Site> {
  const forced = new Set([...choices.values()].flatMap(({ source, sink }) => (source ? [] : [sink])));
  const sourcesOf = new Map<Site, Site[]>();
  for (const { source, sink } of choices.values())
    if (source && !forced.has(sink)) append(sourcesOf, sink, source);
  const matched = maximumMatching(sourcesOf, (source) => source);
  const partners = new Map([...matched].map(([sink, source]) => [source, sink]));
  const unmatched = [...sourcesOf.keys()].filter((sink) => !matched.has(sink));
  const spared = reachable(unmatched, (sink) =>
    must(sourcesOf.get(sink)).map((source) => must(partners.get(source))),
  );
  return new Set([...forced, ...[...sourcesOf.keys()].filter((sink) => !spared.has(sink))]);
}

/** A hand-written topology carries all links of a port, so a converter must serve them all, outside it. */
function sideOfDrawing(drawn: Route[], choices: Choices, routes: Route[]): Site['at'] {
  const [bySource, bySink] = [groupBy(routes, ({ from }) => from), groupBy(routes, ({ to }) => to)];
  const serves = (at: Site['at']) => (route: Route) =>
    must(choices.get(route))[at]?.routes.length ===
    must(at === 'source' ? bySource.get(route.from) : bySink.get(route.to)).length;
  const count = (at: Site['at']): number =>
    drawn.every(serves(at)) ? unique(drawn.map((route) => must(choices.get(route))[at])).length : Infinity;
  if (Math.min(count('source'), count('sink')) < Infinity)
    return count('source') < count('sink') ? 'source' : 'sink';
  return refuse(
    'bad-topology',
    must(drawn.find((route) => !serves('sink')(route))).lead.span,
    'this link needs a converter, and the hand-written topology has no place for it',
    {
      hint: 'converters stand either at the sources or at the sinks, and each must suit all links there; convert the others in a subsystem',
    },
  );
}

export function placeConverters({ channels }: System, routes: Route[]): Site[] {
  const choices = choicesOf(routes);
  if (choices.size > 0) forkOnce(choices, routes);
  const drawnEnds = new Set(channels.flatMap(({ from, to }) => [from, to]));
  const isDrawn = ({ from, to }: Route): boolean => drawnEnds.has(from) || drawnEnds.has(to);
  const side = sideOfDrawing([...choices.keys()].filter(isDrawn), choices, routes);
  const atSinks = fewestSites(new Map([...choices].filter(([route]) => !isDrawn(route))));
  const chosen = groupBy(choices.keys(), (route) => {
    const { source, sink } = must(choices.get(route));
    return (isDrawn(route) ? side === 'sink' : atSinks.has(sink)) ? sink : must(source);
  });
  return [...chosen].map(([site, served]) => ({ ...site, routes: served }));
}
