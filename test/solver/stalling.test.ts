import { expect, test } from 'vitest';
import { relax } from '../../src/solver/relaxation.js';
import stalling from './stalling.json' with { type: 'json' };

test('a badly scaled relaxation, on which the simplex method can go round for ever, comes to an end', async () => {
  const bound = (value, infinite) => value ?? infinite;
  const constraints = stalling.constraints.map(([lower, upper, ...terms]) => ({
    lower: bound(lower, -Infinity),
    upper: bound(upper, Infinity),
    terms: terms.map(([variable, factor]) => ({ variable, factor })),
  }));
  const uppers = stalling.uppers.map((upper) => bound(upper, Infinity));
  expect(await relax({ costs: stalling.costs, lowers: stalling.lowers, uppers, constraints })).toBe(
    'infeasible',
  );
});
