// The delay and the plain register: the output repeats the input of N unstalled cycles ago, beat or gap, and is idle
// until then. The prover picks any one cycle to follow, so what holds for that cycle holds for all.
module prove_pipeline #(
  parameter int W = 2,
  parameter int N = 1,
  parameter bit RAM = 1'b0,
  parameter bit STALLS = 1'b1
) (
  input  logic         clk,
  input  logic         any_rst,
  input  logic         i_valid,
  input  logic [W-1:0] i_data,
  input  logic         any_ready,
  input  logic         follow,
  output logic         wrong_valid,
  output logic         wrong_ready,
  output logic         wrong_beat,
  output logic         stale_beat,
  output logic         unstable
);
  logic rst, i_ready, o_valid, o_ready, moves, filled, due, followed_valid;
  logic [W-1:0] o_data, followed_data;

  proof_reset reset (.*);
  proof_stability #(.W(W)) stability (.valid(o_valid), .ready(o_ready), .data(o_data), .*);
  proof_follower #(.W(W + 1), .N(N)) follower (
    .word({i_valid, i_data}), .followed({followed_valid, followed_data}), .*
  );

  if (STALLS) begin : g_delay
    weft_delay #(.W(W), .N(N), .RAM(RAM)) dut (.*);
  end else begin : g_register
    weft_register #(.W(W), .N(N), .RAM(RAM)) dut (.*);
    assign i_ready = 1'b1;
  end

  assign o_ready = any_ready || !STALLS;
  assign moves = !(o_valid && !o_ready);

  assign wrong_valid = !rst && due && o_valid != followed_valid;
  assign wrong_ready = !rst && i_ready != moves;
  assign wrong_beat = !rst && due && o_valid && o_data != followed_data;
  assign stale_beat = !rst && !filled && o_valid;
endmodule
