// Leads the links of one system through adapters. Each link stays, with its settings, as one leg of its way.
import { addressWidth } from '../../design/component.js';
import { addressBitsOf } from '../../design/conversion.js';
import { formatOf, mayRetract, runsOn } from '../../design/format.js';
import { fixedPlace } from '../../design/network.js';
import {
  type AddressRange,
  type Endpoint,
  latencySums,
  type Link,
  type System,
  type Way,
} from '../../design/system.js';
import type { Span } from '../../diagnostics/source.js';
import { compareBigints } from '../../support/bits.js';
import { getOrCreate, groupBy, largest, must, sum, unique } from '../../support/collections.js';
import type { Adapter, Adapters } from './adapter.js';
import { converterBlueprint, lookaheadOf } from './converter.js';
import { placeConverters, type Site } from './placement.js';
import { carriesStart, isRegistered, sinkAdapters, sourceAdapters } from './port-adapters.js';
import { hasFifo, type Route } from './routes.js';

const MOST_SHARES = 255;

/** Whether the two ends of a route that is alone on both understand each other's handshake. */
function needsNoAdapter(route: Route, drawn: Set<object>): boolean {
  const { from, to, links, lead, conversion } = route;
  const [sent, seen] = [formatOf(from.stream), formatOf(to.stream)];
  if (conversion || links.length > 1 || lead.sourceAddresses || lead.via || drawn.has(from)) return false;
  if (isRegistered(from) || isRegistered(to) || (mayRetract(from.stream) && !mayRetract(to.stream)))
    return false;
  if (carriesStart(to.stream) && !(carriesStart(from.stream) && from.stream.eop)) return false;
  if (sent.readyLatency !== seen.readyLatency || sent.readyAllowance !== seen.readyAllowance) return false;
  return !runsOn(from.stream) || (from.clock === to.clock && !hasFifo(route) && !lead.registers?.count);
}

/** The addresses that select any of the links, in as few ranges as can be; null if one is always taken. */
function addressesOf(links: Link[]): (AddressRange | null)[] {
  if (links.some(({ sourceAddresses }) => !sourceAddresses)) return [null];
  const ranges: AddressRange[] = [];
  const sorted = links
    .map(({ sourceAddresses }) => must(sourceAddresses))
    .sort((a, b) => compareBigints(a.first, b.first));
  for (const { first, last } of sorted) {
    const open = ranges.at(-1);
    if (!open || first > open.last + 1n) ranges.push({ first, last });
    else if (last > open.last) open.last = last;
  }
  return ranges;
}

function pin(link: Link): void {
  link.registers = { count: 0, exact: true, span: link.span };
}

export class Rewiring {
  private readonly ways = new Map<Link, Way>();

  constructor(
    private readonly system: System,
    private readonly routes: Route[],
    private readonly library: Adapters,
    /** A subsystem's inputs must be ready at once, as a source that cannot stall may be linked to them. */
    private readonly isTop: boolean,
  ) {}

  run(): void {
    for (const site of placeConverters(this.system, this.routes)) {
      if (site.at === 'source') this.convertAtSource(site);
      else this.convertAtSink(site);
    }
    this.adaptPorts();
    for (const [link, way] of this.ways) {
      link.way = way;
      if (link.registers?.exact) way.legs.filter((leg) => leg !== link).forEach(pin);
    }
    for (const term of unique(latencySums(this.system).flatMap(({ terms }) => terms)))
      term.chains = term.chains.map((chain) => chain.flatMap((link) => this.ways.get(link)?.legs ?? [link]));
  }

  private wayOf(link: Link): Way {
    return getOrCreate(this.ways, link, () => ({
      written: { ...link },
      legs: [link],
      latency: 0,
      lookahead: { symbols: 0, beats: 0 },
    }));
  }

  /** Puts an adapter at one end of the links' ways, with a new leg beyond it. */
  private extend(links: Link[], end: 'from' | 'to', adapter: Adapter, leg: Link): void {
    for (const link of links) {
      const way = this.wayOf(link);
      way.legs = end === 'from' ? [leg, ...way.legs] : [...way.legs, leg];
      way.latency = way.latency === null || adapter.latency === null ? null : way.latency + adapter.latency;
    }
  }

  /** Moves the links at a port to an adapter, which takes the port's place in a topology or on a network too. */
  private move(links: Link[], end: 'from' | 'to', proxy: Endpoint): void {
    const port = must(links[0])[end];
    for (const link of links) link[end] = proxy;
    for (const channel of this.system.channels) if (channel[end] === port) channel[end] = proxy;
    for (const network of unique(links.flatMap(({ via }) => via?.network ?? []))) {
      const place = fixedPlace(network, port);
      if (place) network.places.set(proxy, { ...place, span: port.stream.span });
    }
  }

