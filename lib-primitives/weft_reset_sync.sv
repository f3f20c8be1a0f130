// Reset synchronizer: `o_rst` rises with `i_rst` at once, and falls at the second edge of `clk` after `i_rst` has.
//
// Both are active high. `i_rst` can come from any clock or none, and a pulse of any length is seen. `o_rst` is high
// at power-up.
module weft_reset_sync (
  input  logic clk,
  input  logic i_rst,
  output logic o_rst
);
  (* ASYNC_REG = "TRUE" *) logic reset_meta_q = 1'b1;
  (* ASYNC_REG = "TRUE" *) logic reset_sync_q = 1'b1;

  // Callers use `i_rst` synchronously too. Verilator warns of that (SYNCASYNCNET) at their net, where no comment here
  // can waive it, unless the asynchronous use has a net of its own. Synthesis absorbs the inversion.
  logic foreign_rst_n;

  assign foreign_rst_n = !i_rst;
  assign o_rst = reset_sync_q;

  always_ff @(posedge clk or negedge foreign_rst_n) begin
    if (!foreign_rst_n) {reset_sync_q, reset_meta_q} <= 2'b11;
    else {reset_sync_q, reset_meta_q} <= {reset_meta_q, 1'b0};
  end
endmodule
