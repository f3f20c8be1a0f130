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

  // Being asynchronous here and synchronous in its own clock domain is the whole purpose of this reset.
  // verilator lint_off SYNCASYNCNET
  logic foreign_rst;
  // verilator lint_on SYNCASYNCNET

  assign foreign_rst = i_rst;
  assign o_rst = reset_sync_q;

  always_ff @(posedge clk or posedge foreign_rst) begin
    if (foreign_rst) {reset_sync_q, reset_meta_q} <= 2'b11;
    else {reset_sync_q, reset_meta_q} <= {reset_meta_q, 1'b0};
  end
endmodule
