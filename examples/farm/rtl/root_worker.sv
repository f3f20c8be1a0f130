// Finds the integer square root and what is left over, by taking away 1, 3, 5, ...
// A job lasts as many cycles as its root is large, so the workers of a farm finish out of order.
module root_worker #(
  parameter int WIDTH = 8
) (
  input  logic               clk,
  input  logic               rst,
  input  logic               i_valid,
  output logic               o_ready,
  input  logic [WIDTH-1:0]   i_number,
  output logic               o_valid,
  input  logic               i_ready,
  output logic [WIDTH/2-1:0] o_root,
  output logic [WIDTH-1:0]   o_rest
);
  logic busy_q;
  logic [WIDTH-1:0] next_odd;

  assign next_odd = WIDTH'({o_root, 1'b1});
  assign o_ready = !busy_q;
  assign o_valid = busy_q && o_rest < next_odd;

  always_ff @(posedge clk) begin
    if (rst) busy_q <= 1'b0;
    else busy_q <= busy_q ? !(o_valid && i_ready) : i_valid;
  end

  always_ff @(posedge clk) begin
    if (!busy_q) begin
      o_root <= '0;
      o_rest <= i_number;
    end else if (!o_valid) begin
      o_root <= o_root + 1'b1;
      o_rest <= o_rest - next_odd;
    end
  end
endmodule
