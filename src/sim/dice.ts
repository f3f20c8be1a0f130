const MASK = (1n << 64n) - 1n;

/** Seeded random numbers (SplitMix64). */
export class Dice {
  private state: bigint;

  constructor(seed: number) {
    this.state = BigInt(seed);
  }

  word(): bigint {
    let mixed = (this.state = (this.state + 0x9e3779b97f4a7c15n) & MASK);
    mixed = ((mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n) & MASK;
    mixed = ((mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn) & MASK;
    return mixed ^ (mixed >> 31n);
  }

  below(bound: number): number {
    return Number(this.word() % BigInt(bound));
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, key: this.below(2 ** 40) }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  }
}
