// Shift register: `o_data` is what `i_data` was N enabled cycles ago. The storage of the registers and delays.
//
// Latency     N, at least 1. No combinational path.
// Storage     Flip-flops, which tools pack into shift-register LUTs where the device has them. RAM keeps all but the
//             last stage in a circular buffer instead, and needs N of at least 3.
// Reset       Synchronous, active high. CLEARED empties every stage, and rules out RAM. Otherwise the contents are
//             unknown for N enabled cycles, and only RAM uses `rst`.
module weft_shift #(
  parameter int W = 1,
  parameter int N = 1,
  parameter bit RAM = 1'b0,
  parameter bit CLEARED = 1'b0
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         i_enable,
  input  logic [W-1:0] i_data,
  output logic [W-1:0] o_data
);
  if (RAM) begin : g_ram
    localparam int BITS = $clog2(N - 1);

    logic [W-1:0] words_q[0:N-2];
    logic [BITS-1:0] oldest_q;

    always_ff @(posedge clk) begin
      if (i_enable) begin
        o_data <= words_q[oldest_q];
        words_q[oldest_q] <= i_data;
      end
    end

    always_ff @(posedge clk) begin
      if (rst) oldest_q <= '0;
      else if (i_enable) oldest_q <= oldest_q == BITS'(N - 2) ? '0 : oldest_q + 1'b1;
    end
  end else begin : g_flops
    logic [N*W-1:0] stages_q, shifted;

    assign {o_data, shifted} = {stages_q, i_data};

    always_ff @(posedge clk) begin
      if (CLEARED && rst) stages_q <= 0;
      else if (i_enable) stages_q <= shifted;
    end
  end
endmodule
