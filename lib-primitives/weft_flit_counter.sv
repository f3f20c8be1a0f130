// Counter of events, modulo 2 ** BITS. It numbers a flow's flits, or gathers the credits that its receiver owes.
//
// Transfer    `i_drain` hands over `o_count`; an event in the same cycle starts the next count.
// Latency     1. `o_count` comes straight from flip-flops.
// Reset       Synchronous, active high; the count is 0.
module weft_flit_counter #(
  parameter int BITS = 1
) (
  input  logic            clk,
  input  logic            rst,
  input  logic            i_event,
  input  logic            i_drain,
  output logic [BITS-1:0] o_count
);
  always_ff @(posedge clk) begin
    if (rst) o_count <= '0;
    else o_count <= (i_drain ? '0 : o_count) + BITS'(i_event);
  end
endmodule
