// Corner of a buffered router: chooses the next flit for one direction of a column. Through traffic goes first, then
// the flits that turn off the row, in order, and then the client, which may inject only while `o_free` is high.
//
// Storage     A turning flit that cannot go at once waits in a FIFO of DEPTH flits, which can take one and give one
//             in the same cycle even when full. Nothing stalls the row, so an overflow loses flits; simulation reports
//             it. DEPTH = 0 leaves the turn out.
// Latency     0. Combinational from the inputs to the outputs, but not from the client to `o_free`.
// Reset       Synchronous, active high; drops the flits inside.
module weft_router_corner #(
  parameter int W = 1,
  parameter int DEPTH = 1
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         i_through_valid,
  input  logic [W-1:0] i_through_flit,
  input  logic         i_turn_valid,
  input  logic [W-1:0] i_turn_flit,
  input  logic         i_inject,
  input  logic [W-1:0] i_client_flit,
  output logic         o_free,
  output logic         o_valid,
  output logic [W-1:0] o_flit
);
  logic overflows;

  assign o_valid = !o_free || i_inject;

  if (DEPTH == 0) begin : g_straight
    logic unused;

    assign o_free = !i_through_valid;
    assign o_flit = i_through_valid ? i_through_flit : i_client_flit;
    assign overflows = i_turn_valid;
    assign unused = &i_turn_flit;
  end else begin : g_fifo
    localparam int BITS = DEPTH > 1 ? $clog2(DEPTH) : 1;

    logic [W-1:0] flits_q[0:DEPTH-1];
    logic [W-1:0] oldest;
    logic [BITS-1:0] write_q, read_q;
    logic [1:0] source;
    logic waiting_q, pop;

    // verilator lint_off VARHIDDEN
    function automatic [BITS-1:0] following(input [BITS-1:0] place);
      following = DEPTH == 1 || (DEPTH != 2 ** BITS && place == BITS'(DEPTH - 1)) ? '0 : place + 1'b1;
    endfunction
    // verilator lint_on VARHIDDEN

    assign pop = !i_through_valid && (waiting_q || i_turn_valid);
    assign o_free = !i_through_valid && !pop;
    assign overflows = i_turn_valid && !pop && waiting_q && write_q == read_q;

    // Two select bits for four flits make one 6-input LUT a bit.
    assign source = {i_through_valid || waiting_q, i_through_valid || (!waiting_q && i_turn_valid)};
    assign oldest = flits_q[read_q];
    assign o_flit = source[1] ? (source[0] ? i_through_flit : oldest) : (source[0] ? i_turn_flit : i_client_flit);

    // A flit that falls through is written and skipped, which keeps the column's traffic out of the write enable.
    always_ff @(posedge clk) begin
      if (i_turn_valid) flits_q[write_q] <= i_turn_flit;
    end

    always_ff @(posedge clk) begin
      if (rst) begin
        write_q <= '0;
        read_q <= '0;
        waiting_q <= 1'b0;
      end else begin
        if (i_turn_valid) write_q <= following(write_q);
        if (pop) read_q <= following(read_q);
        if (i_turn_valid != pop) waiting_q <= i_turn_valid || following(read_q) != write_q;
      end
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && overflows) $error("weft: a corner FIFO of depth %0d overflowed", DEPTH);
  end
`endif
endmodule
