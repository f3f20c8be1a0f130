// A sink cannot see who sent a beat, so sources that meet put different marks in the low bits of their data.
import { addressWidth, type Signal, type Stream } from '../../design/component.js';
import { allOnes, bitLength } from '../../support/bits.js';
import { append, getOrCreate, largest, must, unique } from '../../support/collections.js';
import { reachable } from '../../support/graph.js';
import { type Choice, hopsOf, type Step } from './choices.js';
import { isSource, onward, type Port } from './hierarchy.js';

/** The bits of a signal that are the same in every beat. */
export interface Known {
  mask: bigint;
  value: bigint;
}

/** By tag. */
export type Mark = Map<string, Known>;

export interface Marking {
  marks: Map<Port, Mark>;
  /** The sinks at which beats of different sources can still look alike. */
  ambiguous: Set<Port>;
}

/** What a link delivers in a sink's tag: the source's tag of that name, or a constant bit. */
export function feedOf(source: Stream, tag: string): string | 0 | 1 {
  if (source.data.has(tag)) return tag;
  if (tag === 'tstrb') return feedOf(source, 'tkeep');
  return tag === 'tkeep' ? 1 : 0;
}

function marksOf(choices: Map<Port, Choice[]>, uncontrolled: Set<Signal>): Map<Port, Mark> {
  const sinksOf = new Map(
    [...choices].map(([source, own]) => [source, unique(hopsOf(own).map(({ to }) => to))]),
  );
  const senders = new Map<Port, Port[]>();
  for (const [source, sinks] of sinksOf) for (const sink of sinks) append(senders, sink, source);
  const rivalsOf = (source: Port): Port[] =>
    unique(must(sinksOf.get(source)).flatMap((sink) => must(senders.get(sink))));
  const colours = new Map<Port, number>();
  for (const source of choices.keys()) {
    const taken = new Set(rivalsOf(source).map((rival) => colours.get(rival)));
    let colour = 0;
    while (taken.has(colour)) colour++;
    colours.set(source, colour);
  }
  return new Map(
    [...colours].map(([source, colour]) => {
      const bits = bitLength(BigInt(largest(rivalsOf(source), (rival) => must(colours.get(rival)))));
      const known = (signal: Signal): Known => {
        const mask = uncontrolled.has(signal) ? 0n : allOnes(Math.min(bits, signal.width));
        return { mask, value: BigInt(colour) & mask };
      };
      return [source, new Map([...source.stream.data].map(([tag, signal]) => [tag, known(signal)]))];
    }),
  );
}

function knownAfter({ hop, before }: Step, tag: string, mark: Mark): Known {
  const feed = feedOf(hop.from.stream, tag);
  if (typeof feed === 'string') return before ? knownAfter(before, feed, mark) : must(mark.get(feed));
  const mask = allOnes(must(hop.to.stream.data.get(tag)).width);
  return { mask, value: feed ? mask : 0n };
}

/** All that is known of a step's beats at its sink, as one word. */
function lookOf(step: Step, mark: Mark): Known {
  const { stream } = step.hop.to;
  let look = { mask: step.address === null ? 0n : allOnes(addressWidth(stream)), value: step.address ?? 0n };
  for (const [tag, { width }] of stream.data) {
    const { mask, value } = knownAfter(step, tag, mark);
    look = { mask: (look.mask << BigInt(width)) | mask, value: (look.value << BigInt(width)) | value };
  }
  return look;
}

/** A subsystem's port without `valid` passes on whatever lies between the beats, and that bears no mark. */
function meetUnmarked(ports: Port[]): Port[] {
  const fed = reachable(
    ports.filter((port) => port.twin && isSource(port) && !port.stream.valid),
    onward,
  );
  return [...fed].filter((port) => !isSource(port) && unique(port.hops.map(({ from }) => from)).length > 1);
}

export function markingOf(ports: Port[], choices: Map<Port, Choice[]>, uncontrolled: Set<Signal>): Marking {
  const marks = marksOf(choices, uncontrolled);
  const arrivals = new Map<Port, Map<string, Known & { from: Port }>>();
  for (const [source, own] of choices) {
    for (const step of own.flatMap(({ steps }) => steps)) {
      const { from, to } = step.hop;
      const look = lookOf(step, must(marks.get(source)));
      getOrCreate(arrivals, to, () => new Map()).set(`${from.id} ${look.mask} ${look.value}`, {
        ...look,
        from,
      });
    }
  }
  const ambiguous = new Set(meetUnmarked(ports));
  for (const [sink, byLook] of arrivals) {
    const looks = [...byLook.values()];
    const alike = looks.some((a) =>
      looks.some((b) => a.from !== b.from && ((a.value ^ b.value) & a.mask & b.mask) === 0n),
    );
    if (alike) ambiguous.add(sink);
  }
  return { marks, ambiguous };
}
