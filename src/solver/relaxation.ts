// The linear relaxation, by GLPK. Its own integer search can only be bounded by time, which would make output vary.
import type { GLPK } from 'glpk.js/node';
import { must, unique } from '../support/collections.js';
import type { Problem } from './presolve.js';

let loading: Promise<GLPK> | undefined;

function boundsOf(glpk: GLPK, lower: number, upper: number): { type: number; lb: number; ub: number } {
  if (lower === -Infinity) return { type: glpk.GLP_UP, lb: 0, ub: upper };
  if (upper === Infinity) return { type: glpk.GLP_LO, lb: lower, ub: 0 };
  return { type: lower === upper ? glpk.GLP_FX : glpk.GLP_DB, lb: lower, ub: upper };
}

/** The cheapest solution in real numbers, or null if there is none. */
export async function relax({ costs, lowers, uppers, constraints }: Problem): Promise<number[] | null> {
  if (constraints.length === 0) return lowers;
  const glpk = await (loading ??= import('glpk.js/node').then((module) => module.default()));
  const used = unique(constraints.flatMap(({ terms }) => terms.map(({ variable }) => variable)));
  const { result } = glpk.solve(
    {
      name: 'relaxation',
      objective: {
        direction: glpk.GLP_MIN,
        name: 'cost',
        vars: used.map((variable) => ({ name: `x${variable}`, coef: must(costs[variable]) })),
      },
      subjectTo: constraints.map(({ terms, lower, upper }, row) => ({
        name: `r${row}`,
        vars: terms.map(({ variable, factor }) => ({ name: `x${variable}`, coef: factor })),
        bnds: boundsOf(glpk, lower, upper),
      })),
      bounds: used.map((variable) => ({
        name: `x${variable}`,
        ...boundsOf(glpk, must(lowers[variable]), must(uppers[variable])),
      })),
    },
    { msglev: glpk.GLP_MSG_OFF, presol: true },
  );
  return result.status === glpk.GLP_OPT
    ? lowers.map((lower, variable) => result.vars[`x${variable}`] ?? lower)
    : null;
}
