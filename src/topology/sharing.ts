// Which sinks may share a merge, and what that would cost.
import { dependenceOf } from '../analysis/dependence.js';
import type { Setting } from '../analysis/setting.js';
import { exclusivityOf } from '../design/exclusivity.js';
import type { Endpoint, Link } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import type { Domain, Route } from '../netlist/netlist.js';
import { hasPackets } from '../netlist/queries.js';
import { mergeVariant } from '../primitives/merge.js';
import { splitVariant } from '../primitives/split.js';
import { clog2 } from '../support/bits.js';
import {
  append,
  getOrCreate,
  groupBy,
  largest,
  memoized,
  must,
  numbering,
  sum,
  unique,
} from '../support/collections.js';
import { costOf, measuredArea } from '../target/target.js';
import type { Plan } from './plan.js';

/** Sinks behind one merge. */
export interface Group {
  sinks: Endpoint[];
  links: Link[];
  /** Each transmission that passes, with the source or the gate that it comes from. */
  flows: Map<Transmission, object>;
  inputs: Set<object>;
  width: number;
  /** Whether no two of its transmissions contend. */
  exclusive: boolean;
}

/** The groups that each transmission passes. */
export type Meetings = (transmission: Transmission) => Group[];

const ROUNDING = 1e-6;

const packetOf = memoized((transmission: Transmission) => largest(transmission.links, (link) => link.packet));
export const importanceOf = memoized((transmission: Transmission) =>
  largest(transmission.links, (link) => link.importance),
);

function deliveredWidth({ source, sink }: Route): number {
  return sum(sink.stream.data, ([tag, signal]) => (source.stream.data.has(tag) ? signal.width : 0));
}

export class Sharing {
  /** The merges of the starting topology that the search may combine. */
  readonly start: Group[] = [];
  /** Pairs of transmissions looked at so far; the search stops on this and not on time. */
  work = 0;
  /** Where transmissions meet whatever the search does: gates, and merges that stay as they are. */
  private readonly fixedMeetings = new Map<Transmission, Iterable<Transmission>[]>();
  private readonly contentions = memoized<
    Meetings,
    Map<Transmission, { met: Set<Transmission>; total: number }>
  >(() => new Map());
  private readonly startMeetings: Meetings;

  constructor(
    { routes }: Domain,
    { gates }: Plan,
    private readonly setting: Setting,
  ) {
    const gateOf = new Map(gates.flatMap((gate) => gate.map((route) => [route, gate] as const)));
    const meet = (transmissions: Transmission[]): void => {
      for (const transmission of transmissions) append(this.fixedMeetings, transmission, transmissions);
    };
    for (const gate of gates)
      meet(unique(gate.flatMap((route) => route.transmissions.map(([transmission]) => transmission))));
    for (const [sink, arriving] of groupBy(routes, (route) => route.sink)) {
      const flows = new Map(
        arriving.flatMap((route) =>
          route.transmissions.map(
            ([transmission]) => [transmission, gateOf.get(route) ?? route.source] as const,
          ),
        ),
      );
      const links = arriving.flatMap((route) => route.links);
      const inputs = new Set(flows.values());
      if (inputs.size < 2) continue;
      const pinned = links.some((link) => link.fifo > 0 || link.via || link.priority > 0 || link.share > 1);
      if (pinned) meet([...flows.keys()]);
      else
        this.start.push({
          sinks: [sink],
          links,
          flows,
          inputs,
          width: largest(arriving, deliveredWidth),
          exclusive: this.allApart(flows, flows),
        });
    }
    this.startMeetings = this.meetingsIn(this.start);
  }

  private contend(a: Transmission, b: Transmission): boolean {
    this.work++;
    return a !== b && !exclusivityOf(this.setting.system).apart(a, b);
  }

  private allApart(some: Map<Transmission, object>, others: Map<Transmission, object>): boolean {
    for (const [a, from] of some)
      for (const [b, other] of others) if (from !== other && this.contend(a, b)) return false;
    return true;
  }

  meetingsIn(groups: Group[]): Meetings {
    const index = new Map<Transmission, Group[]>();
    for (const group of groups)
      for (const transmission of group.flows.keys()) append(index, transmission, group);
    return (transmission) => index.get(transmission) ?? [];
  }

