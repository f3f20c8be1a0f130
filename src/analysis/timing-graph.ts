// Combinational paths, forward and on `ready`. Each channel has a vertex for each of the two, where a register can go.
import type { Endpoint } from '../design/system.js';
import type { Channel, Node } from '../netlist/netlist.js';
import { primitiveOf } from '../primitives/catalog.js';
import { getOrCreate, must, sum } from '../support/collections.js';
import { topologicalOrder } from '../support/graph.js';
import type { Depths } from '../target/target.js';
import { type PortArc, type PortPin, registerArcs, type TimingLane } from './profile.js';
import type { Setting } from './setting.js';

export interface Vertex {
  index: number;
  /** Null at an endpoint's port, and inside a primitive. */
  channel: Channel | null;
  lane: TimingLane;
  arriving: Arc[];
  leaving: Arc[];
}

/** Null stands for a register. */
export interface Arc {
  from: Vertex | null;
  to: Vertex | null;
  depth: number;
  /** The primitive or the endpoint whose logic this is. */
  owner: Node;
  /** Whether it lies beyond the system's own ports. */
  outside: boolean;
}

type Pair = Record<TimingLane, Vertex>;

export class TimingGraph {
  readonly vertices: Vertex[] = [];
  readonly arcs: Arc[] = [];
  readonly ports = new Map<Endpoint, Pair>();
  private readonly channels = new Map<Channel, Pair>();
  private sorted: Vertex[] | null | undefined;

  /** `reserve` is the depth to leave for the parent on the signals that go out of the system. */
  constructor(
    nodes: Node[],
    private readonly setting: Setting,
    reserve = 0,
  ) {
    for (const node of nodes) this.addNode(node, primitiveOf(node).depths(node, setting.target));
    for (const node of nodes)
      if (node.kind === 'source' || node.kind === 'sink') this.addBeyondPort(node, reserve);
  }

  private vertex(channel: Channel | null, lane: TimingLane): Vertex {
    const vertex = { index: this.vertices.length, channel, lane, arriving: [], leaving: [] };
    this.vertices.push(vertex);
    return vertex;
  }

  private pair(channel: Channel | null): Pair {
    return { forward: this.vertex(channel, 'forward'), ready: this.vertex(channel, 'ready') };
  }

  private arc(from: Vertex | null, to: Vertex | null, depth: number, owner: Node, outside = false): void {
    const arc = { from, to, depth, owner, outside };
    from?.leaving.push(arc);
    to?.arriving.push(arc);
    this.arcs.push(arc);
  }

  private addNode(node: Node, depths: Depths): void {
    const side = (channels: Channel[], isPort: boolean): Record<TimingLane, Vertex[]> => {
      if (isPort && 'endpoint' in node) {
        const port = getOrCreate(this.ports, node.endpoint, () => this.pair(null));
        return { forward: [port.forward], ready: node.endpoint.stream.ready ? [port.ready] : [] };
      }
      const pairOf = (channel: Channel): Pair =>
        getOrCreate(this.channels, channel, () => this.pair(channel));
      return {
        forward: channels.map((channel) => pairOf(channel).forward),
        ready: channels.flatMap((channel) => (channel.hasReady ? [pairOf(channel).ready] : [])),
      };
    };
    const [input, output] = [
      side(node.inputs, node.kind === 'source'),
      side(node.outputs, node.kind === 'sink'),
    ];
    const join = (froms: (Vertex | null)[], tos: (Vertex | null)[], depth: number | undefined): void => {
      if (depth === undefined || (depth === 0 && (froms[0] === null || tos[0] === null))) return;
      if (froms.length > 1 && tos.length > 1) {
        const hub = this.vertex(null, 'ready');
        join(froms, [hub], depth);
        join([hub], tos, 0);
      } else {
        for (const from of froms) for (const to of tos) this.arc(from, to, depth, node);
      }
    };
    join(input.forward, output.forward, depths.through);
    join(input.forward, [null], depths.capture);
    join([null], output.forward, depths.launch);
    join(output.ready, input.ready, depths.readyThrough);
    join(output.ready, [null], depths.readyCapture);
    join([null], input.ready, depths.readyLaunch);
    join(input.forward, input.ready, depths.validToReady);
    join([null], [null], depths.inner);
  }

  private addBeyondPort(node: Node & { endpoint: Endpoint }, reserve: number): void {
    const { instance, stream, role } = node.endpoint;
    const vertexOf = (pin: PortPin | null): Vertex | null => {
      const endpoint = pin && (instance ? must(instance.endpoints.get(pin.stream)) : node.endpoint);
      return (endpoint && this.ports.get(endpoint)?.[pin.lane]) ?? null;
    };
    const reserved = (arc: PortArc): boolean => arc.to === null;
    const arcs = instance
      ? (this.setting.profileOf(instance.component).arcs.get(stream) ?? [])
      : [
          ...registerArcs(stream, role === 'source', stream.logicDepth),
          ...registerArcs(stream, role === 'source', reserve).filter(reserved),
        ];
    for (const { from, to, depth } of arcs) this.arc(vertexOf(from), vertexOf(to), depth, node, !instance);
  }

  /** Each vertex after those that feed it; null if there is a loop. */
  private get uncutOrder(): Vertex[] | null {
    if (this.sorted !== undefined) return this.sorted;
    const waiting = this.vertices.map(({ arriving }) => sum(arriving, ({ from }) => (from ? 1 : 0)));
    const sorted = this.vertices.filter(({ index }) => waiting[index] === 0);
    for (const { leaving } of sorted) {
      for (const { to } of leaving)
        if (to && (waiting[to.index] = must(waiting[to.index]) - 1) === 0) sorted.push(to);
    }
    return (this.sorted = sorted.length === this.vertices.length ? sorted : null);
  }

  get hasLoop(): boolean {
    return this.uncutOrder === null;
  }

  /** Each vertex after those that feed it, given which of them a register cuts. */
  order(isCut: (vertex: Vertex) => boolean = () => false): Vertex[] {
    return this.uncutOrder ?? topologicalOrder(this.vertices, (vertex) => successorsOf(vertex, isCut));
  }
}

export function successorsOf(vertex: Vertex, isCut: (vertex: Vertex) => boolean): Vertex[] {
  return isCut(vertex) ? [] : vertex.leaving.flatMap(({ to }) => to ?? []);
}
