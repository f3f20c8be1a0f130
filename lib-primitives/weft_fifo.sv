// FIFO on one clock, with room for DEPTH beats. DEPTH is at least 2, and need not be a power of two.
//
// Latency     1. One beat a cycle.
// Paths       None are combinational. `o_data` is read from LUT RAM without a register behind it.
// Reset       Synchronous, active high; drops the beats inside. Ready in the first cycle after it.
module weft_fifo #(
  parameter int W = 1,
  parameter int DEPTH = 2
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         i_valid,
  output logic         i_ready,
  input  logic [W-1:0] i_data,
  output logic         o_valid,
  input  logic         o_ready,
  output logic [W-1:0] o_data
);
  localparam int BITS = $clog2(DEPTH);

  logic [W-1:0] words_q[0:DEPTH-1];
  logic [BITS-1:0] write_q, read_q;
  logic push, pop;

  // verilator lint_off VARHIDDEN
  function automatic [BITS-1:0] following(input [BITS-1:0] place);
    following = DEPTH != 2 ** BITS && place == BITS'(DEPTH - 1) ? '0 : place + 1'b1;
  endfunction
  // verilator lint_on VARHIDDEN

  assign push = i_valid && i_ready;
  assign pop = o_valid && o_ready;
  assign o_data = words_q[read_q];

  always_ff @(posedge clk) begin
    if (push) words_q[write_q] <= i_data;
  end

  always_ff @(posedge clk) begin
    if (rst) begin
      write_q <= '0;
      read_q <= '0;
      i_ready <= 1'b1;
      o_valid <= 1'b0;
    end else begin
      if (push) write_q <= following(write_q);
      if (pop) read_q <= following(read_q);
      if (push != pop) begin
        i_ready <= pop || following(write_q) != read_q;
        o_valid <= push || following(read_q) != write_q;
      end
    end
  end
endmodule
