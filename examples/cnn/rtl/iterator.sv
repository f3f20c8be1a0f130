// Slides the window of one column of the array over the image. Two cycles after each launch, it asks for the pixel
// under the next tap. After the last window it starts again.
module iterator #(
  parameter int COLUMN = 0,
  parameter int N = 2,
  parameter int KERNEL = 3,
  parameter int TILES = 1,
  parameter int LINES = 1,
  parameter int STRIDE = 2,
  parameter int COLUMN_BITS = 1,
  parameter int OFFSET_BITS = 3
) (
  input  logic                   clk,
  input  logic                   rst,
  input  logic                   i_launch,
  output logic                   o_valid,
  output logic [COLUMN_BITS-1:0] o_buffer,
  output logic [OFFSET_BITS-1:0] o_offset,
  output logic [COLUMN_BITS-1:0] o_column
);
  // Holds any coordinate of the image, and N.
  localparam int W = $clog2(TILES * N + LINES + KERNEL);

  logic [W-1:0] dx_q, dy_q, tile_q, line_q, x_q, y_q;
  logic row_ends, window_ends, line_ends, image_ends, launched_q;

  assign row_ends = dx_q == W'(KERNEL - 1);
  assign window_ends = row_ends && dy_q == W'(KERNEL - 1);
  assign line_ends = window_ends && tile_q == W'(TILES - 1);
  assign image_ends = line_ends && line_q == W'(LINES - 1);

  always_ff @(posedge clk) begin
    if (rst) {dx_q, dy_q, tile_q, line_q} <= '0;
    else if (i_launch) begin
      dx_q <= row_ends ? '0 : dx_q + 1'b1;
      if (row_ends) dy_q <= window_ends ? '0 : dy_q + 1'b1;
      if (window_ends) tile_q <= line_ends ? '0 : tile_q + 1'b1;
      if (line_ends) line_q <= image_ends ? '0 : line_q + 1'b1;
    end
  end

  always_ff @(posedge clk) begin
    if (rst) {o_valid, launched_q} <= '0;
    else {o_valid, launched_q} <= {launched_q, i_launch};
  end

  always_ff @(posedge clk) begin
    x_q <= tile_q * W'(N) + W'(COLUMN) + dx_q;
    y_q <= line_q + dy_q;
    o_buffer <= COLUMN_BITS'(32'(x_q) % N);
    o_offset <= OFFSET_BITS'(32'(y_q) * STRIDE + 32'(x_q) / N);
  end

  assign o_column = COLUMN_BITS'(COLUMN);
endmodule
