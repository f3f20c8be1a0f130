import { describe } from 'vitest';
import { itCatches, itProves } from './prover.js';

describe('weft_elastic_buffer', () => {
  const harness = { top: 'prove_queue' };

  itProves(
    harness,
    [1, 3, 8].map((W) => ({ ELASTIC: true, W })),
  );
  itCatches(harness, [
    {
      what: 'a spare entry that is overwritten',
      module: 'weft_elastic_buffer',
      from: 'if (i_ready) spare_q',
      to: 'spare_q',
      parameters: { ELASTIC: true },
      raises: ['wrong_beat'],
    },
    {
      what: 'an output that moves under a stall',
      module: 'weft_elastic_buffer',
      from: 'if (output_free) o_data',
      to: 'o_data',
      parameters: { ELASTIC: true },
      raises: ['unstable'],
    },
    {
      what: 'a spare beat that is forgotten',
      module: 'weft_elastic_buffer',
      from: 'i_valid || !i_ready',
      to: 'i_valid',
      parameters: { ELASTIC: true },
      raises: ['wrong_valid', 'wrong_ready'],
    },
  ]);
});

describe('weft_fifo', () => {
  const harness = { top: 'prove_queue' };

  itProves(harness, [
    { DEPTH: 2, W: 3 },
    { DEPTH: 3, W: 2 },
    ...[4, 5, 7, 8].map((DEPTH) => ({ DEPTH, W: 1 })),
  ]);
  itCatches(harness, [
    {
      what: 'pointers that do not wrap at an odd depth',
      module: 'weft_fifo',
      from: 'DEPTH != 2 ** BITS &&',
      to: "1'b0 &&",
      parameters: { DEPTH: 3 },
      raises: ['wrong_ready', 'wrong_beat'],
    },
    {
      what: 'a write into a full FIFO',
      module: 'weft_fifo',
      from: 'if (push) words_q',
      to: 'if (i_valid) words_q',
      parameters: { DEPTH: 3 },
      raises: ['unstable'],
    },
    {
      what: 'a beat that outlives reset',
      module: 'weft_fifo',
      from: "o_valid <= 1'b0;",
      to: '',
      parameters: { DEPTH: 2 },
      raises: ['wrong_valid'],
    },
  ]);
});

describe('weft_delay and weft_register', () => {
  const harness = { top: 'prove_pipeline' };

  itProves(
    harness,
    [true, false].flatMap((STALLS) => [
      ...[1, 2, 3, 7].map((N) => ({ STALLS, N })),
      ...[3, 4, 5, 6].map((N) => ({ STALLS, N, RAM: true })),
    ]),
  );
  itCatches(harness, [
    {
      what: 'a RAM that moves on under a stall',
      module: 'weft_shift',
      from: 'else if (i_enable) oldest_q',
      to: 'else oldest_q',
      parameters: { N: 4, RAM: true },
      raises: ['wrong_beat'],
    },
    {
      what: 'a stall that is ignored',
      module: 'weft_delay',
      from: '!o_valid || o_ready',
      to: "1'b1",
      parameters: { N: 2 },
      raises: ['unstable'],
    },
    {
      what: 'a valid that waits for ready',
      module: 'weft_delay',
      from: '!o_valid || o_ready',
      to: 'o_ready',
      parameters: { N: 2 },
      raises: ['wrong_ready', 'wrong_valid'],
    },
    {
      what: 'a missing register',
      module: 'weft_register',
      from: '.N(N), .CLEARED',
      to: '.N(N - 1), .CLEARED',
      parameters: { N: 3, STALLS: false },
      raises: ['wrong_valid'],
    },
    {
      what: 'beats that outlive reset',
      module: 'weft_register',
      from: ".CLEARED(1'b1)",
      to: ".CLEARED(1'b0)",
      parameters: { N: 2, STALLS: false },
      raises: ['stale_beat'],
    },
  ]);
});

describe('weft_shift', () => {
  const harness = { top: 'prove_shift' };

  itProves(harness, [
    ...[1, 2, 5, 17].flatMap((N) => [{ N }, { N, CLEARED: true }]),
    ...[3, 4, 9, 10, 17].map((N) => ({ N, W: 1, RAM: true })),
  ]);
  itCatches(harness, [
    {
      what: 'a RAM that wraps late',
      module: 'weft_shift',
      from: "BITS'(N - 2)",
      to: "BITS'(N - 1)",
      parameters: { N: 4, RAM: true },
      raises: ['wrong_word'],
    },
    {
      what: 'a reset that needs the enable',
      module: 'weft_shift',
      from: 'CLEARED && rst',
      to: 'CLEARED && rst && i_enable',
      parameters: { N: 2, CLEARED: true },
      raises: ['not_cleared'],
    },
  ]);
});

describe('weft_packet_start', () => {
  const harness = { top: 'prove_packet_start' };

  itProves(harness, [{}]);
  itCatches(harness, [
    {
      what: 'an end of packet that counts before it is taken',
      module: 'weft_packet_start',
      from: 'else if (i_taken)',
      to: 'else',
      parameters: {},
      raises: ['wrong_start'],
    },
  ]);
});
