// Branch and bound, limited by work and not by time.
import { leastBy, must, sum } from '../support/collections.js';
import { independentParts, presolve, type Problem, usersOf } from './presolve.js';
import type { Constraint, Program } from './program.js';
import { relax } from './relaxation.js';

export type Solution =
  { status: 'optimal' | 'feasible'; values: number[] } | { status: 'infeasible' | 'unknown'; values: null };

/** The work that is left, in units of about a microsecond. Several solves can share one. */
export class Budget {
  constructor(public left = 400_000) {}

  spend({ constraints }: Problem): void {
    this.left -= 300 + sum(constraints, ({ terms }) => terms.length) * (8 + constraints.length / 200);
  }
}

const TOLERANCE = 1e-6;
/** How far past its budget a search goes on while it has no solution at all. */
const OVERDRAFT = 5_000_000;

function fractionOf(value: number): number {
  const fraction = value - Math.floor(value);
  return fraction < TOLERANCE || fraction > 1 - TOLERANCE ? 0 : fraction;
}

function fractional(values: number[]): number[] {
  return values.flatMap((value, variable) => (fractionOf(value) > 0 ? [variable] : []));
}

function withBound(
  problem: Problem,
  side: 'lowers' | 'uppers',
  bounds: [variable: number, bound: number][],
): Problem {
  const changed = [...problem[side]];
  for (const [variable, bound] of bounds) changed[variable] = bound;
  return { ...problem, [side]: changed };
}

class Search {
  best: number[] | null = null;
  private bestCost = Infinity;
  private skippedSome = false;

  constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
  ) {}

  private costOf(values: number[]): number {
    return values.reduce((total, value, variable) => total + value * must(this.problem.costs[variable]), 0);
  }

  /** Keeps a solution if it is the best so far, after lowering each variable as far as it alone can go. */
  offer(solution: number[]): void {
    const { costs, lowers, constraints } = this.problem;
    const values = solution.map((value) => Math.round(value) + 0);
    const users = usersOf(constraints);
    const holds = ({ terms, lower, upper }: Constraint): boolean => {
      const total = sum(terms, ({ variable, factor }) => factor * must(values[variable]));
      return total >= lower && total <= upper;
    };
    if (!constraints.every(holds)) return;
    for (const variable of [...values.keys()].sort((a, b) => must(costs[b]) - must(costs[a]))) {
      for (let value = must(values[variable]); value > must(lowers[variable]); value--) {
        values[variable] = value - 1;
        if (users.get(variable)?.every(holds)) continue;
        values[variable] = value;
        break;
      }
    }
    if (this.costOf(values) < this.bestCost) [this.best, this.bestCost] = [values, this.costOf(values)];
  }

  /** The relaxation of a branch, if that could still beat the best. */
  private async bound(branch: Problem): Promise<{ narrowed: Problem; values: number[] } | null> {
    const slack = this.bestCost - 1 - this.costOf(branch.lowers);
    if (slack < 0) return null;
    const affordable = branch.uppers.map((upper, variable) => {
      const cost = must(branch.costs[variable]);
      return cost > 0 && slack < cost ? must(branch.lowers[variable]) : upper;
    });
    this.budget.spend(branch);
    const narrowed = presolve({ ...branch, uppers: affordable });
    const values = narrowed ? await relax(narrowed) : 'infeasible';
    this.skippedSome ||= values === 'unknown';
    if (!narrowed || typeof values === 'string') return null;
    return Math.ceil(this.costOf(values) - TOLERANCE) < this.bestCost ? { narrowed, values } : null;
  }

  /** Finds a good solution quickly by rounding up the larger fractions, many at a time. */
  private async dive(start: Problem, relaxed: number[]): Promise<void> {
    for (let [branch, values] = [start, relaxed], steps = 0; steps < 40; steps++) {
      const open = fractional(values).sort(
        (a, b) => fractionOf(must(values[b])) - fractionOf(must(values[a])),
      );
      if (open.length === 0) return this.offer(values);
      const rounding = (
        count: number,
        side: 'lowers' | 'uppers',
        round: (value: number) => number,
      ): Problem =>
        withBound(
          branch,
          side,
          open.slice(0, count).map((variable) => [variable, round(must(values[variable]))]),
        );
      let next = await this.bound(rounding(Math.ceil(open.length / 2), 'lowers', Math.ceil));
      // Roundings that are each possible can conflict. Without any solution yet, that is no reason to give up.
      for (let count = open.length >> 3; !next && !this.best && count > 0; count >>= 2)
        next = await this.bound(rounding(count, 'lowers', Math.ceil));
      if (!next && !this.best) next = await this.bound(rounding(1, 'uppers', Math.floor));
      if (!next) return;
      [branch, values] = [next.narrowed, next.values];
    }
  }

  /** Returns whether it has looked everywhere. */
  async explore(root: Problem): Promise<boolean> {
    const stack = [root];
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      if (branch !== root && this.budget.left < (this.best ? 0 : -OVERDRAFT)) return false;
      const bounded = await this.bound(branch);
      if (!bounded) continue;
      const { narrowed, values } = bounded;
      const weight = (variable: number): number =>
        (1 + must(narrowed.costs[variable])) *
        Math.min(fractionOf(must(values[variable])), 1 - fractionOf(must(values[variable])));
      const variable = leastBy(fractional(values), (other) => -weight(other));
      if (variable === undefined) {
        this.offer(values);
        continue;
      }
      if (branch === root) await this.dive(narrowed, values);
      if (Math.ceil(this.costOf(values) - TOLERANCE) >= this.bestCost) continue;
      const value = must(values[variable]);
      stack.push(
        withBound(narrowed, 'uppers', [[variable, Math.floor(value)]]),
        withBound(narrowed, 'lowers', [[variable, Math.ceil(value)]]),
      );
    }
    return !this.skippedSome;
  }
}

