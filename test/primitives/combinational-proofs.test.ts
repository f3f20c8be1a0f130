import { describe } from 'vitest';
import { itCatches, itProves } from './prover.js';

interface Row {
  care: number;
  match: number;
  value: number;
}

function packed(width: number, fields: number[]): string {
  const bits = fields.map((field) => field.toString(2).padStart(width, '0')).reverse();
  return `${width * fields.length}'b${bits.join('')}`;
}

function converter(IN: number, OUT: number, rows: Row[]) {
  const truth = Array.from({ length: 2 ** IN }, (_, code) =>
    rows.filter(({ care, match }) => (code & care) === match).reduce((all, { value }) => all | value, 0),
  );
  const words = rows.map(({ care, match, value }) => (care << (IN + OUT)) | (match << OUT) | value);
  return { IN, OUT, N: rows.length, ROWS: packed(2 * IN + OUT, words), TRUTH: packed(OUT, truth) };
}

/** Rows that follow no pattern, so that some overlap and some codes have none. */
function scattered(IN: number, OUT: number, N: number) {
  return converter(
    IN,
    OUT,
    Array.from({ length: N }, (_, at) => {
      const care = ((at * 37 + 11) | (at * 53 + 6)) % 2 ** IN;
      return { care, match: (at * 29 + 3) & care, value: (at * 13 + 1) % 2 ** OUT };
    }),
  );
}

describe('weft_mux', () => {
  const harness = { top: 'prove_mux' };

  itProves(harness, [
    ...[2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 33, 65].map((N) => ({ N })),
    { N: 5, W: 1 },
    { N: 11, W: 7 },
  ]);
  itCatches(harness, [
    {
      what: 'the wrong select bit in a stage of three',
      module: 'weft_mux',
      from: 'i_select[LOW+1] ? ways[2*W+:W]',
      to: 'i_select[LOW] ? ways[2*W+:W]',
      parameters: { N: 7 },
      raises: ['wrong_word'],
    },
  ]);
});

describe('weft_round_robin', () => {
  const harness = { top: 'prove_round_robin' };

  itProves(
    harness,
    [2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 33].map((N) => ({ N })),
  );
  itCatches(harness, [
    {
      what: 'a turn that does not wrap at an odd size',
      module: 'weft_round_robin',
      from: "i_request[at%N] : 1'b0",
      to: 'i_request[at%N] : i_request[0]',
      parameters: { N: 3 },
      raises: ['out_of_turn'],
    },
    {
      what: 'a requester that is passed over',
      module: 'weft_round_robin',
      from: 'low_later || high_any',
      to: 'high_any',
      parameters: { N: 4 },
      raises: ['out_of_turn'],
    },
  ]);
});

describe('weft_exclusive_merge', () => {
  const harness = { top: 'prove_exclusive_merge' };

  itProves(harness, [{ N: 1 }, ...[2, 3, 4, 5, 8, 17, 33].flatMap((N) => [{ N }, { N, ENCODED: true }])]);
  itCatches(harness, [
    {
      what: 'an idle input that leaks',
      module: 'weft_exclusive_merge',
      from: '{TERM{selects[i]}}',
      to: '{TERM{selects[i] || i == 1}}',
      parameters: { N: 3 },
      raises: ['wrong_word'],
    },
    {
      what: 'inputs numbered from one',
      module: 'weft_exclusive_merge',
      from: "TERM'(i)",
      to: "TERM'(i + 1)",
      parameters: { N: 4, ENCODED: true },
      raises: ['wrong_word'],
    },
    {
      what: 'an input that is never valid',
      module: 'weft_exclusive_merge',
      from: "i_valid != '0",
      to: 'i_valid > 1',
      parameters: { N: 2 },
      raises: ['wrong_valid'],
    },
  ]);
});

describe('weft_converter', () => {
  const harness = { top: 'prove_converter' };
  const overlapping = converter(2, 3, [
    { care: 0b01, match: 0b01, value: 0b011 },
    { care: 0b10, match: 0b10, value: 0b110 },
  ]);

  itProves(harness, [
    scattered(1, 1, 1),
    scattered(3, 5, 2),
    scattered(5, 3, 7),
    scattered(6, 9, 17),
    overlapping,
  ]);
  itCatches(harness, [
    {
      what: 'a row that hides an earlier one',
      module: 'weft_converter',
      from: 'look_up | ',
      to: 'look_up ^ ',
      parameters: { ...overlapping },
      raises: ['wrong_code'],
    },
    {
      what: 'a care mask that is ignored',
      module: 'weft_converter',
      from: '(code & ROWS[i*ROW+OUT+IN+:IN])',
      to: 'code',
      parameters: { ...overlapping },
      raises: ['wrong_code'],
    },
  ]);
});
