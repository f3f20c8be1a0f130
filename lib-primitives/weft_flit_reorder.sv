// Reorder buffer: takes numbered flits in any order, up to PORTS in a cycle, and hands them on by their numbers.
//
// Transfer    The inputs cannot stall. Numbers count modulo 2 ** BITS, and a flit must not arrive before the one with
//             the same number has left.
// Latency     1 for the flit that is next. One flit a cycle.
// Paths       None are combinational. With one port the storage is LUT RAM, read without a register behind it.
// Reset       Synchronous, active high; drops the flits inside, and waits for number 0.
module weft_flit_reorder #(
  parameter int W = 1,
  parameter int BITS = 1,
  parameter int PORTS = 1
) (
  input  logic                  clk,
  input  logic                  rst,
  input  logic [PORTS-1:0]      i_valid,
  input  logic [PORTS*BITS-1:0] i_number,
  input  logic [PORTS*W-1:0]    i_data,
  output logic                  o_valid,
  input  logic                  o_ready,
  output logic [W-1:0]          o_data
);
  localparam int SLOTS = 2 ** BITS;

  logic [W-1:0] words_q[0:SLOTS-1];
  logic [SLOTS-1:0] present_q, arriving, leaving;
  logic [BITS-1:0] next_q;

  // verilator lint_off VARHIDDEN
  function automatic [SLOTS-1:0] slots_of(input [PORTS-1:0] valid, input [PORTS*BITS-1:0] numbers);
    slots_of = 0;
    for (int i = 0; i < PORTS; i++) if (valid[i]) slots_of = slots_of | (SLOTS'(1) << numbers[i*BITS+:BITS]);
  endfunction
  // verilator lint_on VARHIDDEN

  assign o_valid = present_q[next_q];
  assign o_data = words_q[next_q];
  assign arriving = slots_of(i_valid, i_number);
  assign leaving = SLOTS'(o_valid && o_ready) << next_q;

  always_ff @(posedge clk) begin
    for (int i = 0; i < PORTS; i++) if (i_valid[i]) words_q[i_number[i*BITS+:BITS]] <= i_data[i*W+:W];
  end

  always_ff @(posedge clk) begin
    if (rst) begin
      present_q <= 0;
      next_q <= '0;
    end else begin
      present_q <= (present_q & ~leaving) | arriving;
      if (o_valid && o_ready) next_q <= next_q + 1'b1;
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && (arriving & present_q & ~leaving) != 0) $error("weft: the reorder buffer %m overflowed");
  end
`endif
endmodule
