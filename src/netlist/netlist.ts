// The netlist of primitives that the passes build up. Every channel has one driver and one reader.
import type { Signal } from '../design/component.js';
import type { Network } from '../design/network.js';
import type { ClockNet, Endpoint, Link, RegisterRequest, ResetFeed } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';

import type { Flow } from '../hoplite/fabric.js';
import type { FabricDepth } from '../hoplite/hardware/estimate.js';

/** All the links from one source to one sink. They share one way through the netlist, which keeps them in order. */
export interface Route {
  source: Endpoint;
  sink: Endpoint;
  links: Link[];
  /** For each link, the transmissions that it is part of. */
  transmissions: [Transmission, Link][];
  /** Whether a constraint or a query depends on its latency. */
  timed: boolean;
}

/** A connected component of the graph of links. */
export interface Domain {
  routes: Route[];
  /** Whether the user wrote its topology. */
  drawn: boolean;
}

/** Some wires of a domain's payload. Signals that never travel together can share a segment. */
export interface Segment {
  name: string;
  width: number;
  offset: number;
  /** What a beat without such a signal has there. */
  fill: 0 | 1;
}

/** A signal of an endpoint, and the segments that carry it, least significant first. */
export interface Carried {
  signal: Signal;
  segments: Segment[];
}

/** How the beats on a channel tell which transmission they belong to, as far as that still matters. */
export interface Code {
  width: number;
  values: Map<Transmission, bigint[]>;
  /** Whether other values can occur, and must be dropped: any, or only 0. */
  open: boolean | 'zero';
}

/** A row applies when the input equals `match` in the bits of `care`. Where none does, the output is 0. */
export interface Row {
  care: bigint;
  match: bigint;
  value: bigint;
}

export interface Table {
  /** The bits of the code that the rows look at. */
  inputBits: number[];
  outputWidth: number;
  rows: Row[];
  /** For each output bit, a constant or a bit of the code; null if any bit needs logic. */
  wires: (0 | 1 | { bit: number; inverted: boolean })[] | null;
}

export type Reason = 'requested' | 'sync' | 'exclusive' | 'depth' | 'loop';

/** The register stages of a channel, before they become nodes. */
export interface Stages {
  /** Elastic buffers, which come last. */
  elastic: number;
  /** Stages that register the forward signals alone. */
  forward: number;
  /** Stages that this output of a split shares with the others. */
  shared: number;
  reasons: Reason[];
}

export interface Channel {
  from: Node;
  to: Node;
  routes: Route[];
  /** The pieces of a hand-written channel all have its request. */
  request: RegisterRequest | null;
  code: Code | null;
  segments: Segment[];
  hasEop: boolean;
  hasValid: boolean;
  hasReady: boolean;
  stages: Stages | null;
}

/**
 * How a merge chooses. `exclusive` needs no arbiter. `registered` takes the arbiter out of the data path.
 * `priority` prefers the inputs in order.
 */
export type MergeMode = 'exclusive' | 'combinational' | 'registered' | 'priority';

/** The sizes of a tunnel's interfaces, known once its network is planned. */
export interface TunnelFit {
  flow: Flow;
  /** The flow that brings credits back; null if the sender needs none. */
  credits: Flow | null;
  /** Flits for each beat, and the bits of the beat in each. */
  flits: number;
  flitBits: number;
  /** The receiver's room, in flits; 0 if it has no queue. */
  slots: number;
  /** The width of a flit's number; 0 if flits arrive in order. */
  numberBits: number;
  /** Of the routers and injectors. */
  fabricDepth: FabricDepth;
}

export type NodeDetails =
  | { kind: 'source'; endpoint: Endpoint; carried: Carried[]; startsEarly: boolean }
  | { kind: 'sink'; endpoint: Endpoint; carried: Carried[]; closedBy: ResetFeed | null }
  | { kind: 'split' }
  | { kind: 'merge'; mode: MergeMode; encoded: boolean; shares: number[] | null; family: string }
  | { kind: 'converter'; table: Table }
  | { kind: 'fifo'; depth: number }
  | { kind: 'crosser'; inputClock: ClockNet }
  | { kind: 'tunnel'; network: Network; fit: TunnelFit | null }
  | { kind: 'elastic'; reasons: Reason[] }
  | { kind: 'delay'; cycles: number; inMemory: boolean; reasons: Reason[] };

export type Node = NodeDetails & {
  /** A wish; the emitter makes it unique. */
  name: string;
  inputs: Channel[];
  outputs: Channel[];
  /** Null until clocks are assigned. A crosser's is that of its output. */
  clock: ClockNet | null;
};

export type NodeOf<K extends Node['kind']> = Node & { kind: K };

export class Netlist {
  readonly nodes: Node[] = [];
  readonly channels: Channel[] = [];
  /** The channels of each route, from source to sink. */
  readonly paths = new Map<Route, Channel[]>();

  add(name: string, details: NodeDetails, clock: ClockNet | null = null): Node {
    // Adding fields to a spread copy is many times slower. `details` may be a whole node, so the fields come last too.
    const own = { name, inputs: [], outputs: [], clock };
    const node: Node = Object.assign({ kind: details.kind }, own, details, own);
    this.nodes.push(node);
    return node;
  }

  connect(from: Node, to: Node, request: RegisterRequest | null = null): Channel {
    const channel: Channel = {
      from,
      to,
      routes: [],
      request,
      code: null,
      segments: [],
      hasEop: false,
      hasValid: false,
      hasReady: false,
      stages: null,
    };
    from.outputs.push(channel);
    to.inputs.push(channel);
    this.channels.push(channel);
    return channel;
  }

  route(route: Route, path: Channel[]): void {
    this.paths.set(route, path);
    for (const channel of path) {
      // Most channels have one route, and a list grown by `push` keeps room for 16 more.
      if (channel.routes.length === 0) channel.routes = [route];
      else channel.routes.push(route);
    }
  }

  pathOf(route: Route): Channel[] {
    return this.paths.get(route) ?? [];
  }

  nodesOf<K extends Node['kind']>(kind: K): NodeOf<K>[] {
    return this.nodes.filter((node): node is NodeOf<K> => node.kind === kind);
  }
}
