// Injector: lets one of a client's N flows into its router, the lowest that is both valid and open. N is at least 2.
//
// A flow is open when it has a token and its port is free, so one that is blocked never holds up another.
// Combinational. A flow's `i_ready` depends on the `i_valid` of the flows below it, and not on its own.
module weft_injector #(
  parameter int N = 2
) (
  input  logic [N-1:0] i_valid,
  input  logic [N-1:0] i_open,
  output logic [N-1:0] i_ready,
  output logic [N-1:0] o_sent
);
  logic [N-2:0] able;

  assign able = i_valid[N-2:0] & i_open[N-2:0];
  assign o_sent = i_valid & i_ready;
  assign i_ready[0] = i_open[0];

  for (genvar i = 1; i < N; i++) begin : g_ready
    assign i_ready[i] = i_open[i] && able[i-1:0] == 0;
  end
endmodule
