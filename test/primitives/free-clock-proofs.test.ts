import { describe } from 'vitest';
import { itCatches, itHoldsFor, itProves } from './prover.js';

describe('weft_reset_sync', () => {
  const harness = { top: 'prove_reset_sync', freeClocks: true };

  itProves(harness, [{}]);
  itCatches(harness, [
    {
      what: 'a release after one edge',
      module: 'weft_reset_sync',
      from: 'o_rst = reset_sync_q',
      to: 'o_rst = reset_meta_q',
      parameters: {},
      raises: ['wrong_reset'],
    },
    {
      what: 'a pulse that needs an edge',
      module: 'weft_reset_sync',
      from: ' or negedge foreign_rst_n',
      to: '',
      parameters: {},
      raises: ['wrong_reset'],
    },
    {
      what: 'no reset at power-up',
      module: 'weft_reset_sync',
      from: "reset_sync_q = 1'b1",
      to: 'reset_sync_q',
      parameters: {},
      raises: ['wrong_reset'],
    },
  ]);
});

describe('weft_dual_clock_fifo', () => {
  const harness = {
    top: 'prove_dual_clock_fifo',
    freeClocks: true,
    probes: {
      write_gray: 'dut.write_gray_q',
      read_gray: 'dut.read_gray_q',
      write_clear: 'dut.write_clear_q',
      read_clear: 'dut.read_clear',
    },
  };

  itProves(harness, [{ BITS: 2 }]);
  itHoldsFor(16, harness, { BITS: 3 });
  itHoldsFor(14, harness, { BITS: 4 });
  itCatches(harness, [
    {
      what: 'a full FIFO that is overwritten',
      module: 'weft_dual_clock_fifo',
      from: "{2'b11, {(BITS",
      to: "{2'b10, {(BITS",
      parameters: {},
      raises: ['wrong_beat', 'lost_beat'],
    },
    {
      what: 'a pop under a stall',
      module: 'weft_dual_clock_fifo',
      from: ' && (!valid_q || o_ready)',
      to: '',
      parameters: {},
      raises: ['unstable', 'lost_beat'],
    },
    {
      what: 'beats that outlive a reset of the output side',
      module: 'weft_dual_clock_fifo',
      from: '!o_rst && !halted_q',
      to: '!o_rst',
      parameters: {},
      raises: ['stale_beat'],
    },
    {
      what: 'a beat that outlives a reset of the input side',
      module: 'weft_dual_clock_fifo',
      from: "      valid_q <= 1'b0;\n",
      to: '',
      parameters: {},
      raises: ['stale_beat'],
    },
    {
      what: 'early beats that a long reset of the output side drops',
      module: 'weft_dual_clock_fifo',
      from: '(running_q && o_rst)',
      to: 'o_rst',
      parameters: {},
      raises: ['lost_beat'],
    },
    {
      what: 'a flush that never arrives',
      module: 'weft_dual_clock_fifo',
      from: 'i_rst || flush_sync_q',
      to: 'i_rst',
      parameters: {},
      raises: ['hung'],
    },
    {
      what: 'a read pointer that waits for its clock to be cleared',
      module: 'weft_dual_clock_fifo',
      from: ' or negedge read_clear_n',
      to: '',
      parameters: {},
      raises: ['pointer_jumps'],
    },
    {
      what: 'a valid that falls between edges',
      module: 'weft_dual_clock_fifo',
      from: 'o_valid = valid_q',
      to: 'o_valid = valid_q && !read_clear',
      parameters: {},
      raises: ['between_edges'],
    },
    {
      what: 'an input that is ready late',
      module: 'weft_dual_clock_fifo',
      from: 'i_ready = !write_clear',
      to: 'i_ready = !write_clear && !write_clear_q',
      parameters: {},
      raises: ['not_ready'],
    },
    {
      what: 'a pointer that crosses in binary',
      module: 'weft_dual_clock_fifo',
      from: 'write_next ^ (write_next >> 1)',
      to: 'write_next',
      parameters: {},
      raises: ['pointer_jumps'],
    },
  ]);
});
