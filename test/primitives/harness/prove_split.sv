// Each selected output is offered the beat until it has taken it, and the input completes with the last of them.
module prove_split #(
  parameter int N = 2,
  parameter [N-1:0] TRACKED = {N{1'b1}},
  parameter [N-1:0] STALLING = {N{1'b1}}
) (
  input  logic         clk,
  input  logic         any_rst,
  input  logic         any_valid,
  input  logic [N-1:0] any_mask,
  input  logic [N-1:0] any_ready,
  output logic         not_offered,
  output logic         extra_beat,
  output logic         wrong_ready,
  output logic         unstable
);
  logic rst, i_valid, i_ready;
  logic [N-1:0] lacks_done_bit, i_mask, o_valid, o_ready, served_q, owed, withdrawn;

  proof_reset reset (.*);
  proof_source #(.W(N)) source (
    .any_valid(any_valid && lacks_done_bit == 0), .any_data(any_mask), .valid(i_valid), .ready(i_ready), .data(i_mask),
    .*
  );
  weft_split #(.N(N), .TRACKED(TRACKED)) dut (.*);

  for (genvar i = 0; i < N; i++) begin : g_output
    assign lacks_done_bit[i] = any_mask[i] && !TRACKED[i] && (any_mask & STALLING & ~(N'(1) << i)) != 0;

    proof_stability stability (.valid(o_valid[i]), .ready(o_ready[i]), .data(1'b0), .unstable(withdrawn[i]), .*);
  end

  assign o_ready = any_ready | ~STALLING;
  assign owed = i_valid ? i_mask & ~served_q : 0;

  assign not_offered = !rst && (owed & ~o_valid) != 0;
  assign extra_beat = !rst && (o_valid & ~owed) != 0;
  assign wrong_ready = !rst && i_valid && i_ready != ((owed & ~o_ready) == 0);
  assign unstable = withdrawn != 0;

  always_ff @(posedge clk) served_q <= rst || (i_valid && i_ready) ? 0 : served_q | (o_valid & o_ready);
endmodule
