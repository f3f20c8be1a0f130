// Systems on which the compiler once went wrong. A comment `// with {…}` gives the target, the traffic, and whether it is refused.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judge } from './judge.js';

const CASES = 'test/random/cases';

test.each(readdirSync(CASES))('%s', async (name) => {
  const text = readFileSync(join(CASES, name), 'utf8');
  const { refused = false, ...settings } = JSON.parse(/^\/\/ with (\{.*)/m.exec(text)?.[1] ?? '{}');
  const { fault, counts } = await judge(
    { text, target: 'xc7', traffic: {}, contradictory: false, ...settings },
    ['yosys', 'lint', 'simulation'],
  );
  expect(fault).toBeNull();
  expect(counts[refused ? 'refused' : 'simulated']).toBe(1);
});
