// With a free clock (see free_clocks.v): `o_rst` is high from power-up or a pulse until two edges have passed.
module prove_reset_sync (
  input  logic clk,
  input  logic i_rst,
  output logic wrong_reset
);
  logic o_rst;
  logic [1:0] edges_q = 0;

  weft_reset_sync dut (.*);

  assign wrong_reset = o_rst != (i_rst || edges_q < 2);

  always @($global_clock) edges_q <= i_rst ? 0 : edges_q + (clk && edges_q < 2);
endmodule
