// Serializer: sends each beat as N flits of W bits, the least significant first. N is at least 2.
//
// Transfer    The beat stays at the input, and completes with its last flit.
// Latency     0 to the first flit. One flit a cycle.
// Paths       Combinational from the input to the output, and from `o_ready` to `i_ready`.
// Reset       Synchronous, active high; starts again at the first flit.
module weft_flit_serializer #(
  parameter int W = 1,
  parameter int N = 2
) (
  input  logic           clk,
  input  logic           rst,
  input  logic           i_valid,
  output logic           i_ready,
  input  logic [N*W-1:0] i_data,
  input  logic           o_ready,
  output logic [W-1:0]   o_data
);
  localparam int BITS = $clog2(N);

  logic [BITS-1:0] flit_q;
  logic last;

  assign last = flit_q == BITS'(N - 1);
  assign i_ready = o_ready && last;

  weft_mux #(.N(N), .W(W)) flit_mux (.i_select(flit_q), .i_data, .o_data);

  always_ff @(posedge clk) begin
    if (rst) flit_q <= '0;
    else if (i_valid && o_ready) flit_q <= last ? '0 : flit_q + 1'b1;
  end
endmodule
