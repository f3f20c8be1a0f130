import { refuse } from '../diagnostics/diagnostic.js';
import { groupBy, must } from '../support/collections.js';
import type { Rule } from './rules.js';

/** Junker's QuickXplain: a set of rules that conflict, and no longer do when any one is dropped. */
export async function smallestConflict(
  rules: Rule[],
  feasible: (rules: Rule[]) => Promise<boolean>,
): Promise<Rule[]> {
  const narrow = async (kept: Rule[], grew: boolean, candidates: Rule[]): Promise<Rule[]> => {
    if (grew && !(await feasible(kept))) return [];
    if (candidates.length <= 1) return candidates;
    const half = candidates.length >> 1;
    const [first, second] = [candidates.slice(0, half), candidates.slice(half)];
    const fromSecond = await narrow([...kept, ...first], true, second);
    return [...(await narrow([...kept, ...fromSecond], fromSecond.length > 0, first)), ...fromSecond];
  };
  return narrow([], false, rules);
}

export function refuseConflict(conflict: Rule[]): never {
  const places = [...groupBy(conflict, (rule) => rule.span).values()].sort(
    (a, b) => must(a[0]).span.start - must(b[0]).span.start,
  );
  const first = must(places[0]?.[0]);
  if (conflict.length === 1) {
    return refuse('infeasible', first.span, 'no placement of registers can meet this', {
      hint: 'registers only add latency; the paths through modules and the FIFOs set the least, and links that share source and sink share their latency',
    });
  }
  return refuse(
    'infeasible',
    first.span,
    `no placement of registers can meet these ${conflict.length} demands together`,
    {
      hint: 'drop or loosen any one of them',
      notes: places.map((same) => ({
        span: must(same[0]).span,
        message: `this ${must(same[0]).demand}${same.length > 1 ? ` (${same.length} times)` : ''}`,
      })),
    },
  );
}
