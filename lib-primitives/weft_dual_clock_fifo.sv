// Dual-clock FIFO: carries beats between unrelated clocks, with room for 2 ** BITS + 1 of them. BITS is at least 2.
//
// Latency     One cycle of `i_clk`, then up to three of `o_clk`. With BITS = 4, one beat a cycle of the slower clock.
// Paths       None are combinational, but `i_ready` is low while `i_rst` is high. Across the clocks go only the two
//             Gray pointers and one flush flag, each from a register into a synchronizer; the words of the RAM, which
//             are stable when read; and the clear, into a reset synchronizer.
// Reset       Each is synchronous to its own side and active high. Either one empties the FIFO, and they can be
//             released in any order and at any distance. Beats are accepted from the first cycle after `i_rst`, and
//             wait for the output side. When `o_rst` alone interrupts a running FIFO, the beats accepted in the next
//             three cycles of `i_clk` go with those inside. When `i_rst` alone does, `o_valid` falls between edges.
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
  logic [BITS:0] read_q, read_next, read_gray_q;
  (* ASYNC_REG = "TRUE" *) logic [BITS:0] write_gray_meta_q, write_gray_sync_q;
  (* ASYNC_REG = "TRUE" *) logic [BITS:0] read_gray_meta_q, read_gray_sync_q;
  (* ASYNC_REG = "TRUE" *) logic flush_meta_q, flush_sync_q;
  logic write_clear, read_clear, push, pop;
  logic running_q, flush_q;
  logic write_clear_q = 1'b1;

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

  // The output side.
  weft_reset_sync clear_sync (.clk(o_clk), .i_rst(write_clear_q), .o_rst(read_clear));

  assign pop = !o_rst && !flush_q && read_gray_q != write_gray_sync_q && (!o_valid || o_ready);
  assign read_next = read_q + 1'b1;

  always_ff @(posedge o_clk) begin
    if (pop) o_data <= words_q[read_q[BITS-1:0]];
  end

  always_ff @(posedge o_clk or posedge read_clear) begin
    if (read_clear) begin
      {write_gray_sync_q, write_gray_meta_q} <= '0;
      read_q <= '0;
      read_gray_q <= '0;
      o_valid <= 1'b0;
      running_q <= 1'b0;
      flush_q <= 1'b0;
    end else begin
      {write_gray_sync_q, write_gray_meta_q} <= {write_gray_meta_q, write_gray_q};
      if (pop) begin
        read_q <= read_next;
        read_gray_q <= read_next ^ (read_next >> 1);
      end
      o_valid <= pop || (o_valid && !o_ready && !o_rst);
      running_q <= running_q || !o_rst;
      flush_q <= flush_q || (running_q && o_rst);
    end
  end
endmodule
