import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';
import { diskHost } from '../../src/host/disk.js';
import { CASES } from './diagnostic-cases.js';

const EXAMPLES = ['hello', 'farm', 'diamond', 'two_clocks', 'bus', 'hierarchy'].map(
  (name) => `examples/${name}/${name}.weft`,
);
const SOURCES = [
  ...EXAMPLES.map((path) => ({ path, text: readFileSync(path, 'utf8').replace(/\/\/.*/g, '') })),
  ...CASES.filter(([code]) => code !== 'limit-exceeded').map(([, text]) => ({
    path: 'case.weft',
    text: text.replace('»', ''),
  })),
];

/** Deletes a token, repeats it, or puts another of the file in its place: one of its own kind, so that most still parse. */
function mutated(text: string, edits: [number, number, number][]) {
  const tokens = text.match(/\w+|"[^"]*"|->|\.\.|\S/g);
  for (const [place, other, how] of edits) {
    const at = place % tokens.length;
    const kind = (token: string) => (/^\d/.test(token) ? 'number' : /^\w/.test(token) ? 'word' : 'mark');
    const alike = [...tokens, '0', '1', '33'].filter((token) => kind(token) === kind(tokens[at]));
    tokens.splice(
      at,
      1,
      ...(how === 0 ? [] : how === 1 ? [tokens[at], tokens[at]] : [alike[other % alike.length]]),
    );
  }
  return tokens.join(' ');
}

test('a mangled specification gives output or an error with a place, and never a crash', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(9)), { minLength: 1, maxLength: 2 });
  const outcomes = new Set<string>();
  for (const [{ path, text }, changes] of fc.sample(fc.tuple(fc.constantFrom(...SOURCES), edits), {
    numRuns: Number(process.env.MUTATIONS ?? 4000),
    seed: 9,
    unbiased: true,
  })) {
    const source = { path, text: mutated(text, changes) };
    const { output, diagnostics } = await compile(source, diskHost, { verify: true }).catch((error) =>
      expect.fail(`${error.stack}\n${source.text}`),
    );
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors.length > 0, source.text).toBe(output === null);
    for (const diagnostic of diagnostics) expect(renderDiagnostic(diagnostic)).toMatch(/^.+:\d+:\d+: /);
    outcomes.add(errors[0]?.code ?? 'built');
  }
  expect(outcomes.size).toBeGreaterThan(25);
});
