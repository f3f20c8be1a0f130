// Holds one kernel. One cycle after each launch it sends the weights of the next tap, round and round.
module kernel_buffer #(
  parameter int WORD = 8,
  parameter int TAPS = 9,
  parameter int TAP_BITS = 4
) (
  input  logic                clk,
  input  logic                rst,
  input  logic                i_load,
  input  logic [TAP_BITS-1:0] i_load_tap,
  input  logic [WORD-1:0]     i_load_word,
  input  logic                i_launch,
  output logic                o_valid,
  output logic [WORD-1:0]     o_word
);
  logic [WORD-1:0] words[TAPS];
  logic [TAP_BITS-1:0] tap_q;

  always_ff @(posedge clk) begin
    if (rst) begin
      o_valid <= 1'b0;
      tap_q <= '0;
    end else begin
      o_valid <= i_launch;
      if (i_launch) tap_q <= tap_q == TAP_BITS'(TAPS - 1) ? '0 : tap_q + 1'b1;
    end
  end

  always_ff @(posedge clk) begin
    if (i_load) words[i_load_tap] <= i_load_word;
    o_word <= words[tap_q];
  end
endmodule
