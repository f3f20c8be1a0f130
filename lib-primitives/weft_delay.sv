// Delay: N stages that stall as a whole, and only while the output is valid and not taken. With N = 1 it is the
// forward-only buffer, which has half the flip-flops of an elastic one.
//
// Latency     N without a stall. One beat a cycle.
// Paths       Cuts valid and the payload. `i_ready` depends combinationally on `o_ready`.
// Reset       Synchronous, active high; drops the beats inside. RAM is as in weft_shift.
module weft_delay #(
  parameter int W = 1,
  parameter int N = 1,
  parameter bit RAM = 1'b0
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
  assign i_ready = !o_valid || o_ready;

  weft_shift #(.W(1), .N(N), .CLEARED(1'b1)) valid_stages (
    .clk, .rst, .i_enable(i_ready), .i_data(i_valid), .o_data(o_valid)
  );
  weft_shift #(.W(W), .N(N), .RAM(RAM)) data_stages (.clk, .rst, .i_enable(i_ready), .i_data, .o_data);
endmodule
