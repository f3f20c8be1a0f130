import { gcd } from '../support/bits.js';
import { append, groupBy, must, sum } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';
import type { Constraint } from './program.js';

/** A program, or a part of one, with its variables numbered from 0. */
export interface Problem {
  costs: number[];
  lowers: number[];
  uppers: number[];
  constraints: Constraint[];
}

/** Bounds can creep up for ever in an infeasible cycle, which the relaxation then finds. */
const VISITS_PER_CONSTRAINT = 8;

/** The least and the most that a constraint's sum can be, leaving out the unbounded terms, which are counted. */
function activity(
  { terms }: Constraint,
  { lowers, uppers }: Problem,
): { least: number; most: number; openBelow: number; openAbove: number } {
  const range = { least: 0, most: 0, openBelow: 0, openAbove: 0 };
  for (const [variable, factor] of terms) {
    const [atLower, atUpper] = [factor * must(lowers[variable]), factor * must(uppers[variable])];
    const [least, most] = factor > 0 ? [atLower, atUpper] : [atUpper, atLower];
    if (least === -Infinity) range.openBelow++;
    else range.least += least;
    if (most === Infinity) range.openAbove++;
    else range.most += most;
  }
  return range;
}

/** Narrows the bounds by what each constraint implies. Returns false if no value is left. */
export function propagate(problem: Problem): boolean {
  const { lowers, uppers, constraints } = problem;
  const users = new Map<number, Constraint[]>();
  for (const constraint of constraints)
    for (const [variable] of constraint.terms) append(users, variable, constraint);
  const pending = new Set(constraints);
  let visits = VISITS_PER_CONSTRAINT * constraints.length;
  for (const constraint of pending) {
    if (visits-- === 0) break;
    pending.delete(constraint);
    const { least, most, openBelow, openAbove } = activity(constraint, problem);
    if ((openBelow === 0 && least > constraint.upper) || (openAbove === 0 && most < constraint.lower))
      return false;
    for (const [variable, factor] of constraint.terms) {
      const [lower, upper] = [must(lowers[variable]), must(uppers[variable])];
      const [ownLeast, ownMost] =
        factor > 0 ? [factor * lower, factor * upper] : [factor * upper, factor * lower];
      const othersLeast =
        ownLeast === -Infinity
          ? openBelow > 1
            ? -Infinity
            : least
          : openBelow > 0
            ? -Infinity
            : least - ownLeast;
      const othersMost =
        ownMost === Infinity ? (openAbove > 1 ? Infinity : most) : openAbove > 0 ? Infinity : most - ownMost;
      const [one, other] = [
        (constraint.lower - othersMost) / factor,
        (constraint.upper - othersLeast) / factor,
      ];
      const [from, to] = [Math.ceil(factor > 0 ? one : other), Math.floor(factor > 0 ? other : one)];
      if (from <= lower && to >= upper) continue;
      if (Math.max(from, lower) > Math.min(to, upper)) return false;
      if (from > lower) lowers[variable] = from;
      if (to < upper) uppers[variable] = to + 0;
      for (const user of must(users.get(variable))) pending.add(user);
    }
  }
  return true;
}

/** A constraint without its fixed variables and its common factor; null if it always holds. */
function simplified(constraint: Constraint, problem: Problem): Constraint | null {
  const { lowers, uppers } = problem;
  const { least, most, openBelow, openAbove } = activity(constraint, problem);
  const lower = openBelow === 0 && least >= constraint.lower ? -Infinity : constraint.lower;
  const upper = openAbove === 0 && most <= constraint.upper ? Infinity : constraint.upper;
  if (lower === -Infinity && upper === Infinity) return null;
  const terms = constraint.terms.filter(([variable]) => lowers[variable] !== uppers[variable]);
  const fixed = sum(constraint.terms, ([variable, factor]) =>
    lowers[variable] === uppers[variable] ? factor * must(lowers[variable]) : 0,
  );
  const unit = terms.length === 0 || terms.some(([, factor]) => Math.abs(factor) === 1);
  const divisor = unit ? 1 : Number(terms.reduce((common, [, factor]) => gcd(common, BigInt(factor)), 0n));
  return {
    terms: unit ? terms : terms.map(([variable, factor]) => [variable, factor / divisor]),
    lower: Math.ceil((lower - fixed) / divisor),
    upper: Math.floor((upper - fixed) / divisor),
  };
}

