// Plain register: N stages on a channel that cannot stall.
//
// Latency     N. One beat a cycle.
// Paths       None are combinational.
// Reset       Synchronous, active high; drops the beats inside. RAM is as in weft_shift.
module weft_register #(
  parameter int W = 1,
  parameter int N = 1,
  parameter bit RAM = 1'b0
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         i_valid,
  input  logic [W-1:0] i_data,
  output logic         o_valid,
  output logic [W-1:0] o_data
);
  weft_shift #(.W(1), .N(N), .CLEARED(1'b1)) valid_stages (
    .clk, .rst, .i_enable(1'b1), .i_data(i_valid), .o_data(o_valid)
  );
  weft_shift #(.W(W), .N(N), .RAM(RAM)) data_stages (.clk, .rst, .i_enable(1'b1), .i_data, .o_data);
endmodule
