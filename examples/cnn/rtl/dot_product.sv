// Multiplies pixels by weights, lane by lane, and gives the signed sum over each TAPS pairs of words.
// It has no buffer: the two words of a pair must arrive in the same cycle.
module dot_product #(
  parameter int LANES = 1,
  parameter int BITS = 8,
  parameter int TAPS = 9,
  parameter int SUM = 20
) (
  input  logic                  clk,
  input  logic                  rst,
  input  logic                  i_pixels_valid,
  input  logic [LANES*BITS-1:0] i_pixels,
  input  logic                  i_weights_valid,
  input  logic [LANES*BITS-1:0] i_weights,
  output logic                  o_valid,
  output logic [SUM-1:0]        o_sum
);
  localparam int COUNT_BITS = $clog2(TAPS + 1);

  logic [COUNT_BITS-1:0] tap_q;
  logic paired, last_tap;

  function automatic logic [SUM-1:0] dot(input logic [LANES*BITS-1:0] a, input logic [LANES*BITS-1:0] b);
    logic signed [SUM-1:0] product;
    dot = '0;
    for (int lane = 0; lane < LANES; lane++) begin
      product = $signed(a[lane*BITS+:BITS]) * $signed(b[lane*BITS+:BITS]);
      dot = dot + product;
    end
  endfunction

  assign paired = i_pixels_valid && i_weights_valid;
  assign last_tap = tap_q == COUNT_BITS'(TAPS - 1);

  always_ff @(posedge clk) begin
    if (rst) begin
      o_valid <= 1'b0;
      tap_q <= '0;
    end else begin
      o_valid <= paired && last_tap;
      if (paired) tap_q <= last_tap ? '0 : tap_q + 1'b1;
    end
  end

  always_ff @(posedge clk) begin
    if (paired) o_sum <= (tap_q == '0 ? '0 : o_sum) + dot(i_pixels, i_weights);
  end
endmodule
