// Squares each number, one cycle later.
module squarer (
  input  logic        clk,
  input  logic        rst,
  input  logic        i_valid,
  output logic        o_ready,
  input  logic [7:0]  i_number,
  output logic        o_valid,
  input  logic        i_ready,
  output logic [15:0] o_square
);
  assign o_ready = !o_valid || i_ready;

  always_ff @(posedge clk) begin
    if (rst) o_valid <= 1'b0;
    else if (o_ready) o_valid <= i_valid;
  end

  always_ff @(posedge clk) begin
    if (o_ready) o_square <= i_number * i_number;
  end
endmodule
