// Turns promises into rules for the referee, who applies them where the bench starts packets.
import type { Exclusion } from '../../design/system.js';
import { append, must, unique } from '../../support/collections.js';
import { type Choice, hopsOf, type Step, stepsUpTo } from './choices.js';
import type { Hierarchy, Hop, Port } from './hierarchy.js';

export interface Rule {
  id: number;
  /** The links that must be empty before another side may send. */
  watched: Hop[];
  /** A source need not wait for its own beats. */
  exempting: boolean;
}

export interface Claim {
  rule: Rule;
  side: number;
}

export interface Rulebook {
  rules: Rule[];
  claims: Map<Choice, Claim[]>;
  /** The choices that break a promise all by themselves. */
  forbidden: Set<Choice>;
}

interface Use {
  source: Port;
  choice: Choice;
  step: Step;
}

/**
 * Where the links of a promise start at a subsystem's boundary, the bench cannot time their beats. It keeps the
 * promise there by letting the whole way drain.
 */
function addExclusion(book: Rulebook, { drained }: Exclusion, operands: Use[][]): void {
  const uses = operands.flat();
  const direct = uses.every(({ step }) => !step.before);
  const watched =
    drained || !direct ? unique(uses.flatMap(({ step }) => stepsUpTo(step).map(({ hop }) => hop))) : [];
  const rule = { id: book.rules.length, watched, exempting: direct };
  book.rules.push(rule);
  const hits = new Map<Choice, (Use & { operand: number })[]>();
  operands.forEach((inOperand, operand) => {
    for (const use of inOperand) append(hits, use.choice, { ...use, operand });
  });
  for (const [choice, found] of hits) {
    const { source, operand, step } = must(found[0]);
    const oneOperand = found.every((hit) => hit.operand === operand);
    if (!oneOperand && found.some((hit) => hit.step.before !== step.before)) book.forbidden.add(choice);
    append(book.claims, choice, { rule, side: oneOperand ? operand : operands.length + source.id });
  }
}

/** A `never_stalls` link into a subsystem holds only if nothing else is in the way there. */
function addRightOfWay(book: Rulebook, own: Choice[], rivals: Choice[]): void {
  if (rivals.length === 0) return;
  const rule = { id: book.rules.length, watched: hopsOf([...own, ...rivals]), exempting: false };
  book.rules.push(rule);
  [own, rivals].forEach((choices, side) =>
    choices.forEach((choice) => append(book.claims, choice, { rule, side })),
  );
}

export function rulebookOf({ scopes, regions }: Hierarchy, choices: Map<Port, Choice[]>): Rulebook {
  const book: Rulebook = { rules: [], claims: new Map(), forbidden: new Set() };
  const uses = new Map<Hop, Use[]>();
  for (const [source, ofSource] of choices) {
    for (const choice of ofSource)
      for (const step of choice.steps) append(uses, step.hop, { source, choice, step });
  }
  for (const scope of scopes) {
    for (const exclusion of scope.system.exclusions) {
      const operands = exclusion.operands.map((links) =>
        links.flatMap((link) => uses.get(must(scope.hops.get(link))) ?? []),
      );
      addExclusion(book, exclusion, operands);
    }
  }
  for (const [source, own] of choices) {
    if (!hopsOf(own).some(({ link, from, to }) => link.neverStalls && !from.stream.ready && to.twin))
      continue;
    const others = must(regions.get(source)).filter((port) => port !== source);
    addRightOfWay(
      book,
      own,
      others.flatMap((port) => choices.get(port) ?? []),
    );
  }
  return book;
}
