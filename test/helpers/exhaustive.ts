/** Every list of numbers in which each is below its bound. */
export function* assignments(bounds: number[]): Generator<number[]> {
  if (bounds.length === 0) return yield [];
  for (const rest of assignments(bounds.slice(1)))
    for (let value = 0; value < bounds[0]; value++) yield [value, ...rest];
}

/** Every way to cut a list into sets. */
export function* partitions<T>([first, ...rest]: T[]): Generator<T[][]> {
  if (first === undefined) return yield [];
  for (const sets of partitions(rest)) {
    yield [[first], ...sets];
    for (const at of sets.keys()) yield sets.with(at, [first, ...sets[at]]);
  }
}
