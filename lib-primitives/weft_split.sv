// Split: offers one input beat to the outputs that `i_mask` selects. The payload needs no logic and goes around it.
//
// Transfer    The input beat completes in the cycle in which the last selected output takes it. With an empty mask it
//             is dropped at once. Each selected output gets it exactly once. The mask must hold with the beat.
// Latency     0. One beat a cycle.
// Paths       Combinational: valid and mask to `o_valid`; valid, mask and `o_ready` to `i_ready`.
// State       A done bit for each output in TRACKED, set while the others still wait. An output needs one if it can be
//             selected together with another that can stall. With none, `clk` and `rst` are not used.
// Reset       Synchronous, active high; clears the done bits.
module weft_split #(
  parameter int N = 2,
  parameter [N-1:0] TRACKED = {N{1'b1}}
) (
  input  logic         clk,
  input  logic         rst,
  input  logic         i_valid,
  output logic         i_ready,
  input  logic [N-1:0] i_mask,
  output logic [N-1:0] o_valid,
  input  logic [N-1:0] o_ready
);
  logic [N-1:0] done_q;
  logic [N-1:0] waiting;

  assign o_valid = {N{i_valid}} & i_mask & ~(done_q & TRACKED);
  assign waiting = o_valid & ~o_ready;
  assign i_ready = waiting == '0;

  always_ff @(posedge clk) begin
    if (rst || i_ready) done_q <= '0;
    else done_q <= ~waiting;
  end
endmodule
