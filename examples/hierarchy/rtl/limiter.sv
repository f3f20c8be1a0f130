// Clips each level to CEILING, one cycle later, and counts how many it had to clip.
module limiter #(
  parameter int CEILING = 255
) (
  input  logic        clk,
  input  logic        rst_n,
  input  logic        i_valid,
  output logic        o_stall,
  input  logic        i_last,
  input  logic [15:0] i_level,
  output logic        o_valid,
  input  logic        i_stall,
  output logic        o_last,
  output logic [15:0] o_level,
  output logic [15:0] o_clipped
);
  logic too_loud;

  assign too_loud = i_level > 16'(CEILING);
  assign o_stall = o_valid && i_stall;

  always_ff @(posedge clk) begin
    if (!rst_n) begin
      o_valid <= 1'b0;
      o_clipped <= '0;
    end else if (!o_stall) begin
      o_valid <= i_valid;
      if (i_valid && too_loud) o_clipped <= o_clipped + 1'b1;
    end
  end

  always_ff @(posedge clk) begin
    if (!o_stall) begin
      o_last <= i_last;
      o_level <= too_loud ? 16'(CEILING) : i_level;
    end
  end
endmodule
