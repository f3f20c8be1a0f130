// Raises a byte to a fixed power, in LATENCY cycles (at least 1). Synthesis can retime the stages into the product.
module power #(
  parameter int EXPONENT = 2,
  parameter int LATENCY = 1
) (
  input  logic                  clk,
  input  logic [7:0]            i_base,
  output logic [8*EXPONENT-1:0] o_result
);
  localparam int W = 8 * EXPONENT;

  logic [W-1:0] product;
  logic [LATENCY*W-1:0] stages_q;

  always_comb begin
    product = W'(1);
    for (int i = 0; i < EXPONENT; i++) product = product * W'(i_base);
  end

  always_ff @(posedge clk) stages_q <= (LATENCY * W)'({stages_q, product});

  assign o_result = stages_q[(LATENCY-1)*W+:W];
endmodule
