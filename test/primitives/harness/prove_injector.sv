// Exactly the lowest flow that is valid and open is sent, and it is told so.
module prove_injector #(
  parameter int N = 2
) (
  input  logic [N-1:0] i_valid,
  input  logic [N-1:0] i_open,
  output logic         wrong_flow
);
  logic [N-1:0] i_ready, o_sent, able;

  weft_injector #(.N(N)) dut (.*);

  assign able = i_valid & i_open;
  assign wrong_flow = o_sent != (able & -able) || o_sent != (i_valid & i_ready);
endmodule
