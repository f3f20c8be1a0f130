// The truth tables of converters and of splits' masks.
import type { AddressRange } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import { allOnes } from '../support/bits.js';
import { must, range } from '../support/collections.js';
import type { Code, Node, Row, Table } from './netlist.js';
import { flowsOn, inputOf } from './queries.js';

const POWERS: bigint[] = [];

function bitOf(value: bigint, bit: number): 0 | 1 {
  return value & (POWERS[bit] ??= 1n << BigInt(bit)) ? 1 : 0;
}

export function pickBits(value: bigint, bits: number[]): bigint {
  return bits.reduce((picked, bit, at) => picked | (BigInt(bitOf(value, bit)) << BigInt(at)), 0n);
}

/** A minimal set of input bits that still tells apart the inputs whose outputs differ. */
export function decidingBits<T>(width: number, entries: [bigint, T][]): number[] {
  let kept = allOnes(width);
  for (const bit of range(width).reverse()) {
    const trial = kept & ~(1n << BigInt(bit));
    const outputs = new Map<bigint, T>();
    const decides = entries.every(([input, output]) => {
      const seen = outputs.get(input & trial);
      if (seen === undefined) outputs.set(input & trial, output);
      return seen === undefined || seen === output;
    });
    if (decides) kept = trial;
  }
  return range(width).filter((bit) => bitOf(kept, bit));
}

function wiresFor(entries: [bigint, bigint][], inputBits: number[], outputWidth: number): Table['wires'] {
  const [sampleIn, sampleOut] = must(entries[0]);
  const wires: NonNullable<Table['wires']> = [];
  for (const out of range(outputWidth)) {
    const fixed = bitOf(sampleOut, out);
    const follows = (bit: number): boolean =>
      entries.every(
        ([input, output]) => (bitOf(input, bit) ^ bitOf(sampleIn, bit)) === (bitOf(output, out) ^ fixed),
      );
    if (entries.every(([, output]) => bitOf(output, out) === fixed)) {
      wires.push(fixed);
      continue;
    }
    const bit = inputBits.find(follows);
    if (bit === undefined) return null;
    wires.push({ bit, inverted: bitOf(sampleIn, bit) !== fixed });
  }
  return wires;
}

/** The table that gives each of these transmissions its value, whatever code it arrives in. */
export function tableFor(code: Code | null, outputs: Map<Transmission, bigint>, outputWidth: number): Table {
  const entries = new Map<bigint, bigint>();
  if (code?.open) for (const unknown of range(2 ** code.width)) entries.set(BigInt(unknown), 0n);
  for (const [transmission, output] of outputs)
    for (const input of code?.values.get(transmission) ?? [0n]) entries.set(input, output);
  const inputBits = decidingBits(code?.width ?? 0, [...entries]);
  const reduced = new Map([...entries].map(([input, value]) => [pickBits(input, inputBits), value]));
  const care = allOnes(inputBits.length);
  const rows = [...reduced].flatMap(([match, value]) => (value === 0n ? [] : [{ care, match, value }]));
  return { inputBits, outputWidth, rows, wires: wiresFor([...entries], inputBits, outputWidth) };
}

/** Covers a range with aligned blocks, each of which is one row. */
export function rowsCovering({ first, last }: AddressRange, width: number, value: bigint): Row[] {
  const rows: Row[] = [];
  for (let match = first; match <= last;) {
    let size = match === 0n ? 1n << BigInt(width) : match & -match;
    while (match + size - 1n > last) size >>= 1n;
    rows.push({ care: allOnes(width) & ~(size - 1n), match, value });
    match += size;
  }
  return rows;
}

/** Whether a table just decodes a number into one bit of a mask. */
export function isOneHot({ rows, inputBits, outputWidth }: Table): boolean {
  return (
    rows.length === outputWidth &&
    inputBits.length > 0 &&
    rows.every(({ match, value }) => match < outputWidth && value === 1n << match)
  );
}

/** For each transmission that enters a split, the outputs that it takes. */
export function splitMasks(split: Node): Map<Transmission, bigint> {
  const masks = new Map<Transmission, bigint>();
  split.outputs.forEach((output, at) => {
    for (const transmission of flowsOn(output).keys())
      masks.set(transmission, (masks.get(transmission) ?? 0n) | (1n << BigInt(at)));
  });
  return masks;
}

export function maskTable(split: Node): Table {
  return tableFor(inputOf(split).code, splitMasks(split), split.outputs.length);
}