  /** A leg that takes over from some links, and passes their address on. */
  private leg(from: Endpoint, to: Endpoint, links: Link[], terms: Partial<Link> = {}): Link {
    return this.library.link(from, to, {
      way: 'leg',
      span: must(links[0]).span,
      sinkAddress: from.stream.address && to.stream.address ? 'forwarded' : null,
      importance: largest(links, ({ importance }) => importance),
      packet: largest(links, ({ packet }) => packet),
      neverStalls: links.every(({ neverStalls }) => neverStalls),
      demultiplexes: links.every(({ demultiplexes }) => demultiplexes),
      ...terms,
    });
  }

  private converter({ port, clock, shape, routes }: Site, address: number | null, span: Span): Adapter {
    const name = `${port.name}_${shape.conversion.repacks ? 'resize' : 'convert'}`;
    const adapter = this.library.build({ ...converterBlueprint(shape, address), name, clock, span });
    adapter.input.serves = unique(routes.map(({ to }) => to));
    for (const link of routes.flatMap(({ links }) => links)) this.wayOf(link).lookahead = lookaheadOf(shape);
    return adapter;
  }

  private convertAtSource(site: Site): void {
    const links = site.routes.flatMap((route) => route.links);
    const first = must(links[0]);
    const isAlike = ({ sourceAddresses: own, sinkAddress }: Link): boolean =>
      sinkAddress !== 'forwarded' &&
      own?.first === first.sourceAddresses?.first &&
      own?.last === first.sourceAddresses?.last;
    const steers = !links.every(isAlike);
    const adapter = this.converter(site, steers ? addressWidth(site.port.stream) : null, first.span);
    // They count if the leg passes a gate.
    const rank = {
      priority: largest(links, ({ priority }) => priority),
      share: largest(links, ({ share }) => share),
    };
    const [feeder] = addressesOf(links).map((sourceAddresses) =>
      this.leg(site.port, adapter.input, links, { sourceAddresses, ...rank }),
    );
    this.extend(links, 'from', adapter, must(feeder));
    this.move(links, 'from', adapter.output);
    if (!steers) for (const link of links) link.sourceAddresses = null;
    adapter.output.name = site.port.name;
  }

  private convertAtSink(site: Site): void {
    const links = site.routes.flatMap((route) => route.links);
    const { span, sinkAddress } = must(links[0]);
    const isConstant =
      sinkAddress !== 'forwarded' && links.every((link) => (link.sinkAddress ?? 0n) === (sinkAddress ?? 0n));
    const adapter = this.converter(site, isConstant ? null : addressBitsOf(links), span);
    const shares = sum(site.routes, (route) => largest(route.links, ({ share }) => share));
    const onward = this.leg(adapter.output, site.port, links, {
      priority: largest(links, ({ priority }) => priority),
      share: shares > site.routes.length ? Math.min(shares, MOST_SHARES) : 1,
      ...(isConstant ? { sinkAddress } : {}),
    });
    this.extend(links, 'to', adapter, onward);
    this.move(links, 'to', adapter.input);
    if (isConstant) for (const link of links) link.sinkAddress = null;
    adapter.input.name = site.port.name;
  }

  private adaptPorts(): void {
    const [bySource, bySink] = [
      groupBy(this.routes, ({ from }) => from),
      groupBy(this.routes, ({ to }) => to),
    ];
    const [leaving, entering] = [
      groupBy(this.system.links, ({ from }) => from),
      groupBy(this.system.links, ({ to }) => to),
    ];
    const drawn = new Set(this.system.channels.map(({ from }) => from));
    for (const route of this.routes) {
      const { from, to, lead } = route;
      if (bySource.get(from)?.length !== 1 || bySink.get(to)?.length !== 1 || !needsNoAdapter(route, drawn))
        continue;
      bySource.delete(from);
      bySink.delete(to);
      if (runsOn(from.stream)) pin(lead);
    }
    const linksOf = (routes: Route[]): Link[] => routes.flatMap(({ links }) => links);
    for (const [port, routes] of bySource)
      for (const adapter of sourceAdapters(this.library, port, this.isTop || port.instance !== null))
        this.attach(port, adapter, linksOf(routes), must(leaving.get(port)));
    for (const [port, routes] of bySink) {
      let arriving = must(entering.get(port));
      const written = linksOf(routes).map((link) => this.ways.get(link)?.written ?? link);
      for (const adapter of sinkAdapters(this.library, port, written)) {
        adapter.input.serves = [port];
        arriving = [this.attach(port, adapter, linksOf(routes), arriving)];
      }
    }
  }

  /** Puts an adapter between a port and the `legs` at it, which belong to the ways of `links`. Returns the new leg. */
  private attach(port: Endpoint, adapter: Adapter, links: Link[], legs: Link[]): Link {
    const atSource = port.role === 'source';
    const leg = atSource ? this.leg(port, adapter.input, links) : this.leg(adapter.output, port, links);
    // Only wires can lie between a port and what gives it its timing.
    if (atSource || isRegistered(port) || runsOn(port.stream)) pin(leg);
    this.extend(links, atSource ? 'from' : 'to', adapter, leg);
    this.move(legs, atSource ? 'from' : 'to', atSource ? adapter.output : adapter.input);
    return leg;
  }
}
