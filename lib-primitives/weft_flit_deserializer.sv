// Deserializer: joins each N flits of W bits into one beat, the first flit least significant. N is at least 2.
//
// Transfer    All flits but the last are taken at once. The last stays at the input until the beat is taken.
// Latency     0 from the last flit. One flit a cycle.
// Paths       Combinational from the input to the output, and from `o_ready` to `i_ready`.
// Reset       Synchronous, active high; drops a beat that is partly here.
module weft_flit_deserializer #(
  parameter int W = 1,
  parameter int N = 2
) (
  input  logic           clk,
  input  logic           rst,
  input  logic           i_valid,
  output logic           i_ready,
  input  logic [W-1:0]   i_data,
  output logic           o_valid,
  input  logic           o_ready,
  output logic [N*W-1:0] o_data
);
  localparam int BITS = $clog2(N);

  logic [(N-1)*W-1:0] earlier_q;
  logic [BITS-1:0] flit_q;
  logic last;

  assign last = flit_q == BITS'(N - 1);
  assign i_ready = !last || o_ready;
  assign o_valid = i_valid && last;
  assign o_data = {i_data, earlier_q};

  always_ff @(posedge clk) begin
    if (i_valid && !last) earlier_q <= o_data[N*W-1:W];
  end

  always_ff @(posedge clk) begin
    if (rst) flit_q <= '0;
    else if (i_valid && i_ready) flit_q <= last ? '0 : flit_q + 1'b1;
  end
endmodule