/** Holds at its lower bound each variable that no constraint wants larger. */
function fixUnwanted(problem: Problem): void {
  const wanted = new Set<number>();
  for (const { terms, lower, upper } of problem.constraints) {
    for (const [variable, factor] of terms)
      if (Number.isFinite(factor > 0 ? lower : upper)) wanted.add(variable);
  }
  problem.lowers.forEach((lower, variable) => {
    if (!wanted.has(variable)) problem.uppers[variable] = lower;
  });
}

/**
 * Drops each variable that only helps to cover rows, where a variable that costs no more covers all of them too.
 * In a crossbar this removes the N² channels in the middle.
 */
function fixDominated({ costs, lowers, uppers, constraints }: Problem): void {
  const covered = new Map<number, Constraint[]>();
  const entangled = new Set<number>();
  for (const constraint of constraints) {
    const covering =
      constraint.lower === 1 &&
      constraint.upper === Infinity &&
      constraint.terms.every(([variable, factor]) => factor === 1 && lowers[variable] === 0);
    for (const [variable] of constraint.terms) {
      if (covering) append(covered, variable, constraint);
      else entangled.add(variable);
    }
  }
  for (const [variable, rows] of covered) {
    if (entangled.has(variable)) continue;
    const replaces = ([other]: [number, number]): boolean =>
      other !== variable &&
      !entangled.has(other) &&
      uppers[other] !== 0 &&
      must(costs[other]) <= must(costs[variable]) &&
      must(covered.get(other)).length >= rows.length &&
      rows.every(({ terms }) => terms.some(([member]) => member === other));
    if (must(rows[0]).terms.some(replaces)) uppers[variable] = 0;
  }
}

/** An equivalent problem that is smaller, or null if there is no solution. */
export function presolve(given: Problem): Problem | null {
  const problem = { ...given, lowers: [...given.lowers], uppers: [...given.uppers] };
  const simplify = (): void => {
    problem.constraints = problem.constraints.flatMap((constraint) => simplified(constraint, problem) ?? []);
  };
  const size = (): number => sum(problem.constraints, ({ terms }) => terms.length + 1);
  for (let before = Infinity; size() < 0.9 * before;) {
    before = size();
    if (!propagate(problem)) return null;
    simplify();
    fixDominated(problem);
    fixUnwanted(problem);
    simplify();
    if (before === 0) break;
  }
  const hopeless = ({ terms, lower, upper }: Constraint): boolean => lower > upper || terms.length === 0;
  return problem.constraints.some(hopeless) ? null : problem;
}

/** The parts that share no variable, each with the numbers that its variables have in the whole. */
export function independentParts(problem: Problem): { part: Problem; variables: number[] }[] {
  const sets = new DisjointSets<number>();
  for (const { terms } of problem.constraints) sets.join(terms.map(([variable]) => variable));
  return [...groupBy(problem.constraints, ({ terms }) => sets.find(must(terms[0])[0])).values()].map(
    (constraints) => {
      const variables = [...new Set(constraints.flatMap(({ terms }) => terms.map(([variable]) => variable)))];
      const local = new Map(variables.map((variable, at) => [variable, at]));
      const pick = (values: number[]): number[] => variables.map((variable) => must(values[variable]));
      const renumbered = constraints.map((constraint): Constraint => ({
        ...constraint,
        terms: constraint.terms.map(([variable, factor]) => [must(local.get(variable)), factor]),
      }));
      return {
        variables,
        part: {
          costs: pick(problem.costs),
          lowers: pick(problem.lowers),
          uppers: pick(problem.uppers),
          constraints: renumbered,
        },
      };
    },
  );
}
