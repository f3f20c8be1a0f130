// With no input or any one input valid, the output is that input, whatever the others carry.
module prove_exclusive_merge #(
  parameter int N = 2,
  parameter int W = 2,
  parameter bit ENCODED = 1'b0
) (
  input  logic [$clog2(N):0] sender,
  input  logic [N*W-1:0]     i_data,
  output logic               wrong_valid,
  output logic               wrong_word
);
  logic o_valid;
  logic [W-1:0] o_data;

  weft_exclusive_merge #(.N(N), .W(W), .ENCODED(ENCODED)) dut (.i_valid(N'(1) << sender), .*);

  assign wrong_valid = o_valid != (sender < N);
  assign wrong_word = sender < N && o_data != W'(i_data >> (sender * W));
endmodule
