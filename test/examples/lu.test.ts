// The LU engine has no RTL, so generated traffic stands in for its modules.
import { expect, test } from 'vitest';
import { simulate } from '../../src/sim/simulate.js';
import { buildFile } from '../helpers/compile.js';
import { specificationOf } from './harness.js';

test.each([
  { parameters: {}, seed: 1 },
  { parameters: { N: 3, BROADCAST: false, IMPORTANCE: 0 }, seed: 2 },
])('lu keeps the guarantees under random stalls, with $parameters', async ({ parameters, seed }) => {
  const build = await buildFile(specificationOf('lu'), parameters);
  const { failures, links } = await simulate(build, { seed, stall: 0.25, cycles: 300 });
  expect(failures).toEqual([]);
  expect(links.filter(({ checked }) => checked === 0).map(({ link }) => link)).toEqual([]);
});
