import { describe } from 'vitest';
import { itCatches, itProves } from './prover.js';

describe("a flow's interfaces, around a network that reorders", () => {
  const harness = { top: 'prove_interfaces' };

  itProves(harness, [{}, { N: 3 }, { BITS: 2 }, { PORTS: 2 }]);
  itCatches(harness, [
    {
      what: 'one credit too many',
      module: 'weft_flit_credits',
      from: "BITS'(SLOTS);",
      to: "BITS'(SLOTS + 1);",
      parameters: {},
      raises: ['number_reused'],
    },
    {
      what: 'a credit lost while others are handed over',
      module: 'weft_flit_counter',
      from: "BITS'(i_event)",
      to: "BITS'(i_event && !i_drain)",
      parameters: {},
      raises: ['slots_lost'],
    },
    {
      what: 'flits handed on as they arrive',
      module: 'weft_flit_reorder',
      from: 'present_q[next_q]',
      to: 'present_q != 0',
      parameters: {},
      raises: ['wrong_beat'],
    },
    {
      what: 'a flit count that does not wrap',
      module: 'weft_flit_serializer',
      from: "last ? '0 :",
      to: '',
      parameters: { N: 3 },
      raises: ['wrong_beat'],
    },
    {
      what: 'a last flit that does not wait',
      module: 'weft_flit_deserializer',
      from: '!last || o_ready',
      to: "1'b1",
      parameters: {},
      raises: ['unstable'],
    },
  ]);
});
