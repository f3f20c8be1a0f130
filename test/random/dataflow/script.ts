// Writes what the modules of a dataflow system do. Its rounds can be played one after the other on bare wires, so a
// hang can only be the interconnect's.
import { Dice } from '../../../src/sim/dice.js';
import { range, unique } from '../../../src/support/collections.js';
import type { Plan, Port, Transmission } from './plan.js';

export interface Beat {
  from: string;
  address: number;
  eop: boolean;
  to: string[];
}

/**
 * An actor plays its part of each round before its next: it offers all its beats at once, and takes none until all
 * have come. One that is `passing` offers only then, and takes only when its own are taken.
 */
export interface Round {
  beats: Beat[];
  passing: string[];
}

/** Phases of rounds. A phase starts when all beats of the one before have arrived. */
export type Script = Round[][];

const PHASES = 8;
const ROUNDS = 12;

const isAlone = ({ name, actor }: Port) => actor === name;

/** Rivals come in any order, so their sink must take whatever comes, and their packets must wait for nothing else. */
function canRace({ source, sinks }: Transmission, sink: Port) {
  return isAlone(sink) && (!source.packets || (isAlone(source) && sinks.length === 1));
}

function canMeet(a: Transmission, b: Transmission) {
  return (
    a.source === b.source ||
    a.sinks.every((sink) => !b.sinks.includes(sink) || (canRace(a, sink) && canRace(b, sink)))
  );
}

function greedily<T>(items: T[], suit: (a: T, b: T) => boolean) {
  return items.reduce<T[]>(
    (kept, item) => (kept.every((other) => suit(item, other)) ? [...kept, item] : kept),
    [],
  );
}

/** Those of the actors that can wait for their inputs without closing a circle. */
function passers(sent: Transmission[], dice: Dice) {
  const order = dice.shuffled(unique(sent.map(({ source }) => source.actor))).filter(() => dice.below(3) > 0);
  return order.filter((actor, at) =>
    sent.every(
      ({ source, sinks }) => order.indexOf(source.actor) < at || sinks.every((sink) => sink.actor !== actor),
    ),
  );
}

function phaseOf(active: Transmission[], dice: Dice): Round[] {
  const open = new Map<Port, Transmission>();
  const rounds: Round[] = [];
  while (rounds.length < ROUNDS || open.size > 0) {
    const isEnding = rounds.length >= ROUNDS;
    const able = active.filter((one) => (open.get(one.source) ?? (isEnding ? null : one)) === one);
    const sent = greedily(
      dice.shuffled(able).slice(0, 1 + dice.below(able.length)),
      (a, b) => a.source !== b.source && !a.sinks.some((sink) => b.sinks.includes(sink)),
    );
    const beats = sent.map((one) => {
      const { source, address, sinks } = one;
      const eop = !source.packets || isEnding || dice.below(3) === 0;
      if (eop) open.delete(source);
      else open.set(source, one);
      return { from: source.name, address, eop, to: sinks.map(({ name }) => name) };
    });
    rounds.push({ beats, passing: passers(sent, dice) });
  }
  return rounds;
}

/** With `isRare`, each transmission is in one phase at most, so that many are exclusive. */
export function scriptOf({ transmissions }: Plan, seed: number, isRare: boolean): Script {
  const dice = new Dice(seed);
  const used = new Set<Transmission>();
  return range(PHASES).flatMap(() => {
    const [old, fresh] = [true, false].map((was) =>
      dice.shuffled(transmissions.filter((one) => used.has(one) === was)),
    );
    const active = greedily([...fresh, ...(isRare ? [] : old)], canMeet);
    for (const one of active) used.add(one);
    return active.length > 0 ? [phaseOf(active, dice)] : [];
  });
}
