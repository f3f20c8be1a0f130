// The tree of multiplexers against an indexed select.
module prove_mux #(
  parameter int N = 2,
  parameter int W = 2
) (
  input  logic [$clog2(N)-1:0] i_select,
  input  logic [N*W-1:0]       i_data,
  output logic                 wrong_word
);
  logic [W-1:0] o_data;

  weft_mux #(.N(N), .W(W)) dut (.*);

  assign wrong_word = i_select < N && o_data != W'(i_data >> (i_select * W));
endmodule
