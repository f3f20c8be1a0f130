import { describe } from 'vitest';
import { itCatches, itProves } from './prover.js';

describe('weft_split', () => {
  const harness = { top: 'prove_split' };

  itProves(harness, [
    ...[1, 2, 3, 5, 8, 33].flatMap((N) => [{ N }, { N, TRACKED: `${N}'b0` }]),
    // Multicast with some done bits left out: beside unicast outputs, and on the only output that stalls.
    { N: 5, TRACKED: "5'b01101" },
    { N: 3, TRACKED: "3'b110", STALLING: "3'b001" },
    { N: 3, TRACKED: "3'b0", STALLING: "3'b0" },
  ]);
  itCatches(harness, [
    {
      what: 'a lost done bit',
      module: 'weft_split',
      from: 'done_q <= ~waiting',
      to: 'done_q <= o_valid & o_ready',
      parameters: { N: 3 },
      raises: ['extra_beat'],
    },
    {
      what: 'done bits that outlive their beat',
      module: 'weft_split',
      from: 'rst || i_ready',
      to: 'rst',
      parameters: { N: 2 },
      raises: ['not_offered'],
    },
    {
      what: 'done bits that outlive reset',
      module: 'weft_split',
      from: 'rst || i_ready',
      to: 'i_ready',
      parameters: { N: 2 },
      raises: ['not_offered'],
    },
    {
      what: 'a done bit for an output that stalled',
      module: 'weft_split',
      from: 'done_q <= ~waiting',
      to: 'done_q <= o_valid',
      parameters: { N: 2 },
      raises: ['unstable'],
    },
    {
      what: 'a wrong mask',
      module: 'weft_split',
      from: '& i_mask &',
      to: "& (i_mask | N'(1)) &",
      parameters: { N: 3 },
      raises: ['extra_beat'],
    },
    {
      what: 'a hang on an empty mask',
      module: 'weft_split',
      from: "waiting == '0",
      to: "waiting == '0 && i_mask != '0",
      parameters: { N: 1 },
      raises: ['wrong_ready'],
    },
  ]);
});