  /** All that a transmission meets, and the summed packet lengths of those that it contends with. */
  private contention(
    transmission: Transmission,
    meetings: Meetings,
  ): { met: Set<Transmission>; total: number } {
    return getOrCreate(this.contentions(meetings), transmission, () => {
      const met = new Set<Transmission>();
      for (const others of this.fixedMeetings.get(transmission) ?? [])
        for (const other of others) met.add(other);
      for (const { flows } of meetings(transmission)) for (const other of flows.keys()) met.add(other);
      return { met, total: sum(met, (other) => (this.contend(transmission, other) ? packetOf(other) : 0)) };
    });
  }

  /** Whether every transmission of `a` and `b` keeps enough of its throughput if the two become one. */
  keepsThroughput(a: Group, b: Group, meetings: Meetings, leastImportance: number): boolean {
    const bears = (own: Group, added: Group): boolean => {
      for (const transmission of own.flows.keys()) {
        const importance = Math.max(leastImportance, importanceOf(transmission));
        if (importance === 0 || added.flows.has(transmission)) continue;
        const { met, total } = this.contention(transmission, meetings);
        let room = this.contention(transmission, this.startMeetings).total / importance - total + ROUNDING;
        for (const other of added.flows.keys()) {
          if (!met.has(other) && this.contend(transmission, other) && (room -= packetOf(other)) < 0)
            return false;
        }
      }
      return true;
    };
    return bears(a, b) && bears(b, a);
  }

  /** The two as one group, or null if that would break a guarantee. */
  combine(a: Group, b: Group): Group | null {
    const flows = new Map(a.flows);
    for (const [transmission, from] of b.flows) {
      // A multicast that arrived on two inputs would wait for itself.
      if ((flows.get(transmission) ?? from) !== from) return null;
      flows.set(transmission, from);
    }
    this.work += flows.size;
    const same = flows.size === a.flows.size && flows.size === b.flows.size;
    const group: Group = {
      sinks: [...a.sinks, ...b.sinks],
      links: [...a.links, ...b.links],
      flows,
      inputs: new Set([...a.inputs, ...b.inputs]),
      width: Math.max(a.width, b.width),
      exclusive: a.exclusive && b.exclusive && (same || this.allApart(a.flows, b.flows)),
    };
    return same || this.isSafe(group, a, b) ? group : null;
  }

  private isSafe({ sinks, flows, exclusive }: Group, a: Group, b: Group): boolean {
    if (sinks.some(({ stream }) => !stream.valid)) return false;
    if (exclusive && sinks.every(({ stream }) => !stream.ready)) return true;
    if ([...flows.keys()].some(({ source }) => !source.stream.ready)) return false;
    const dependence = dependenceOf(this.setting);
    const endangers = (links: Link[], others: Group): boolean => {
      this.work += links.length * others.flows.size;
      return links.some((link) =>
        [...others.flows.keys()].some((other) => dependence.endangers(link, other)),
      );
    };
    return !endangers(a.links, b) && !endangers(b.links, a);
  }

  /** An estimate of the merge, of the split behind it, and of the split outputs that feed it. */
  readonly cost = memoized(({ sinks, links, flows, inputs, width, exclusive }: Group): number => {
    const { target } = this.setting;
    const steering =
      sinks.length > 1 && links.length < flows.size * sinks.length ? clog2(sinks.length + 1) : 0;
    const bits = width + steering + Number([...flows.keys()].some(({ source }) => hasPackets(source)));
    const merges = [false, true].map((encoded) =>
      mergeVariant({ mode: exclusive ? 'exclusive' : 'registered', encoded, shares: null }),
    );
    const merging = Math.min(
      ...merges.map((variant) => costOf(measuredArea(target, variant, inputs.size, bits))),
    );
    const multicast = [...flows.keys()].some((transmission) => transmission.links.length > 1);
    const perOutput = sinks.some(({ stream }) => stream.ready)
      ? costOf(measuredArea(target, splitVariant(multicast), 8, 0)) / 8
      : 1;
    return merging + perOutput * (inputs.size + (sinks.length > 1 ? sinks.length : 0));
  });

  /** Combines the merges that carry the very same transmissions, which never adds contention. */
  withoutTwins(): Group[] {
    const number = numbering<object>();
    const signature = ({ flows }: Group): string =>
      [...flows]
        .map(([transmission, from]) => `${number(transmission)}:${number(from)}`)
        .sort()
        .join();
    return [...groupBy(this.start, signature).values()].map((twins) => ({
      ...must(twins[0]),
      sinks: twins.flatMap((twin) => twin.sinks),
      links: twins.flatMap((twin) => twin.links),
      width: largest(twins, (twin) => twin.width),
    }));
  }
}
