// Remembers the word of a cycle that the prover picks. It is `due` from N moves later until the next move.
// `filled` is high once there have been N moves since reset.
module proof_follower #(
  parameter int W = 1,
  parameter int N = 1
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         moves,
  input  logic         follow,
  input  logic [W-1:0] word,
  output logic [W-1:0] followed,
  output logic         due,
  output logic         filled
);
  logic [$clog2(N+1)-1:0] age_q, moves_q;

  assign due = age_q == N;
  assign filled = moves_q == N;

  always_ff @(posedge clk) begin
    if (rst) begin
      age_q <= 0;
      moves_q <= 0;
    end else if (moves) begin
      if (!filled) moves_q <= moves_q + 1;
      if (age_q == 0) followed <= word;
      if (age_q != 0 || follow) age_q <= due ? 0 : age_q + 1;
    end
  end
endmodule
