// Resets as a generated system wires them: each is synchronous in its own domain, and also feeds a synchronizer.
module shared_resets (
  input  logic a_clk,
  input  logic b_clk,
  input  logic c_clk,
  input  logic a_rst,
  input  logic i_valid,
  output logic i_ready,
  input  logic i_data,
  output logic o_valid,
  input  logic o_ready,
  output logic o_data
);
  logic b_rst, c_rst, a_valid, a_ready, a_data, b_valid, b_ready, b_data;

  weft_reset_sync b_sync (.clk(b_clk), .i_rst(a_rst), .o_rst(b_rst));
  weft_reset_sync c_sync (.clk(c_clk), .i_rst(b_rst), .o_rst(c_rst));

  weft_elastic_buffer stage (
    .clk(a_clk), .rst(a_rst), .i_valid, .i_ready, .i_data, .o_valid(a_valid), .o_ready(a_ready), .o_data(a_data)
  );
  weft_dual_clock_fifo a_to_b (
    .i_clk(a_clk), .i_rst(a_rst), .i_valid(a_valid), .i_ready(a_ready), .i_data(a_data),
    .o_clk(b_clk), .o_rst(b_rst), .o_valid(b_valid), .o_ready(b_ready), .o_data(b_data)
  );
  weft_dual_clock_fifo b_to_c (
    .i_clk(b_clk), .i_rst(b_rst), .i_valid(b_valid), .i_ready(b_ready), .i_data(b_data),
    .o_clk(c_clk), .o_rst(c_rst), .o_valid, .o_ready, .o_data
  );
endmodule
