import { describe } from 'vitest';
import { itCatches, itProves } from './prover.js';

function shares(...packets: number[]) {
  const digits = packets.map((count) => count.toString(16).padStart(2, '0')).reverse();
  return { N: packets.length, SHARES: `${8 * packets.length}'h${digits.join('')}` };
}

describe('weft_merge', () => {
  const harness = { top: 'prove_merge' };
  const modes = [{}, { REGISTERED_GRANT: true }, { FIXED_PRIORITY: true }];

  itProves(harness, [
    ...modes.flatMap((mode) => [
      ...[2, 3, 4, 5, 8].map((N) => ({ N, ...mode })),
      ...[2, 3, 7].map((N) => ({ N, ...mode, PACKETS: false })),
    ]),
    ...modes.map((mode) => ({ N: 13, ...mode })),
    shares(1, 2),
    shares(3, 1, 2),
    shares(2, 2, 2, 2),
    shares(1, 4, 1, 3, 2),
    shares(17, 1),
    { ...shares(2, 3, 1), PACKETS: false },
    { ...shares(1, 3, 2), FIXED_PRIORITY: true },
  ]);
  itCatches(harness, [
    {
      what: 'a grant that moves under a stall',
      module: 'weft_merge',
      from: 'held_q <= !packet_ends',
      to: 'held_q <= PACKETS && !o_eop',
      parameters: { N: 2, PACKETS: false },
      raises: ['unstable'],
    },
    {
      what: 'a grant that moves within a packet',
      module: 'weft_merge',
      from: 'o_ready && (o_eop || !PACKETS)',
      to: 'o_ready',
      parameters: { N: 3 },
      raises: ['interleaved'],
    },
    {
      what: 'a registered grant that leaves in a gap of its packet',
      module: 'weft_merge',
      from: '!(PACKETS && held_q)',
      to: "1'b1",
      parameters: { N: 3, REGISTERED_GRANT: true },
      raises: ['interleaved'],
    },
    {
      what: 'a beat invented in a gap of a packet',
      module: 'weft_merge',
      from: 'PACKETS && held_q ? owner_valid : ',
      to: '',
      parameters: { N: 2 },
      raises: ['wrong_beat'],
    },
    {
      what: 'a ready for the losers too',
      module: 'weft_merge',
      from: "o_ready && grant == BITS'(i)",
      to: 'o_ready',
      parameters: { N: 2 },
      raises: ['wrong_transfer'],
    },
    {
      what: 'a valid that waits for ready',
      module: 'weft_merge',
      from: 'assign o_valid = owner_valid',
      to: 'assign o_valid = owner_valid && o_ready',
      parameters: { N: 2, REGISTERED_GRANT: true },
      raises: ['idle'],
    },
    {
      what: 'an idle cycle between the packets of a registered grant',
      module: 'weft_merge',
      from: 'o_valid ? packet_ends',
      to: "o_valid ? 1'b0",
      parameters: { N: 2, REGISTERED_GRANT: true },
      raises: ['idle', 'starved'],
    },
    {
      what: 'a turn that counts up and ignores who was served',
      module: 'weft_merge',
      from: 'else owner_q <= grant',
      to: 'else owner_q <= o_valid && !packet_ends ? grant : owner_q + 1',
      parameters: { N: 4 },
      raises: ['out_of_turn', 'starved'],
    },
    {
      what: 'a priority that rotates',
      module: 'weft_merge',
      from: "FIXED_PRIORITY ? BITS'(N - 1) : owner_q",
      to: 'owner_q',
      parameters: { N: 3, FIXED_PRIORITY: true },
      raises: ['out_of_turn', 'starved'],
    },
    {
      what: 'shares that override priority',
      module: 'weft_merge',
      from: 'FIXED_PRIORITY || SHARES',
      to: 'SHARES',
      parameters: { ...shares(1, 3), FIXED_PRIORITY: true },
      raises: ['out_of_turn'],
    },
    {
      what: 'a share that is one too long',
      module: 'weft_merge',
      from: "(turn_goes_on ? packets_left_q : share) - 8'd1",
      to: "turn_goes_on ? packets_left_q - 8'd1 : share",
      parameters: { ...shares(2, 1) },
      raises: ['out_of_turn', 'starved'],
    },
    {
      what: 'a packet that outlives reset',
      module: 'weft_merge',
      from: "if (rst) held_q <= 1'b0;\n    else if",
      to: 'if',
      parameters: { N: 2 },
      raises: ['idle'],
    },
  ]);
});
