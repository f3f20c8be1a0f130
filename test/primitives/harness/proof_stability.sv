// Raises `unstable` if a stalled beat is withdrawn or changes.
module proof_stability #(
  parameter int W = 1
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         valid,
  input  logic         ready,
  input  logic [W-1:0] data,
  output logic         unstable
);
  logic stalled_q;
  logic [W-1:0] data_q;

  assign unstable = !rst && stalled_q && (!valid || data != data_q);

  always_ff @(posedge clk) begin
    stalled_q <= !rst && valid && !ready;
    data_q <= data;
  end
endmodule
