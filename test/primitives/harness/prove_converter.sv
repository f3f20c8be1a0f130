// The converter against the full truth table, which the test works out from the rows.
module prove_converter #(
  parameter int IN = 1,
  parameter int OUT = 1,
  parameter int N = 1,
  parameter [N*(2*IN+OUT)-1:0] ROWS = 0,
  parameter [2**IN*OUT-1:0] TRUTH = 0
) (
  input  logic [IN-1:0] i_code,
  output logic          wrong_code
);
  logic [OUT-1:0] o_code;

  weft_converter #(.IN(IN), .OUT(OUT), .N(N), .ROWS(ROWS)) dut (.*);

  assign wrong_code = o_code != OUT'(TRUTH >> (i_code * OUT));
endmodule
