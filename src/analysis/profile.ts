// What a parent needs to know of an instance. A module's is declared; a generated system publishes its own.
import type { Module, Stream } from '../design/component.js';
import { append, memoized } from '../support/collections.js';
import type { WaitGraph } from './waits.js';

export type TimingLane = 'forward' | 'ready';

export interface PortPin {
  stream: Stream;
  lane: TimingLane;
}

/** A combinational path; null stands for a register inside. */
export interface PortArc {
  from: PortPin | null;
  to: PortPin | null;
  depth: number;
}

/** The way from an input to an output. */
export interface Passage {
  /** Null if it crosses clocks, or if there are several ways that differ. */
  latency: number | null;
  arbitrated: boolean;
}

export interface Profile {
  /** The arcs that end at each stream, and those from it to a register. */
  arcs: Map<Stream, PortArc[]>;
  /** Sets of streams whose timing or stalls can affect each other. */
  coupled: Stream[][];
  passage(from: Stream, to: Stream): Passage;
  /** Whether the interconnect inside can leave cycles without a new beat at an output. */
  isUnsteady(output: Stream): boolean;
  waits(): WaitGraph;
}

export function indexArcs(arcs: PortArc[]): Map<Stream, PortArc[]> {
  const index = new Map<Stream, PortArc[]>();
  for (const arc of arcs) {
    const pin = arc.to ?? arc.from;
    if (pin) append(index, pin.stream, arc);
  }
  return index;
}

/** The logic between a stream's port and the registers behind it. `sending` says on which side of the port they are. */
export function registerArcs(stream: Stream, sending: boolean, depth: number, readyDepth = depth): PortArc[] {
  const arc = (lane: TimingLane, launched: boolean): PortArc => ({
    from: launched ? null : { stream, lane },
    to: launched ? { stream, lane } : null,
    depth: lane === 'ready' ? readyDepth : depth,
  });
  return [arc('forward', sending), ...(stream.ready ? [arc('ready', !sending)] : [])].filter(
    (one) => one.depth > 0,
  );
}

export const moduleArcs = memoized((module: Module): Map<Stream, PortArc[]> =>
  indexArcs([
    ...module.streams.flatMap((stream) =>
      registerArcs(
        stream,
        stream.direction === 'output',
        stream.logicDepth,
        module.library?.readyDepths.get(stream),
      ),
    ),
    ...module.paths.flatMap(({ from, to, logicDepth, readyDepth }): PortArc[] => [
      ...(logicDepth === null
        ? []
        : [
            {
              from: { stream: from, lane: 'forward' as const },
              to: { stream: to, lane: 'forward' as const },
              depth: logicDepth,
            },
          ]),
      ...(readyDepth === null
        ? []
        : [
            {
              from: { stream: to, lane: 'ready' as const },
              to: { stream: from, lane: 'ready' as const },
              depth: readyDepth,
            },
          ]),
    ]),
  ]),
);
