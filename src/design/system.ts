// The elaborated design: no parameters, loops or names left to look up, and a span on all that a message may cite.
import type { Span } from '../diagnostics/source.js';
import { append, memoized, must } from '../support/collections.js';
import type { Literal } from '../syntax/tree.js';
import type { Boundary, Clock, Module, Reset, Stream, Wire } from './component.js';
import type { Mapping, MemoryEndpoint } from './memory.js';
import type { Network, Via } from './network.js';

export type Component = Module | System;

export interface Instance {
  /** As in the specification: `pe[1][2]`. */
  name: string;
  verilogName: string;
  component: Component;
  /** The Verilog parameters of a module's instance. */
  parameters: Map<string, Literal | LatencySum>;
  /** The net of each of the component's clocks, outputs too. */
  clocks: Map<Clock, ClockNet>;
  /** What drives each of the component's reset inputs. */
  resets: Map<Reset, ResetFeed>;
  endpoints: Map<Stream, Endpoint>;
  span: Span;
}

/** A clock, named after its driver: an input of the system (no instance) or an output of an instance. */
export interface ClockNet {
  name: string;
  instance: Instance | null;
  clock: Clock;
}

export interface ResetNet {
  name: string;
  instance: Instance | null;
  reset: Reset;
  /** Null if asynchronous. */
  clock: ClockNet | null;
}

/** A reset as it is, or a copy of it whose release is synchronized to another clock. */
export interface ResetFeed {
  net: ResetNet;
  synchronizedTo: ClockNet | null;
}

/** A streaming interface as the links see it. An input of the system itself is a source. */
export interface Endpoint {
  /** As in the specification: `w[0].job`. */
  name: string;
  role: 'source' | 'sink';
  instance: Instance | null;
  stream: Stream;
  clock: ClockNet;
  /** For the input of an adapter: the user's sinks that it leads to, and so waits for. */
  serves?: Endpoint[];
  /** For the input of an adapter: its `ready` is low in reset, so its source need not be held back. */
  wakesLate?: boolean;
}

/** Both ends are included. */
export interface AddressRange {
  first: bigint;
  last: bigint;
}

/** The user's `registers` or `min_registers`. */
export interface RegisterRequest {
  count: number;
  exact: boolean;
  span: Span;
}

/** One source to one sink. A multicast statement gives one link for each sink. */
export interface Link {
  /** Its place in the system's list. */
  index: number;
  name: string | null;
  from: Endpoint;
  to: Endpoint;
  /** Null if the link is always taken. */
  sourceAddresses: AddressRange | null;
  /** `forwarded`: the sink sees the address sent. Null: none was given, and a sink that has an address sees 0. */
  sinkAddress: bigint | 'forwarded' | null;
  importance: number;
  packet: number;
  /** At a merge, a higher priority always wins; among equals, turns are in proportion to `share`. */
  priority: number;
  share: number;
  registers: RegisterRequest | null;
  /** Entries of buffering; 0 for none. */
  fifo: number;
  neverStalls: boolean;
  via: Via | null;
  resize?: boolean;
  /** Its source may change the address within a packet, since every packet stays whole all the same. */
  demultiplexes?: boolean;
  /** Set by lowering: on a link of the user's that now is one leg of its way through adapters, and on the other legs. */
  way?: Way | 'leg';
  span: Span;
}

/** The terms of a link that asks for nothing. */
export const PLAIN_LINK: Omit<Link, 'index' | 'from' | 'to' | 'span'> = {
  name: null,
  sourceAddresses: null,
  sinkAddress: null,
  importance: 1,
  packet: 1,
  priority: 0,
  share: 1,
  registers: null,
  fifo: 0,
  neverStalls: false,
  via: null,
};

export interface Way {
  written: Link;
  /** From the source to the sink, with an adapter between each two. */
  legs: Link[];
  /** The cycles in the adapters; null if that is not fixed. */
  latency: number | null;
  lookahead: Lookahead;
}

/** What a converter gathers before it gives a word; 0 if it never waits for a further beat. */
export interface Lookahead {
  symbols: number;
  /** Of the source, if they are full. */
  beats: number;
}

export interface Exclusion {
  operands: Link[][];
  drained: boolean;
  span: Span;
}

/** Links that follow each other, each joined to the next by a path through an instance. */
export type Chain = Link[];

/** `constant` plus the sum of the terms. A term whose names stand for several links has several chains. */
export interface LatencySum {
  terms: { factor: number; chains: Chain[]; span: Span }[];
  constant: number;
  span: Span;
}

