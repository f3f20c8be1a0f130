// The graph of who can wait for whom. A channel is *blocked* when its beat is not taken, and *starved* when its
// packet has begun and the next beat has not come. It is *awaited* when a module further on has begun a packet of its
// own, and needs any further beat for that. A cycle in this graph is a deadlock that can happen.
import { linksBySink } from '../design/chains.js';
import { framesPackets, type Module, type Stream } from '../design/component.js';
import type { AddressRange, Endpoint, Instance, Link, System } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import type { Channel, Netlist, Node } from '../netlist/netlist.js';
import { flowsOn, hasPackets, inputOf, isArbiter } from '../netlist/queries.js';
import { append, getOrCreate, must } from '../support/collections.js';
import type { Setting } from './setting.js';

export interface WaitState {
  blocked: object;
  starved: object;
  awaited: object;
}

/** A multicast that is under way at a split: one output starves or is awaited while another is blocked. */
export interface Coupling {
  split: object;
  transmission: Transmission;
  /** The instances that the split is inside, outermost first; none in the system being compiled. */
  within: Instance[];
}

export interface Wait {
  from: object;
  to: object;
  /** The links on the channel that waits. */
  links?: () => Link[];
  coupling?: Coupling;
  /** The links on a channel into a split, which wait behind each other. */
  queued?: () => Link[];
  /** Leads through a module, which may have enough storage to make it harmless: by a `path`, or for all we know. */
  assumed?: 'path' | 'unknown';
  /** Only beats that enter the system here, with one of these addresses, can wait so. */
  entry?: { stream: Stream; addresses: () => AddressRange[] } | undefined;
}

export interface WaitGraph {
  waits: Wait[];
  ports: Map<Stream, WaitState>;
}

function newState(): WaitState {
  return { blocked: {}, starved: {}, awaited: {} };
}

export function moduleWaits(module: Module): WaitGraph {
  const { streams, paths, library } = module;
  const ports = new Map(streams.map((stream) => [stream, newState()]));
  const waits = paths.flatMap((path): Wait[] => {
    const { from, to } = path;
    const [input, output] = [must(ports.get(from)), must(ports.get(to))];
    return [
      ...(from.ready && to.ready
        ? [{ from: input.blocked, to: output.blocked, assumed: 'path' as const }]
        : []),
      ...(from.eop && to.eop ? [{ from: output.starved, to: input.starved, assumed: 'path' as const }] : []),
      ...(framesPackets(module, path)
        ? [{ from: output.starved, to: input.awaited, assumed: 'path' as const }]
        : []),
      { from: output.awaited, to: input.awaited, assumed: 'path' },
    ];
  });
  if (library?.transparent) return { waits: waits.map(({ from, to }) => ({ from, to })), ports };
  const inside = {};
  for (const [{ direction, ready, independent }, { blocked }] of ports) {
    if (ready && !independent)
      waits.push(
        direction === 'input'
          ? { from: blocked, to: inside, assumed: 'unknown' }
          : { from: inside, to: blocked, assumed: 'unknown' },
      );
  }
  // Even where an input never waits, a packet that has begun to leave may wait for the rest to arrive there.
  const arrival = {};
  for (const [{ direction, eop }, { starved }] of library ? [] : ports) {
    if (eop)
      waits.push(
        direction === 'input'
          ? { from: arrival, to: starved, assumed: 'unknown' }
          : { from: starved, to: arrival, assumed: 'unknown' },
      );
  }
  return { waits, ports };
}

function entryOf(node: Node, transmissions: () => Iterable<Transmission>): Wait['entry'] {
  const { routes } = inputOf(node);
  const { source } = must(routes[0]);
  if (source.instance || routes.some((route) => route.source !== source)) return undefined;
  return {
    stream: source.stream,
    addresses: () => [...transmissions()].flatMap(({ addresses }) => addresses),
  };
}

/** Whether any link into a sink can deliver one of these addresses. */
function delivers(system: System, sink: Endpoint, addresses: AddressRange[]): boolean {
  return (linksBySink(system).get(sink) ?? []).some(({ sinkAddress, sourceAddresses }) => {
    const seen =
      sinkAddress === 'forwarded' ? sourceAddresses : { first: sinkAddress ?? 0n, last: sinkAddress ?? 0n };
    return !seen || addresses.some(({ first, last }) => first <= seen.last && seen.first <= last);
  });
}

/** Lets each of `waiters` wait for each of `holders` but its own partner, with edges linear in their number. */
function waitForOthers(
  waiters: (object | null)[],
  holders: (object | null)[],
  waits: Wait[],
  details: Partial<Wait> = {},
): void {
  for (const order of [[...waiters.keys()], [...waiters.keys()].reverse()]) {
    let earlier: object | null = null;
    for (const at of order) {
      const [waiter, own] = [waiters[at], holders[at]];
      if (waiter && earlier) waits.push({ from: waiter, to: earlier, ...details });
      if (!own) continue;
      const upToHere = {};
      waits.push({ from: upToHere, to: own }, ...(earlier ? [{ from: upToHere, to: earlier }] : []));
      earlier = upToHere;
    }
  }
}

