export function bitLength(value: bigint): number {
  return value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;
}

/** The bits that number `count` things. */
export function clog2(count: number | bigint): number {
  return count <= 1 ? 0 : bitLength(BigInt(count) - 1n);
}

export function allOnes(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

export function compareBigints(a: bigint, b: bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}
