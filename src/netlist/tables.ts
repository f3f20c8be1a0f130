// The truth tables of converters and of splits' masks.
import type { AddressRange } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import { allOnes } from '../support/bits.js';
import { getOrCreate, must, range } from '../support/collections.js';
import type { Code, Node, Row, Table } from './netlist.js';
import { inputOf } from './queries.js';

/** A table with no more inputs than this is one LUT for each output on most devices, however its rows are written. */
const WIDEST_LUT = 6;

const POWERS: bigint[] = [];

function powerOf(bit: number): bigint {
  return (POWERS[bit] ??= 1n << BigInt(bit));
}

function bitOf(value: bigint, bit: number): 0 | 1 {
  return value & powerOf(bit) ? 1 : 0;
}

export function pickBits(value: bigint, bits: number[]): bigint {
  return bits.reduce((picked, bit, at) => (bitOf(value, bit) ? picked | powerOf(at) : picked), 0n);
}

/** A minimal set of input bits that still tells apart the inputs whose outputs differ. */
export function decidingBits<T>(width: number, entries: [bigint, T][]): number[] {
  // Numbers are much faster as keys, and all but the widest codes fit in one.
  const numbers = width <= 30 ? entries.map((entry) => Number(entry[0])) : null;
  let kept = allOnes(width);
  for (let bit = width - 1; bit >= 0; bit--) {
    const trial = kept & ~(1n << BigInt(bit));
    const mask = Number(trial);
    const outputs = new Map<number | bigint, T>();
    const decides = entries.every((entry, at) => {
      const input = numbers ? must(numbers[at]) & mask : entry[0] & trial;
      const seen = outputs.get(input);
      if (seen === undefined) outputs.set(input, entry[1]);
      return seen === undefined || seen === entry[1];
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

/** Rows for the entries that are not 0, each grown as far as it can be without taking in an entry with another value. */
function widestRows(entries: Row[], width: number): Row[] {
  const values = new Map(entries.map(({ match, value }) => [match, value]));
  /** Whether all entries that a row would cover have its value. Few inputs are looked up, and many are searched. */
  const isPure = ({ care, match, value }: Row, freeBits: number): boolean => {
    if (2 ** freeBits > entries.length)
      return entries.every((other) => other.value === value || (other.match & care) !== match);
    const free = allOnes(width) & ~care;
    for (let part = free; ; part = (part - 1n) & free) {
      if ((values.get(match | part) ?? value) !== value) return false;
      if (part === 0n) return true;
    }
  };
  const rows: Row[] = [];
  const matchesByCare = new Map<bigint, Set<bigint>>();
  for (const entry of entries) {
    if (entry.value === 0n || [...matchesByCare].some(([care, matches]) => matches.has(entry.match & care)))
      continue;
    let [row, freeBits] = [entry, 0];
    for (const bit of range(width)) {
      const care = row.care & ~powerOf(bit);
      const wider = { care, match: entry.match & care, value: entry.value };
      if (isPure(wider, freeBits + 1)) [row, freeBits] = [wider, freeBits + 1];
    }
    rows.push(row);
    getOrCreate(matchesByCare, row.care, () => new Set()).add(row.match);
  }
  return rows;
}

/** The table that gives each of these transmissions its value, whatever code it arrives in. */
export function tableFor(code: Code | null, outputs: Map<Transmission, bigint>, outputWidth: number): Table {
  const byInput = new Map<bigint, bigint>();
  if (code?.open)
    for (const unknown of range(code.open === 'zero' ? 1 : 2 ** code.width)) byInput.set(BigInt(unknown), 0n);
  outputs.forEach((output, transmission) =>
    (code?.values.get(transmission) ?? [0n]).forEach((input) => byInput.set(input, output)),
  );
  const entries = [...byInput];
  const inputBits = decidingBits(code?.width ?? 0, entries);
  const reduced = new Map<bigint, Row>();
  const care = allOnes(inputBits.length);
  byInput.forEach((value, input) => {
    const match = pickBits(input, inputBits);
    if (!reduced.has(match)) reduced.set(match, { care, match, value });
  });
  const listed = [...reduced.values()];
  const rows = listed.filter(({ value }) => value !== 0n);
  const table = { inputBits, outputWidth, rows, wires: wiresFor(entries, inputBits, outputWidth) };
  const staysListed = inputBits.length <= WIDEST_LUT || table.wires !== null || isOneHot(table);
  return staysListed ? table : { ...table, rows: widestRows(listed, inputBits.length) };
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
  const all = allOnes(inputBits.length);
  return (
    rows.length === outputWidth &&
    inputBits.length > 0 &&
    rows.every(({ care, match, value }) => care === all && match < outputWidth && value === 1n << match)
  );
}

/** For each transmission that enters a split, the outputs that it takes. */
export function splitMasks(split: Node): Map<Transmission, bigint> {
  const masks = new Map<Transmission, bigint>();
  split.outputs.forEach((output, at) => {
    const bit = powerOf(at);
    const add = ([transmission]: [Transmission, unknown]): unknown =>
      masks.set(transmission, (masks.get(transmission) ?? 0n) | bit);
    output.routes.forEach((route) => route.transmissions.forEach(add));
  });
  return masks;
}

export function maskTable(split: Node, masks = splitMasks(split)): Table {
  return tableFor(inputOf(split).code, masks, split.outputs.length);
}
