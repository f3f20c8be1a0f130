import { gcd } from '../support/bits.js';
import { append, groupBy, must, sum } from '../support/collections.js';
import { DisjointSets } from '../support/graph.js';
import type { Constraint, Term } from './program.js';

/** A program, or a part of one, with its variables numbered from 0. */
export interface Problem {
  costs: number[];
  lowers: number[];
  uppers: number[];
  constraints: Constraint[];
}

/** Bounds can creep up for ever in an infeasible cycle, which the relaxation then finds. */
const VISITS_PER_CONSTRAINT = 8;

function leastOf({ variable, factor }: Term, { lowers, uppers }: Problem): number {
  return factor * ((factor > 0 ? lowers[variable] : uppers[variable]) ?? 0);
}

function mostOf({ variable, factor }: Term, { lowers, uppers }: Problem): number {
  return factor * ((factor > 0 ? uppers[variable] : lowers[variable]) ?? 0);
}

/** One end of the range of a constraint's sum: the total of the bounded terms, and a count of the others. */
class Extreme {
  private total = 0;
  private unbounded = 0;

  constructor(private readonly infinite: number) {}

  add(value: number): void {
    if (value === this.infinite) this.unbounded++;
    else this.total += value;
  }

  without(value: number): number {
    if (value === this.infinite) return this.unbounded > 1 ? this.infinite : this.total;
    return this.unbounded > 0 ? this.infinite : this.total - value;
  }
}

export function usersOf(constraints: Constraint[]): Map<number, Constraint[]> {
  const users = new Map<number, Constraint[]>();
  for (const constraint of constraints)
    for (const { variable } of constraint.terms) append(users, variable, constraint);
  return users;
}

/** Narrows the bounds by what one constraint implies, and notes the variables that changed. False if no value is left. */
function narrow({ terms, lower, upper }: Constraint, problem: Problem, changed: number[]): boolean {
  const { lowers, uppers } = problem;
  const least = new Extreme(-Infinity);
  const most = new Extreme(Infinity);
  for (const term of terms) {
    least.add(leastOf(term, problem));
    most.add(mostOf(term, problem));
  }
  if (least.without(0) > upper || most.without(0) < lower) return false;
  for (const term of terms) {
    const { variable, factor } = term;
    const one = (lower - most.without(mostOf(term, problem))) / factor;
    const other = (upper - least.without(leastOf(term, problem))) / factor;
    const from = Math.max(lowers[variable] ?? 0, Math.ceil(factor > 0 ? one : other));
    const to = Math.min(uppers[variable] ?? 0, Math.floor(factor > 0 ? other : one));
    if (from > to) return false;
    if (from === lowers[variable] && to === uppers[variable]) continue;
    lowers[variable] = from;
    uppers[variable] = to + 0;
    changed.push(variable);
  }
  return true;
}

/** Narrows the bounds by what the constraints imply. Returns false if no value is left. */
export function propagate(problem: Problem): boolean {
  const { constraints } = problem;
  let users: Map<number, Constraint[]> | undefined;
  let pending: Iterable<Constraint> = constraints;
  for (let visits = VISITS_PER_CONSTRAINT * constraints.length; visits > 0;) {
    const changed: number[] = [];
    for (const constraint of pending) {
      visits--;
      if (!narrow(constraint, problem, changed)) return false;
    }
    if (changed.length === 0) break;
    const affected = (users ??= usersOf(constraints));
    pending = new Set([...new Set(changed)].flatMap((variable) => must(affected.get(variable))));
  }
  return true;
}

