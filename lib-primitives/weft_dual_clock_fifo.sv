// Dual-clock FIFO: carries beats between unrelated clocks, with room for 2 ** BITS + 1 of them. BITS is at least 2.
//
// Latency     One cycle of `i_clk`, then up to three of `o_clk`, and one more if a synchronizer just misses the change.
//             With BITS = 4, one beat a cycle of the slower clock.
// Paths       None are combinational, but `i_ready` is low while `i_rst` is high. Across the clocks go only the two
//             Gray pointers and one flush flag, each from a register into a synchronizer; the words of the RAM, which
//             are stable when read; and the clear, into a reset synchronizer. Each must arrive within one cycle of the
//             faster clock.
// Reset       Each is synchronous to its own side and active high; `i_rst` is needed once after power-up. They can be
//             released in any order and at any distance. Beats are accepted from the first cycle after `i_rst`, and
//             wait for the output side, even if its clock has not started.
// One side    `i_rst` alone empties the FIFO: the beat on offer is withdrawn at the next edge of `o_clk`, for which
//             `o_valid` is the only synchronizing flip-flop. `o_rst` alone empties it if the output side has run since
//             it was last emptied, and the beats accepted in the next three cycles of `i_clk` may go too. An `i_rst`
//             that rises between edges, as that of weft_reset_sync does, must come with `o_rst`.
module weft_dual_clock_fifo #(
  parameter int W = 1,
  parameter int BITS = 4
) (
  input  logic         i_clk,
  input  logic         i_rst,
  input  logic         i_valid,
  output logic         i_ready,
  input  logic [W-1:0] i_data,
  input  logic         o_clk,
  input  logic         o_rst,
  output logic         o_valid,
  input  logic         o_ready,
  output logic [W-1:0] o_data
);
  // In Gray code, pointers that are a whole lap apart differ in just their top two bits.
  localparam [BITS:0] LAP = {2'b11, {(BITS - 1) {1'b0}}};

  logic [W-1:0] words_q[0:2**BITS-1];
  logic [BITS:0] write_q, write_next, write_gray_q;
  logic [BITS:0] read_q, read_next;
  (* ASYNC_REG = "TRUE" *) logic [BITS:0] write_gray_meta_q, write_gray_sync_q;
  (* ASYNC_REG = "TRUE" *) logic [BITS:0] read_gray_meta_q, read_gray_sync_q;
  (* ASYNC_REG = "TRUE" *) logic flush_meta_q, flush_sync_q;
  logic write_clear, read_clear, read_clear_n, push, pop, interrupted;
  logic running_q, halted_q;

  // What each side shows before its clock has started.
  logic write_clear_q = 1'b1;
  logic [BITS:0] read_gray_q = '0;
  logic flush_q = 1'b0;
  logic valid_q = 1'b0;

  // The input side. It alone clears the pointers; the output side asks it to with `flush_q`.
  assign write_clear = i_rst || flush_sync_q;
  assign i_ready = !write_clear && write_gray_q != (read_gray_sync_q ^ LAP);
  assign push = i_valid && i_ready;
  assign write_next = write_q + 1'b1;

  always_ff @(posedge i_clk) begin
    if (push) words_q[write_q[BITS-1:0]] <= i_data;
  end

  always_ff @(posedge i_clk) begin
    write_clear_q <= write_clear;
    if (write_clear) begin
      write_q <= '0;
      write_gray_q <= '0;
    end else if (push) begin
      write_q <= write_next;
      write_gray_q <= write_next ^ (write_next >> 1);
    end
  end

  // Held one cycle longer, while the clear travels to the output side and its effect comes back.
  always_ff @(posedge i_clk) begin
    if (write_clear || write_clear_q) begin
      {read_gray_sync_q, read_gray_meta_q} <= '0;
      {flush_sync_q, flush_meta_q} <= '0;
    end else begin
      {read_gray_sync_q, read_gray_meta_q} <= {read_gray_meta_q, read_gray_q};
      {flush_sync_q, flush_meta_q} <= {flush_meta_q, flush_q};
    end
  end

  // The output side. The clear lasts two edges, which is time for the jump of the write pointer to pass.
  weft_reset_sync clear_sync (.clk(o_clk), .i_rst(write_clear_q), .o_rst(read_clear));

  assign pop = !o_rst && !halted_q && (read_q ^ (read_q >> 1)) != write_gray_sync_q && (!valid_q || o_ready);
  assign read_next = read_q + 1'b1;
  assign interrupted = halted_q || (running_q && o_rst);
  assign o_valid = valid_q;

  always_ff @(posedge o_clk) begin
    {write_gray_sync_q, write_gray_meta_q} <= {write_gray_meta_q, write_gray_q};
    if (pop) o_data <= words_q[read_q[BITS-1:0]];
  end

  // Cleared at edges only: the logic behind the outputs may be running, and must not see them change in between.
  always_ff @(posedge o_clk) begin
    if (read_clear) begin
      read_q <= '0;
      valid_q <= 1'b0;
      running_q <= 1'b0;
      halted_q <= 1'b0;
    end else begin
      if (pop) read_q <= read_next;
      valid_q <= pop || (valid_q && !o_ready && !o_rst);
      running_q <= running_q || !o_rst;
      halted_q <= interrupted;
    end
  end

  // Cleared at once, so that the input side need not wait for `o_clk`. Nothing on this side may read them.
  // The inversion is for Verilator, as in weft_reset_sync.
  assign read_clear_n = !read_clear;

  always_ff @(posedge o_clk or negedge read_clear_n) begin
    if (!read_clear_n) begin
      read_gray_q <= '0;
      flush_q <= 1'b0;
    end else begin
      if (pop) read_gray_q <= read_next ^ (read_next >> 1);
      flush_q <= interrupted;
    end
  end
endmodule
