// The shift register repeats its input of N enabled cycles ago. CLEARED shows zeros until then.
module prove_shift #(
  parameter int W = 2,
  parameter int N = 1,
  parameter bit RAM = 1'b0,
  parameter bit CLEARED = 1'b0
) (
  input  logic         clk,
  input  logic         any_rst,
  input  logic         i_enable,
  input  logic [W-1:0] i_data,
  input  logic         follow,
  output logic         wrong_word,
  output logic         not_cleared
);
  logic rst, due, filled;
  logic [W-1:0] o_data, followed;

  proof_reset reset (.*);
  proof_follower #(.W(W), .N(N)) follower (.moves(i_enable), .word(i_data), .*);
  // Plain flip-flops must work whatever their `rst` does, since the compiler ties it off.
  weft_shift #(.W(W), .N(N), .RAM(RAM), .CLEARED(CLEARED)) dut (.rst(RAM || CLEARED ? rst : follow), .*);

  assign wrong_word = !rst && due && o_data != followed;
  assign not_cleared = !rst && CLEARED && !filled && o_data != 0;
endmodule
