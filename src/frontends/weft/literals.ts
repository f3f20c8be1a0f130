import { refuse } from '../../diagnostics/diagnostic.js';
import { checkLimit } from '../../diagnostics/limits.js';
import type { Span } from '../../diagnostics/source.js';
import { bitLength } from '../../support/bits.js';
import { fraction } from '../../syntax/fraction.js';
import type { Fraction } from '../../syntax/tree.js';

const RADIX_PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '"': '"', '\\': '\\' };

export function readNumeral(image: string, span: Span): bigint | Fraction {
  const text = image.replaceAll('_', '').toLowerCase();
  checkLimit('bits in an integer', text.length - 8, span);
  const decimal = /^(\d+)\.(\d+)$/.exec(text);
  if (decimal) {
    const [, whole = '', part = ''] = decimal;
    return fraction(BigInt(whole + part), 10n ** BigInt(part.length));
  }
  const [, size, radix, digits] = /^(\d*)'([bodh])(\w+)$/.exec(text) ?? [];
  const plain = radix ? `${RADIX_PREFIXES[radix]}${digits}` : text;
  if (!/^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/.test(plain)) {
    refuse('syntax', span, `\`${image}\` is not a number`, {
      hint: "numbers look like 42, 1_000, 0xff, 0b101, 8'hff or 0.25",
    });
  }
  const value = BigInt(plain);
  checkLimit('bits in an integer', bitLength(value), span);
  if (size && (bitLength(value) > Number(size) || Number(size) === 0)) {
    refuse('bad-value', span, `${value} does not fit in ${size} bits`);
  }
  return value;
}

export function readString(image: string, span: Span): string {
  return image.slice(1, -1).replace(
    /\\(.)/g,
    (escape, letter: string) =>
      ESCAPES[letter] ??
      refuse('syntax', span, `\`${escape}\` is not an escape`, {
        hint: 'the escapes are \\n, \\t, \\" and \\\\; in a path, use /',
      }),
  );
}
