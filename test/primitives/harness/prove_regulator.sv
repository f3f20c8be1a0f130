// No window of cycles holds more flits than the curve allows, and no token that the bucket owes is held back.
module prove_regulator #(
  parameter int FLITS = 1,
  parameter int CYCLES = 2,
  parameter int BURST = 1
) (
  input  logic clk,
  input  logic any_rst,
  input  logic any_valid,
  input  logic any_start,
  output logic over_curve,
  output logic token_withheld
);
  localparam int FULL = BURST * CYCLES;
  localparam int BITS = $clog2(3 * FULL + 1);

  logic rst, i_sent, o_token, watching_q;
  // In units of 1 / CYCLES: what the curve still allows in the window, which the prover starts, and the bucket.
  logic [BITS-1:0] allowed_q, allowed, bucket_q, bucket;

  proof_reset reset (.*);
  weft_regulator #(.FLITS(FLITS), .CYCLES(CYCLES), .BURST(BURST)) dut (.*);

  assign i_sent = any_valid && o_token;
  assign allowed = allowed_q + FLITS - (i_sent ? CYCLES : 0);
  assign bucket = bucket_q + FLITS - (i_sent ? CYCLES : 0);

  assign over_curve = !rst && watching_q && i_sent && allowed_q < CYCLES;
  assign token_withheld = !rst && bucket_q >= CYCLES && !o_token;

  always_ff @(posedge clk) begin
    watching_q <= !rst && (watching_q || any_start);
    // The cap keeps the count finite, and only makes the claim stronger.
    allowed_q <= !watching_q ? FULL : allowed > 2 * FULL ? 2 * FULL : allowed;
    bucket_q <= rst || bucket > FULL ? FULL : bucket;
  end
endmodule
