import { leastBy, must, range, unique } from '../support/collections.js';
import { listed, quoted } from '../support/text.js';

/** Edit distance, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = range(b.length + 1);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? twoBack[j - 2] : undefined;
      const replaced = must(previous[j - 1]) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(must(previous[j]) + 1, must(row[j - 1]) + 1, replaced, (swapped ?? Infinity) + 1));
    }
    [twoBack, previous] = [previous, row];
  }
  return must(previous[b.length]);
}

/** A hint for a name that was not found: the nearest of the known ones, or else a list of them. */
export function suggest(name: string, known: Iterable<string>): string | undefined {
  const names = unique(known);
  const tolerance = Math.min(3, Math.max(1, Math.floor(name.length / 3)));
  const edits = (other: string): number =>
    Math.abs(other.length - name.length) > tolerance
      ? Infinity
      : distance(name.toLowerCase(), other.toLowerCase());
  const nearest = leastBy(names, edits);
  if (nearest === undefined) return undefined;
  if (edits(nearest) <= tolerance) return `did you mean ${quoted(nearest)}?`;
  return `known here: ${listed(names.map(quoted), 12)}`;
}