/** One row that is met by raising any variable needs no search, and no solver loaded. */
function coverOneRow({ costs, lowers, uppers, constraints }: Problem): number[] | null {
  const [row, more] = constraints;
  if (!row || more || !Number.isFinite(row.lower) || row.terms.some(({ factor }) => factor !== 1))
    return null;
  const values = [...lowers];
  let missing = row.lower - sum(lowers, (lower) => lower);
  for (const variable of [...values.keys()].sort((a, b) => must(costs[a]) - must(costs[b]))) {
    const added = Math.max(0, Math.min(missing, must(uppers[variable]) - must(lowers[variable])));
    values[variable] = must(values[variable]) + added;
    missing -= added;
  }
  return missing <= 0 && sum(values, (value) => value) <= row.upper ? values : null;
}

async function minimizePart(
  part: Problem,
  optional: number[],
  start: number[] | undefined,
  budget: Budget,
): Promise<Solution> {
  const direct = coverOneRow(part);
  if (direct) return { status: 'optimal', values: direct };
  const search = new Search(part, budget);
  if (
    start?.every(
      (value, variable) => value >= must(part.lowers[variable]) && value <= must(part.uppers[variable]),
    )
  )
    search.offer(start);
  if (optional.length > 0)
    await search.explore(
      withBound(
        part,
        'uppers',
        optional.map((variable) => [variable, must(part.lowers[variable])]),
      ),
    );
  const complete = await search.explore(part);
  if (search.best) return { status: complete ? 'optimal' : 'feasible', values: search.best };
  return { status: complete ? 'infeasible' : 'unknown', values: null };
}

function signatureOf({ costs, lowers, uppers, constraints }: Problem): string {
  const rows = constraints.map(
    ({ terms, lower, upper }) =>
      `${lower} ${upper} ${terms.map(({ variable, factor }) => `${factor}x${variable}`).join()}`,
  );
  return [costs, lowers, uppers, rows].join(';');
}

/** `start` is a known solution, for the search to improve on. */
export async function minimize(program: Program, budget = new Budget(), start?: number[]): Promise<Solution> {
  const { costs, uppers, constraints } = program;
  const problem = presolve({ costs, uppers, constraints, lowers: costs.map(() => 0) });
  if (!problem) return { status: 'infeasible', values: null };
  const values = [...problem.lowers];
  const solved = new Map<string, Solution>();
  let status: 'optimal' | 'feasible' = 'optimal';
  for (const { part, variables } of independentParts(problem)) {
    const optional = variables.flatMap((variable, local) => (program.optional.has(variable) ? [local] : []));
    // A regular design has many parts that are the same.
    const key = signatureOf(part);
    const solution =
      solved.get(key) ??
      (await minimizePart(
        part,
        optional,
        start && variables.map((variable) => must(start[variable])),
        budget,
      ));
    solved.set(key, solution);
    if (!solution.values) return solution;
    if (solution.status === 'feasible') status = 'feasible';
    solution.values.forEach((value, local) => (values[must(variables[local])] = value));
  }
  return { status, values };
}