/** `canBlock` says whether a channel's beats can be refused. */
export function buildWaits(
  netlist: Pick<Netlist, 'nodes' | 'channels'>,
  { system, profileOf, hasFramers }: Setting,
  canBlock: (channel: Channel) => boolean,
): WaitGraph {
  const states = new Map(netlist.channels.map((channel) => [channel, newState()]));
  const blocked = (channel: Channel): object | null =>
    canBlock(channel) ? must(states.get(channel)).blocked : null;
  const starved = (channel: Channel): object | null =>
    channel.routes.some(({ source }) => hasPackets(source)) ? must(states.get(channel)).starved : null;
  const awaited = (channel: Channel): object => must(states.get(channel)).awaited;
  const waits: Wait[] = [];
  const atEndpoint = new Map<Endpoint, WaitState>();

  const addCouplings = (split: Node): void => {
    const branches = new Map<Transmission, Channel[]>();
    for (const output of split.outputs)
      for (const flow of flowsOn(output).keys())
        if (hasFramers || hasPackets(flow.source)) append(branches, flow, output);
    for (const [transmission, outputs] of branches) {
      if (outputs.length < 2) continue;
      const details = {
        coupling: { split, transmission, within: [] },
        entry: entryOf(split, () => [transmission]),
      };
      if (hasPackets(transmission.source))
        waitForOthers(outputs.map(starved), outputs.map(blocked), waits, details);
      if (hasFramers) waitForOthers(outputs.map(awaited), outputs.map(blocked), waits, details);
    }
  };
  const linksOn = ({ routes }: Channel): Link[] => routes.flatMap((route) => route.links);
  for (const node of netlist.nodes) {
    const entries = node.kind === 'split' ? entryOf(node, () => []) : undefined;
    for (const input of node.inputs) {
      for (const output of node.outputs) {
        const [from, to, hungry, feeding] = [
          blocked(input),
          blocked(output),
          starved(output),
          starved(input),
        ];
        if (from && to)
          waits.push({
            from,
            to,
            links: () => linksOn(node.kind === 'merge' ? input : output),
            queued: () => (node.kind === 'split' ? linksOn(input) : []),
            entry: entries && {
              ...entries,
              addresses: () => [...flowsOn(output).keys()].flatMap(({ addresses }) => addresses),
            },
          });
        if (hungry && feeding) waits.push({ from: hungry, to: feeding });
        if (hasFramers) waits.push({ from: awaited(output), to: awaited(input) });
      }
    }
    if (isArbiter(node)) waitForOthers(node.inputs.map(blocked), node.inputs.map(starved), waits);
    if (node.kind === 'split') addCouplings(node);
    if (node.kind === 'source' || node.kind === 'sink')
      atEndpoint.set(node.endpoint, must(states.get(must(node.inputs[0] ?? node.outputs[0]))));
  }

  for (const instance of new Set([...atEndpoint.keys()].flatMap((endpoint) => endpoint.instance ?? []))) {
    const inner = profileOf(instance.component).waits();
    const copies = new Map<object, object>();
    const copy = (original: object): object => getOrCreate(copies, original, () => ({}));
    for (const [stream, inside] of inner.ports) {
      const outside = atEndpoint.get(must(instance.endpoints.get(stream)));
      if (!outside) continue;
      const own = {
        blocked: copy(inside.blocked),
        starved: copy(inside.starved),
        awaited: copy(inside.awaited),
      };
      const [near, far] = stream.direction === 'input' ? [outside, own] : [own, outside];
      if (stream.ready) waits.push({ from: near.blocked, to: far.blocked });
      if (stream.eop) waits.push({ from: far.starved, to: near.starved });
      if (hasFramers) waits.push({ from: far.awaited, to: near.awaited });
    }
    for (const { entry, ...wait } of inner.waits) {
      if (entry && !delivers(system, must(instance.endpoints.get(entry.stream)), entry.addresses())) continue;
      const coupling = wait.coupling && {
        coupling: {
          ...wait.coupling,
          split: copy(wait.coupling.split),
          within: [instance, ...wait.coupling.within],
        },
      };
      waits.push({ ...wait, from: copy(wait.from), to: copy(wait.to), ...coupling });
    }
  }
  return {
    waits,
    ports: new Map(
      [...atEndpoint].flatMap(([{ instance, stream }, state]) =>
        instance ? [] : [[stream, state] as const],
      ),
    ),
  };
}
