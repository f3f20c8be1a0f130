// Makes a failing system small: first its sketch, with fast-check, and then its text, line by line.
import fc from 'fast-check';
import { drawing, type RandomSystem, randomSystem, systemAt } from './generator.js';
import type { Check, Fault, Judge } from './judge.js';

/** The specification, headed by how it fails, as a file for test/random/cases/. */
function caseText({ text, target, traffic, script }: RandomSystem, fault: Fault) {
  const symptom = fault.text.split('\n').filter((line) => !/^\s+at /.test(line));
  const heading = [...symptom.slice(0, 12), `with ${JSON.stringify({ target, traffic, script })}`];
  return `${heading.map((line) => `// ${line}\n`).join('')}${text}`;
}

/** The system with one part of its text less. If it has a script, which needs all the links, with one phase less. */
function smaller(drawn: RandomSystem): RandomSystem[] {
  const { text, script } = drawn;
  if (!script) return reductions(text).map((less) => ({ ...drawn, text: less }));
  return script.length > 1 ? script.map((_, at) => ({ ...drawn, script: script.toSpliced(at, 1) })) : [];
}

/** The text with one statement, block, clause or signal less, last first. */
function reductions(text: string) {
  const parts =
    /^( *)\S.*\{\n(?:\1 .*\n)*\1\}\n|^.*[;}]\n| with [^;{]*[^;{ ]| (?:sop|eop|address|data)\b[^;{}\n]*;| low\b|, (?:rate|burst|deadline|priority|registers|min_registers|fifo|width|seed) = [\d/]+/gm;
  const found = [];
  for (let match = parts.exec(text); match; match = parts.exec(text)) {
    found.push(text.slice(0, match.index) + text.slice(match.index + match[0].length));
    parts.lastIndex = match.index + 1;
  }
  return found.reverse();
}

export async function shrink(
  judge: Judge,
  seed: number,
  index: number,
  fault: Fault,
  milliseconds: number,
  family = randomSystem,
) {
  const deadline = Date.now() + milliseconds;
  const checks = (['yosys', 'lint', 'simulation'] as Check[]).filter((check) => fault.kind.startsWith(check));
  let smallest = { drawn: systemAt(seed, index, family), fault };
  const passing = new Set<string>();

  async function failsAlike(drawn: RandomSystem) {
    const key = JSON.stringify(drawn);
    if (key === JSON.stringify(smallest.drawn)) return true;
    if (passing.has(key) || Date.now() > deadline) return false;
    const found = (await judge(drawn, checks)).fault;
    if (found?.kind === fault.kind) smallest = { drawn, fault: found };
    else passing.add(key);
    return !passing.has(key);
  }

  const property = fc.asyncProperty(
    family,
    async (drawn) => Date.now() > deadline - milliseconds * 0.7 || !(await failsAlike(drawn)),
  );
  await fc.check(property, { ...drawing(seed, index), interruptAfterTimeLimit: milliseconds * 0.3 });
  for (let before: RandomSystem; before !== smallest.drawn;) {
    before = smallest.drawn;
    for (let at = 0, options = smaller(before); at < options.length && Date.now() < deadline;) {
      if (await failsAlike(options[at])) options = smaller(smallest.drawn);
      else at++;
    }
  }
  return caseText(smallest.drawn, smallest.fault);
}
