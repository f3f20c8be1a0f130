// Answers each term with the sum of all the terms since reset, one cycle later.
module accumulator (
  input  logic        clk,
  input  logic        rst,
  input  logic        i_valid,
  output logic        o_ready,
  input  logic [15:0] i_term,
  output logic        o_valid,
  input  logic        i_ready,
  output logic [31:0] o_total
);
  assign o_ready = !o_valid || i_ready;

  always_ff @(posedge clk) begin
    if (rst) begin
      o_valid <= 1'b0;
      o_total <= '0;
    end else if (o_ready) begin
      o_valid <= i_valid;
      if (i_valid) o_total <= o_total + 32'(i_term);
    end
  end
endmodule
