// Values in generated RTL. They are resolved only when printed, so a reader can be built before its driver.
import { allOnes } from '../support/bits.js';
import { sum } from '../support/collections.js';

export interface Net {
  name: string;
  width: number;
}

export type Piece = { width: number } & ({ net: Net; offset: number; inverted: boolean } | { value: bigint });

/** A vector, as pieces from the least significant up. */
export interface Bits {
  width: number;
  pieces(): Piece[];
}

/** Text with values in it. */
export type Expression = (string | Bits)[];

export function bitsOf(net: Net): Bits {
  const pieces = [{ net, offset: 0, width: net.width, inverted: false }];
  return { width: net.width, pieces: () => pieces };
}

export function constant(width: number, value: bigint): Bits {
  return { width, pieces: () => (width > 0 ? [{ width, value }] : []) };
}

export const ZERO = constant(1, 0n);
export const ONE = constant(1, 1n);

export function deferred(width: number, resolve: () => Bits): Bits {
  let pieces: Piece[] | undefined;
  return { width, pieces: () => (pieces ??= resolve().pieces()) };
}

/** The first part is the least significant. */
export function joined(parts: Bits[]): Bits {
  let pieces: Piece[] | undefined;
  const collect = (): Piece[] => {
    const all: Piece[] = [];
    for (const part of parts) for (const piece of part.pieces()) all.push(piece);
    return all;
  };
  return { width: sum(parts, (part) => part.width), pieces: () => (pieces ??= collect()) };
}

export function slice(bits: Bits, offset: number, width = 1): Bits {
  if (offset === 0 && width === bits.width) return bits;
  const pieces = (): Piece[] => {
    const kept: Piece[] = [];
    let start = 0;
    for (const piece of bits.pieces()) {
      const from = Math.max(offset - start, 0);
      const length = Math.min(offset + width - start, piece.width) - from;
      start += piece.width;
      if (length <= 0) continue;
      if ('net' in piece)
        kept.push({ net: piece.net, offset: piece.offset + from, width: length, inverted: piece.inverted });
      else kept.push({ width: length, value: (piece.value >> BigInt(from)) & allOnes(length) });
    }
    return kept;
  };
  return { width, pieces };
}

/** Cut down or padded with zeros. */
export function resized(bits: Bits, width: number): Bits {
  return width <= bits.width ? slice(bits, 0, width) : joined([bits, constant(width - bits.width, 0n)]);
}

export function inverted(bits: Bits, invert = true): Bits {
  if (!invert) return bits;
  const flip = (piece: Piece): Piece =>
    'net' in piece
      ? { ...piece, inverted: !piece.inverted }
      : { ...piece, value: piece.value ^ allOnes(piece.width) };
  return { width: bits.width, pieces: () => bits.pieces().map(flip) };
}

export function sv(
  texts: TemplateStringsArray,
  ...values: (string | number | Bits | Expression)[]
): Expression {
  return texts.flatMap((text, at) => {
    const value = values[at] ?? [];
    return [text, ...(Array.isArray(value) ? value : [typeof value === 'number' ? String(value) : value])];
  });
}

export function separated(parts: Expression[], separator: string): Expression {
  return parts.flatMap((part, at) => (at === 0 ? part : [separator, ...part]));
}

/** Joins the neighbouring pieces that continue each other. */
export function coalesced(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    const width = (last?.width ?? 0) + piece.width;
    if (last && 'value' in last && 'value' in piece) {
      result[result.length - 1] = { width, value: last.value | (piece.value << BigInt(last.width)) };
    } else if (
      last &&
      'net' in last &&
      'net' in piece &&
      last.net === piece.net &&
      last.inverted === piece.inverted &&
      last.offset + last.width === piece.offset
    ) {
      result[result.length - 1] = { ...last, width };
    } else {
      result.push(piece);
    }
  }
  return result;
}
