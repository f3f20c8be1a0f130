// Regulator: a token bucket that holds BURST tokens and gains FLITS of them in CYCLES cycles, with FLITS <= CYCLES.
//
// Curve       Any t cycles in a row send at most BURST + floor((t - 1) * FLITS / CYCLES) flits. A full bucket gathers
//             no fraction of a token, which is what makes that exact. `i_sent` may be high only with `o_token`.
// Paths       None are combinational.
// Reset       Synchronous, active high; fills the bucket.
module weft_regulator #(
  parameter [63:0] FLITS = 1,
  parameter [63:0] CYCLES = 2,
  parameter [63:0] BURST = 1
) (
  input  logic clk,
  input  logic rst,
  input  logic i_sent,
  output logic o_token
);
  localparam [63:0] FULL = (BURST - 1) * CYCLES;
  localparam int BITS = $clog2(BURST == 1 ? CYCLES : FULL + 1) + 1;

  // What the bucket holds beyond one token, in units of 1 / CYCLES. So its sign says whether there is a token.
  logic signed [BITS-1:0] spare_q;
  logic fills;

  assign o_token = !spare_q[BITS-1];
  assign fills = spare_q >= $signed(BITS'(FULL - FLITS));

  always_ff @(posedge clk) begin
    if (rst || (fills && !i_sent)) spare_q <= BITS'(FULL);
    else spare_q <= i_sent ? spare_q + BITS'(FLITS - CYCLES) : spare_q + BITS'(FLITS);
  end
endmodule
