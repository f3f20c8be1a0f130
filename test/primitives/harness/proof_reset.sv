// Reset in the first cycle, when the design's registers hold anything, and again whenever the prover likes.
module proof_reset (
  input  logic clk,
  input  logic any_rst,
  output logic rst
);
  logic started_q = 1'b0;

  assign rst = any_rst || !started_q;

  always_ff @(posedge clk) started_q <= 1'b1;
endmodule
