// Credits: counts the free slots of a flow's receiver, at its sender. `o_available` is high while there is one.
//
// Transfer    `i_spent` takes a slot. Each of the PORTS returns gives back a number of them, in any order.
// Latency     1 from a return to `o_available`.
// Paths       None are combinational.
// Reset       Synchronous, active high; all SLOTS are free.
module weft_flit_credits #(
  parameter int SLOTS = 1,
  parameter int PORTS = 1
) (
  input  logic                             clk,
  input  logic                             rst,
  input  logic                             i_spent,
  input  logic [PORTS-1:0]                 i_return_valid,
  input  logic [PORTS*$clog2(SLOTS+1)-1:0] i_return_count,
  output logic                             o_available
);
  localparam int BITS = $clog2(SLOTS + 1);

  logic [BITS-1:0] free_q;

  // verilator lint_off VARHIDDEN
  function automatic [BITS-1:0] returned(input [PORTS-1:0] valid, input [PORTS*BITS-1:0] counts);
    returned = '0;
    for (int i = 0; i < PORTS; i++) returned = returned + ({BITS{valid[i]}} & counts[i*BITS+:BITS]);
  endfunction
  // verilator lint_on VARHIDDEN

  assign o_available = free_q != '0;

  always_ff @(posedge clk) begin
    if (rst) free_q <= BITS'(SLOTS);
    else free_q <= free_q + returned(i_return_valid, i_return_count) - BITS'(i_spent);
  end
endmodule
