// Any source that keeps the handshake: it offers what the prover likes, and holds that until it is taken.
module proof_source #(
  parameter int W = 1
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         any_valid,
  input  logic [W-1:0] any_data,
  output logic         valid,
  input  logic         ready,
  output logic [W-1:0] data
);
  logic stalled_q;
  logic [W-1:0] data_q;

  assign valid = stalled_q || any_valid;
  assign data = stalled_q ? data_q : any_data;

  always_ff @(posedge clk) begin
    stalled_q <= !rst && valid && !ready;
    data_q <= data;
  end
endmodule
