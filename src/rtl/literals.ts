import { bitLength } from '../support/bits.js';
import { range } from '../support/collections.js';
import { toNumber } from '../syntax/fraction.js';
import type { Literal } from '../syntax/tree.js';

/** In bits. Icarus reads no token of more than about 16,000 characters. */
const WIDEST_TOKEN = 8192;

export function binaryLiteral(width: number, value: bigint): string {
  if (width > WIDEST_TOKEN) return sizedLiteral(width, value);
  return `${width}'b${value.toString(2).padStart(width, '0')}`;
}

export function sizedLiteral(width: number, value: bigint): string {
  if (width === 1) return binaryLiteral(1, value);
  if (width > WIDEST_TOKEN && bitLength(value) > WIDEST_TOKEN) {
    const parts = range(Math.ceil(width / WIDEST_TOKEN)).map((at) => {
      const bits = Math.min(WIDEST_TOKEN, width - at * WIDEST_TOKEN);
      return sizedLiteral(bits, BigInt.asUintN(bits, value >> BigInt(at * WIDEST_TOKEN)));
    });
    return `{${parts.reverse().join(', ')}}`;
  }
  return value < 1000n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`;
}

export function stringLiteral(text: string): string {
  const escaped = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    if (character === '"' || character === '\\') return `\\${character}`;
    return byte >= 32 && byte < 127 && character !== '`'
      ? character
      : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

/** A parameter's value. An integer outside 32 signed bits needs a size, or tools would cut it short. */
export function parameterLiteral(value: Literal): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value === 'object' && 'verilog' in value) return value.verilog;
  if (typeof value === 'object') return String(toNumber(value)).replace(/^-?\d+$/, '$&.0');
  if (bitLength(value) < 32) return String(value);
  return value < 0n ? `-${bitLength(value) + 1}'sd${-value}` : `${bitLength(value)}'h${value.toString(16)}`;
}
