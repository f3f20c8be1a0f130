// The register of a router's output that doubles as its exit. A flit whose low BITS equal HOME leaves the network.
//
// Latency     1. At most one of `o_valid` and `o_exit` is high, and neither can be stalled.
// Reset       Synchronous, active high; drops the flit.
module weft_router_output #(
  parameter int W = 1,
  parameter int BITS = 1,
  parameter int HOME = 0
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         i_valid,
  input  logic [W-1:0] i_flit,
  output logic         o_valid,
  output logic         o_exit,
  output logic [W-1:0] o_flit
);
  logic is_home;

  assign is_home = i_flit[BITS-1:0] == BITS'(HOME);

  always_ff @(posedge clk) begin
    o_valid <= !rst && i_valid && !is_home;
    o_exit <= !rst && i_valid && is_home;
    o_flit <= i_flit;
  end
endmodule
