// What the bench may expect of the links over networks, and how long it must wait for them.
import { groupBy, largest, must, sum, unique } from '../../support/collections.js';
import type { Dice } from '../dice.js';
import type { Choice } from './choices.js';
import type { BenchClock, Clocking } from './clocking.js';
import type { Flow, Hierarchy, Hop, Port } from './hierarchy.js';
import type { Plan, Sender } from './plan.js';

/** A network in one scope. */
export interface BenchNetwork {
  id: number;
  clock: BenchClock;
  /** All with its name in `via`, also those that stay off it. */
  hops: Hop[];
  /** Its bounds hold while none of these stalls. */
  sinks: Port[];
  restless: boolean;
}

export interface Networks {
  all: BenchNetwork[];
  of: Map<Hop, BenchNetwork>;
  /** The choices over networks that are tried alone, with a pause for tokens and credits. */
  timed: Set<Choice>;
  /** How many more there are. */
  untimed: number;
}

/** A lone flow that always has another beat, and the picoseconds in which so many must have arrived. */
export interface Endurance {
  hop: Hop;
  beats: number;
  most: number;
}

/** Each takes some tens of its beats' intervals, during which all other flows wait. */
const MOST_TIMED = 12;
/** Cycles of the slowest clock, for the crossings on both sides of a network. */
const CROSSING_CYCLES = 12;
/** Until the bench's source offers its first beat, and for rounding. */
const SPARE_CYCLES = 4;

export function flowHops({ steps }: Choice): Hop[] {
  return steps.flatMap(({ hop }) => (hop.flow ? [hop] : []));
}

export function networksOf(
  { scopes }: Hierarchy,
  senders: Sender[],
  restless: Set<Port>,
  clocking: Clocking,
  dice: Dice,
): Networks {
  const all = scopes
    .flatMap((scope) =>
      [...groupBy(scope.hops.values(), ({ link }) => link.via?.network)].flatMap(([network, hops]) =>
        network ? [{ clock: clocking.clock(scope, network.clock), hops }] : [],
      ),
    )
    .map(({ clock, hops }, id) => ({
      id,
      clock,
      hops,
      sinks: unique(unique(hops.map(({ from }) => from)).flatMap((from) => from.hops.map(({ to }) => to))),
      restless: hops.some(({ from }) => restless.has(from)),
    }));
  const eligible = senders
    .flatMap(({ port, choices }) => (restless.has(port) ? [] : choices))
    .filter((choice) => choice.lone && flowHops(choice).length > 0);
  const timed = new Set(dice.shuffled(eligible).slice(0, MOST_TIMED));
  const of = new Map(all.flatMap((network) => network.hops.map((hop) => [hop, network] as const)));
  return { all, of, timed, untimed: eligible.length - timed.size };
}

/** Cycles of the network's clock until `beats` tokens are back, and so are the credits for them. */
function recovery({ rate, burst, creditRate, routers }: Flow, beats: number): number {
  return Math.min(burst, beats) / rate + (creditRate ? 1 / creditRate + 4 * routers : 0);
}

/** Cycles of the slowest clock after which these links are as after a reset, if each has carried so many beats. */
export function restAfter(hops: Hop[], beats: number, { networks, clocking }: Plan): number {
  return largest(hops, (hop) => {
    if (!hop.flow) return 0;
    const time = recovery(hop.flow, beats) * must(networks.of.get(hop)).clock.period;
    return Math.ceil(time / clocking.longestPeriod) + (hop.latency === null ? CROSSING_CYCLES : 2);
  });
}

/** Whether each flow that a lone beat takes has its network to itself. */
function isAlone(choice: Choice, { networks }: Plan): boolean {
  const used = flowHops(choice).map((hop) => must(networks.of.get(hop)));
  return unique(used).length === used.length && !used.some(({ restless }) => restless);
}

/** The credits for the first flits of a long beat can come back in time to hinder its last. */
export function isUnhindered(choice: Choice, plan: Plan): boolean {
  const flows = flowHops(choice).map(({ flow }) => must(flow));
  return (
    isAlone(choice, plan) && flows.every(({ creditRate, flits, routers }) => !creditRate || flits <= routers)
  );
}

/** Null if anything but the flow's own regulator could slow it down. */
export function enduranceOf({ throttle }: Sender, choice: Choice, plan: Plan): Endurance | null {
  const { networks, clocking, rulebook } = plan;
  const [hop, other] = flowHops(choice);
  if (!hop || other || throttle || rulebook.claims.has(choice) || !isAlone(choice, plan)) return null;
  const { rate, burst, creditRate, slots, flits } = must(hop.flow);
  const { period } = must(networks.of.get(hop)).clock;
  const hops = choice.steps.map((step) => step.hop);
  const slowest = largest(
    hops.flatMap(({ from, to }) => [from, to]),
    (port) => clocking.clockOf(port).period,
  );
  if (slowest > period / rate) return null;
  // Each flit of credits can take the output of the source's router for a cycle.
  const interval = period / (rate * (1 - (creditRate ?? 0)));
  const beats = Math.ceil(burst + (3 * slots) / flits) + 8;
  const way = sum(hops, ({ latency, arbitration }) => (latency ?? CROSSING_CYCLES) + arbitration);
  const crossed = hop.latency === null ? flits + must(hop.flow).routers : 0;
  const sending = Math.max(
    (beats - burst + 1) * interval,
    (beats * Math.max(slowest, flits * period)) / (1 - (creditRate ?? 0)),
  );
  return {
    hop,
    beats,
    most: Math.ceil(sending + (way + crossed + SPARE_CYCLES) * Math.max(slowest, period)),
  };
}