/** The sum is zero, or at most zero, whichever chain is taken for each term. */
export interface Sync {
  kind: 'sync';
  sum: LatencySum;
  relation: '==' | '<=';
  span: Span;
}

export interface Alignment {
  kind: 'align';
  origin: Endpoint;
  sinks: Endpoint[];
  span: Span;
}

export interface Junction {
  kind: 'merge' | 'split';
  name: string;
  span: Span;
}

export interface DrawnChannel {
  from: Endpoint | Junction;
  to: Endpoint | Junction;
  registers: RegisterRequest | null;
  span: Span;
}

export interface WireEnd {
  instance: Instance | null;
  wire: Wire;
}

/** Conduit wires that are joined. Those of an `inout` net have no driver. */
export interface WireNet {
  driver: WireEnd | bigint | null;
  loads: WireEnd[];
}

export const GOALS = ['area', 'throughput'] as const;
export type Goal = (typeof GOALS)[number];

export interface SystemOptions {
  maxLogicDepth: number | null;
  topology: 'optimize' | 'crossbar' | null;
  goal: Goal | null;
}

export interface System extends Boundary {
  kind: 'system';
  instances: Instance[];
  clockNets: ClockNet[];
  /** The net of each of the system's own clocks, outputs too. */
  ownClocks: Map<Clock, ClockNet>;
  resetNets: ResetNet[];
  /** What drives each of the system's reset outputs. */
  resetOutputs: Map<Reset, ResetFeed>;
  /** The reset of the interconnect on each clock; absent where the system has none that fits. */
  interconnectResets: Map<ClockNet, ResetFeed>;
  /** The system's own interfaces, then those of each instance. */
  endpoints: Endpoint[];
  ownEndpoints: Map<Stream, Endpoint>;
  links: Link[];
  /** The system's own, then those of each instance. */
  memoryEndpoints: MemoryEndpoint[];
  mappings: Mapping[];
  wireNets: WireNet[];
  exclusions: Exclusion[];
  constraints: (Sync | Alignment)[];
  /** The hand-written topology; empty if there is none. */
  channels: DrawnChannel[];
  networks: Network[];
  options: SystemOptions;
}

export interface Design {
  /** Each system after those that it instantiates. */
  systems: System[];
  top: System;
}

/** The reset of a subsystem's interconnect on one of its clocks, and what the parent gives it for that, unless it makes it itself. */
export function innerReset(
  { component, resets }: Instance,
  clock: Clock,
): { feed: ResetFeed; given: ResetFeed | undefined } | null {
  if (component.kind !== 'system') return null;
  const feed = component.interconnectResets.get(must(component.ownClocks.get(clock)));
  return feed ? { feed, given: resets.get(feed.net.reset) } : null;
}

export function isLatencySum(value: Literal | LatencySum): value is LatencySum {
  return typeof value === 'object' && 'terms' in value;
}

/** The solved latencies that a system passes on as Verilog parameters. */
export function latencyQueries(system: System): LatencySum[] {
  return system.instances.flatMap((instance) => [...instance.parameters.values()].filter(isLatencySum));
}

export function latencySums(system: System): LatencySum[] {
  return [
    ...system.constraints.flatMap((constraint) => (constraint.kind === 'sync' ? [constraint.sum] : [])),
    ...latencyQueries(system),
  ];
}

/** The way through adapters that a link of the user's has become a part of. */
export function wayOf({ way }: Link): Way | null {
  return way && way !== 'leg' ? way : null;
}

/** With the ends that the user gave it, and not those of its leg. */
export function asWritten(link: Link): Link {
  return wayOf(link)?.written ?? link;
}

const ownersOfLegs = memoized(({ links }: System) => {
  const owners = new Map<Link, Link[]>();
  for (const { legs, written } of links.flatMap((link) => wayOf(link) ?? []))
    for (const leg of legs) append(owners, leg, written);
  return owners;
});

/** The user's links, as written, on whose way a leg is. For a system that has been lowered. */
export function writtenFor(leg: Link, system: System): Link[] {
  return ownersOfLegs(system).get(leg) ?? [leg];
}

/** A link as the specification would write it: `req[0]: cpu.req @1 -> mem.req @0`. */
export function describeLink({ name, from, to, sourceAddresses, sinkAddress }: Link): string {
  const { first, last } = sourceAddresses ?? {};
  const sent = last === undefined ? '' : first === last ? ` @${first}` : ` @${first}..${last + 1n}`;
  const seen = typeof sinkAddress === 'bigint' ? ` @${sinkAddress}` : '';
  return `${name ? `${name}: ` : ''}${from.name}${sent} -> ${to.name}${seen}`;
}
