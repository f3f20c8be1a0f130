import { append, memoized, must } from '../support/collections.js';
import type { Stream } from './component.js';
import { asWritten, type Endpoint, type Exclusion, type Link, type System } from './system.js';
import type { Transmission } from './transmissions.js';

/** For each `exclusive` statement that a set of links is part of, its operand; `several` if more than one. */
type Membership = Map<Exclusion, number | 'several'>;

/** Nothing is promised among the links of one source, also where they now start at different adapters. */
function originOf({ links }: Transmission): Endpoint {
  return asWritten(must(links[0])).from;
}

/** Answers what the `exclusive` statements of a system promise about two transmissions. */
class Exclusivity {
  private readonly places = new Map<Link, [Exclusion, number][]>();

  constructor(exclusions: Exclusion[]) {
    for (const exclusion of exclusions) {
      exclusion.operands.forEach((links, operand) => {
        for (const link of links) append(this.places, link, [exclusion, operand]);
      });
    }
  }

  private readonly membership = memoized((transmission: Transmission): Membership => {
    const membership: Membership = new Map();
    for (const [exclusion, operand] of transmission.links.flatMap((link) => this.places.get(link) ?? [])) {
      membership.set(exclusion, (membership.get(exclusion) ?? operand) === operand ? operand : 'several');
    }
    return membership;
  });

  /** Whether the two are never offered at once. A transmission's links are all offered together, so one pair decides. */
  apart(a: Transmission, b: Transmission): boolean {
    if (a.source === b.source) return a !== b;
    if (this.places.size === 0 || originOf(a) === originOf(b)) return false;
    const other = this.membership(b);
    for (const [exclusion, operand] of this.membership(a)) {
      const rival = other.get(exclusion);
      if (rival !== undefined && (rival !== operand || rival === 'several')) return true;
    }
    return false;
  }

  /** Whether each of these links of one source has delivered its beat before `other` is offered. */
  drainedBefore(links: Link[], other: Transmission): boolean {
    const membership = this.membership(other);
    return links.every(
      (link) =>
        asWritten(link).from !== originOf(other) &&
        (this.places.get(link) ?? []).some(
          ([exclusion, operand]) => exclusion.drained && (membership.get(exclusion) ?? operand) !== operand,
        ),
    );
  }

  /** Whether either is delivered before the other is offered, as far as these links of theirs go. */
  drained(a: Transmission, b: Transmission, ofA = a.links, ofB = b.links): boolean {
    return this.drainedBefore(ofA, b) && this.drainedBefore(ofB, a);
  }
}

export const exclusivityOf = memoized((system: System) => new Exclusivity(system.exclusions));

/** The inputs of a system on which one of its promises of exclusivity, or one of its subsystems', rests. */
const promisedInputs = memoized((system: System): Set<Stream> => {
  const handedOn = system.links.filter((link) => isPromised(asWritten(link).to));
  const links = [...system.exclusions.flatMap(({ operands }) => operands.flat()), ...handedOn];
  return new Set(links.map(asWritten).flatMap(({ from }) => (from.instance ? [] : [from.stream])));
});

/** Whether a subsystem takes the beats at this input to be exclusive with others. */
export function isPromised({ instance, stream }: Endpoint): boolean {
  return instance?.component.kind === 'system' && promisedInputs(instance.component).has(stream);
}