/** A constraint without its fixed variables and its common factor; null if it always holds. */
function simplified(constraint: Constraint, problem: Problem): Constraint | null {
  let least = 0;
  let most = 0;
  let fixed = 0;
  let unit = false;
  const terms: Term[] = [];
  for (const term of constraint.terms) {
    const low = leastOf(term, problem);
    const high = mostOf(term, problem);
    least += low;
    most += high;
    if (low === high) fixed += low;
    else terms.push(term);
    unit ||= low !== high && Math.abs(term.factor) === 1;
  }
  const lower = least >= constraint.lower ? -Infinity : constraint.lower - fixed;
  const upper = most <= constraint.upper ? Infinity : constraint.upper - fixed;
  if (lower === -Infinity && upper === Infinity) return null;
  if (unit || terms.length === 0) return { terms, lower, upper };
  const divisor = Number(terms.reduce((common, { factor }) => gcd(common, BigInt(factor)), 0n));
  return {
    terms: terms.map(({ variable, factor }) => ({ variable, factor: factor / divisor })),
    lower: Math.ceil(lower / divisor),
    upper: Math.floor(upper / divisor),
  };
}

/** Holds at its lower bound each variable that no constraint wants larger. */
function fixUnwanted(problem: Problem): void {
  const wanted = new Uint8Array(problem.lowers.length);
  for (const { terms, lower, upper } of problem.constraints) {
    for (const { variable, factor } of terms)
      if (Number.isFinite(factor > 0 ? lower : upper)) wanted[variable] = 1;
  }
  problem.lowers.forEach((lower, variable) => {
    if (!wanted[variable]) problem.uppers[variable] = lower;
  });
}

/** Drops each variable that only helps to cover rows, where one that costs no more covers all of them too. */
function fixDominated({ costs, lowers, uppers, constraints }: Problem): void {
  const entangled = new Uint8Array(costs.length);
  const covering = constraints.filter(({ terms, lower, upper }) => {
    const covers =
      lower === 1 &&
      upper === Infinity &&
      terms.every(({ variable, factor }) => factor === 1 && lowers[variable] === 0);
    if (!covers) for (const { variable } of terms) entangled[variable] = 1;
    return covers;
  });
  const covered = usersOf(covering);
  for (const [own, rows] of covered) {
    const replaces = ({ variable: other }: Term): boolean =>
      other !== own &&
      !entangled[other] &&
      uppers[other] !== 0 &&
      must(costs[other]) <= must(costs[own]) &&
      must(covered.get(other)).length >= rows.length &&
      rows.every(({ terms }) => terms.some(({ variable }) => variable === other));
    if (!entangled[own] && must(rows[0]).terms.some(replaces)) uppers[own] = 0;
  }
}

/** An equivalent problem that is smaller, or null if there is no solution. */
export function presolve(given: Problem): Problem | null {
  const problem = { ...given, lowers: [...given.lowers], uppers: [...given.uppers] };
  const simplify = (): number => {
    problem.constraints = problem.constraints
      .map((constraint) => simplified(constraint, problem))
      .filter((constraint) => constraint !== null);
    return sum(problem.constraints, ({ terms }) => terms.length);
  };
  for (let before = Infinity, after = 0; ; before = after) {
    if (!propagate(problem)) return null;
    before = Math.min(before, simplify());
    fixDominated(problem);
    fixUnwanted(problem);
    after = simplify();
    if (after === 0 || after > 0.9 * before) break;
  }
  const hopeless = ({ terms, lower, upper }: Constraint): boolean => lower > upper || terms.length === 0;
  return problem.constraints.some(hopeless) ? null : problem;
}

/** The parts that share no variable, each with the numbers that its variables have in the whole. */
export function independentParts(problem: Problem): { part: Problem; variables: number[] }[] {
  const sets = new DisjointSets<number>();
  for (const { terms } of problem.constraints) sets.join(terms.map(({ variable }) => variable));
  return [...groupBy(problem.constraints, ({ terms }) => sets.find(must(terms[0]).variable)).values()].map(
    (constraints) => {
      const variables: number[] = [];
      const numbers = new Map<number, number>();
      const local = ({ variable, factor }: Term): Term => {
        if (!numbers.has(variable)) numbers.set(variable, variables.push(variable) - 1);
        return { variable: must(numbers.get(variable)), factor };
      };
      const renumbered = constraints.map(({ terms, lower, upper }) => ({
        terms: terms.map(local),
        lower,
        upper,
      }));
      const pick = (values: number[]): number[] => variables.map((variable) => must(values[variable]));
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
