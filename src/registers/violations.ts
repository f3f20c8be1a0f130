// Finds the loops and the over-deep paths that a placement leaves, as demands for the next solve.
import type { TimingLane } from '../analysis/profile.js';
import { type Arc, successorsOf, type TimingGraph, type Vertex } from '../analysis/timing-graph.js';
import type { Channel } from '../netlist/netlist.js';
import { largest } from '../support/collections.js';
import { cyclicComponents, shortestCycle } from '../support/graph.js';
import { measuredDepths, type Target } from '../target/target.js';
import type { Placement } from './model.js';

type StageKind = 'elastic' | 'forward';

/** One of `cuts` needs a register, unless one of the stages in `given`, whose own logic is on the path, goes away. */
export interface Demand {
  cuts: [Channel, TimingLane][];
  given: [Channel, StageKind][];
}

const LOOPS_PER_KNOT = 16;
/** Paths multiply, so each round lists only some; the next round finds those that the solution still leaves. */
const WINDOWS_PER_END = 64;

interface Window extends Demand {
  depth: number;
}

export class Violations {
  private readonly stageDepths: Record<StageKind, Record<TimingLane, number>>;
  /** The logic that a forward-only stage adds to `ready` on its way through. */
  private readonly readyThroughForward: number;
  /** The arrival at each vertex with a register wherever one can go: no placement does better. */
  private readonly floors: Float32Array;

  constructor(
    private readonly graph: TimingGraph,
    private readonly canCut: (channel: Channel) => boolean,
    target: Target,
  ) {
    const [elastic, forward] = [
      measuredDepths(target, 'elastic_buffer', 1),
      measuredDepths(target, 'forward_buffer', 1),
    ];
    this.stageDepths = {
      elastic: { forward: elastic.capture ?? 0, ready: elastic.readyCapture ?? 0 },
      forward: { forward: forward.capture ?? 0, ready: forward.readyCapture ?? 0 },
    };
    this.readyThroughForward = forward.readyThrough ?? 0;
    const everywhere = ({ channel }: Vertex): boolean => channel !== null && canCut(channel);
    this.floors = this.arrivals(everywhere, () => 0);
  }

  /** The depth of logic before each vertex, by its index. */
  private arrivals(isCut: (vertex: Vertex) => boolean, added: (vertex: Vertex) => number): Float32Array {
    const times = new Float32Array(this.graph.vertices.length);
    const end = ({ from, depth }: Arc): number =>
      depth + (from ? (isCut(from) ? 0 : (times[from.index] ?? 0)) + added(from) : 0);
    for (const { index, arriving } of this.graph.order(isCut)) times[index] = largest(arriving, end);
    return times;
  }

  /** The most logic between a vertex and the next channel. */
  private depthAfter({ leaving }: Vertex): number {
    return largest(leaving, ({ to, depth }) =>
      depth > 0 || !to || to.channel ? depth : largest(to.leaving, (arc) => arc.depth),
    );
  }

  private static cutBy(placement: Placement): (vertex: Vertex) => boolean {
    return ({ channel, lane }) => {
      const stages = channel && placement.get(channel);
      if (!stages) return false;
      return (
        stages.elastic > 0 ||
        (lane === 'forward' && (stages.forward > 0 || (stages.sharedCuts && stages.shared > 0)))
      );
    };
  }

  loops(placement: Placement): Vertex[][] {
    if (!this.graph.hasLoop) return [];
    const isCut = Violations.cutBy(placement);
    return cyclicComponents(this.graph.vertices, (vertex) => successorsOf(vertex, isCut)).flatMap((knot) => {
      const members = new Set(knot);
      const loops: Vertex[][] = [];
      for (const start of new Set(knot)) {
        if (loops.length === LOOPS_PER_KNOT) break;
        if (loops.some((loop) => loop.includes(start))) continue;
        loops.push(
          shortestCycle(start, (vertex) => successorsOf(vertex, isCut).filter((next) => members.has(next))) ??
            [],
        );
      }
      return loops;
    });
  }

  /**
   * Logic that no register can shorten is allowed its depth. With `lenient`, so is a buffer's own logic behind logic
   * that just fills the limit.
   */
  tooDeep(placement: Placement, limit: number, lenient: boolean): Demand[] {
    const isCut = Violations.cutBy(placement);
    const hasStage = ({ channel }: Vertex, kind: StageKind): boolean =>
      channel !== null && channel.hasReady && (placement.get(channel)?.[kind] ?? 0) > 0;
    const added = (vertex: Vertex): number =>
      vertex.lane === 'ready' && hasStage(vertex, 'forward') ? this.readyThroughForward : 0;
    const times = this.arrivals(isCut, added);
    const arrival = (vertex: Vertex): number => times[vertex.index] ?? 0;
    const leaving = (from: Vertex | null): number =>
      from ? (isCut(from) ? 0 : arrival(from)) + added(from) : 0;
    const demands: Demand[] = [];

    /** Extends a path backwards over each of some arcs, until it is deeper than `allowed`. */
    const collect = (first: { arcs: Arc[]; window: Window }, allowed: number): void => {
      const pending = [first];
      for (let found = 0, next = pending.pop(); next && found < WINDOWS_PER_END; next = pending.pop()) {
        for (const { from, depth } of next.arcs) {
          if (next.window.depth + depth + leaving(from) <= allowed) continue;
          const window = {
            cuts: next.window.cuts,
            given: next.window.given,
            depth: next.window.depth + depth,
          };
          if (window.depth <= allowed && from?.channel && added(from) > 0) {
            window.depth += added(from);
            window.given = [...window.given, [from.channel, 'forward']];
          }
          if (window.depth > allowed || !from) {
            demands.push(window);
            found++;
            continue;
          }
          if (from.channel && this.canCut(from.channel))
            window.cuts = [...window.cuts, [from.channel, from.lane]];
          pending.push({ arcs: from.arriving, window });
        }
      }
    };

    const floorAfter = (from: Vertex | null): number =>
      !from || (from.channel && this.canCut(from.channel)) ? 0 : (this.floors[from.index] ?? 0);
    for (const arc of this.graph.arcs) {
      const allowed = Math.max(limit, floorAfter(arc.from) + arc.depth);
      if (arc.depth > 0 && leaving(arc.from) + arc.depth > allowed)
        collect({ arcs: [arc], window: { cuts: [], given: [], depth: 0 } }, allowed);
    }
    for (const vertex of this.graph.vertices) {
      const { channel, lane, index, arriving } = vertex;
      const floor = this.floors[index] ?? 0;
      // Only an elastic buffer cuts `ready`. If as much logic follows as it has itself, the path is too deep with it or without.
      const inevitable =
        lane === 'ready' &&
        floor + this.stageDepths.elastic.ready <= limit &&
        this.depthAfter(vertex) >= this.stageDepths.elastic.ready;
      const kind =
        inevitable || hasStage(vertex, 'elastic')
          ? 'elastic'
          : hasStage(vertex, 'forward')
            ? 'forward'
            : null;
      const own = kind ? this.stageDepths[kind][lane] : 0;
      const allowed = lenient || floor > limit ? Math.max(limit, floor + own) : limit;
      if (!kind || !channel || own === 0 || arrival(vertex) + own <= allowed) continue;
      collect(
        { arcs: arriving, window: { cuts: [], given: inevitable ? [] : [[channel, kind]], depth: own } },
        allowed,
      );
    }
    return demands;
  }
}
