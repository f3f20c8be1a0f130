// Sends x out to be squared and cubed, and adds what comes back ROUND_TRIP cycles later (at least 1).
// `valid` and the tag wait here meanwhile, so the two pipelines need not carry them.
module evaluator #(
  parameter int ROUND_TRIP = 1
) (
  input  logic        clk,
  input  logic        rst,
  input  logic        i_valid,
  input  logic [7:0]  i_x,
  input  logic [3:0]  i_tag,
  output logic [7:0]  o_base,
  input  logic [15:0] i_square,
  input  logic [23:0] i_cube,
  output logic        o_valid,
  output logic [23:0] o_sum,
  output logic [3:0]  o_tag
);
  // One stage longer than the round trip, to match the register on `o_base`.
  logic [ROUND_TRIP:0] valid_q;
  logic [4*ROUND_TRIP+3:0] tags_q;

  always_ff @(posedge clk) begin
    if (rst) {o_valid, valid_q} <= '0;
    else {o_valid, valid_q} <= {valid_q, i_valid};
  end

  always_ff @(posedge clk) begin
    {o_tag, tags_q} <= {tags_q, i_tag};
    o_base <= i_x;
    o_sum <= 24'(i_square) + i_cube;
  end
endmodule
