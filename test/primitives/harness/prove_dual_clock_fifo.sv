// The dual-clock FIFO with free clocks (see free_clocks.v), and with either reset at any time. The prover picks any
// one beat to follow. A word says only whether it came before that beat, is that beat, or came after it.
module prove_dual_clock_fifo #(
  parameter int BITS = 2
) (
  input  logic i_clk,
  input  logic any_i_rst,
  input  logic i_valid,
  input  logic follow,
  input  logic o_clk,
  input  logic o_rst,
  input  logic o_ready,
  output logic wrong_beat,
  output logic lost_beat,
  output logic stale_beat,
  output logic unstable,
  output logic between_edges,
  output logic not_ready,
  output logic hung,
  output logic pointer_jumps
);
  localparam [1:0] BEFORE = 0, FOLLOWED = 1, AFTER = 2;

  logic i_rst, i_ready, o_valid, pushed, sending, offered, input_reset, output_reset;
  logic [1:0] i_data, o_data;
  logic started_q = 1'b0, was_reset_q = 1'b0;

  weft_dual_clock_fifo #(.W(2), .BITS(BITS)) dut (.*);

  // The followed beat: `emptied` by an `i_rst`, `doomed` if a reset may drop it, and `stale` once one must have.
  logic sent_q = 1'b0, passed_q = 1'b0, emptied_q = 1'b0, doomed_q = 1'b0, stale_q = 1'b0;

  assign i_rst = any_i_rst || !started_q;
  assign i_data = sent_q ? AFTER : follow ? FOLLOWED : BEFORE;
  assign pushed = i_clk && i_valid && i_ready;
  assign sending = pushed && i_data == FOLLOWED;
  assign offered = o_valid && !o_rst;

  assign wrong_beat = offered && (passed_q ? o_data != AFTER : !sent_q && o_data != BEFORE);
  assign lost_beat = offered && o_data >= AFTER && !passed_q && !doomed_q;
  assign stale_beat = offered && o_data == FOLLOWED && stale_q;

  // An `o_rst` may empty the FIFO if the output side has `run` since the last reset, and must if it has `shown` a beat.
  // An `i_rst` is `unseen` until the next edge of `o_clk`. Synchronizers never miss here, so `grace` is two cycles.
  logic run_q = 1'b0, shown_q = 1'b0, unseen_q = 1'b0;
  logic [1:0] grace_q = 0;
  logic shown;

  assign input_reset = i_clk && i_rst;
  assign output_reset = o_clk && o_rst && run_q;
  assign shown = shown_q || (o_valid && !unseen_q);

  always @($global_clock) begin
    if (i_clk) {started_q, was_reset_q} <= {1'b1, i_rst};
    if (sending) sent_q <= 1'b1;
    if (sent_q && input_reset) emptied_q <= 1'b1;
    if ((sent_q || sending) && (input_reset || output_reset || grace_q != 0)) doomed_q <= 1'b1;
    if (o_clk && (emptied_q || (sent_q && o_rst && shown))) stale_q <= 1'b1;
    if (o_clk && offered && o_ready && o_data != BEFORE) passed_q <= 1'b1;

    if (input_reset) {run_q, shown_q, unseen_q} <= 3'b001;
    else if (o_clk) {run_q, shown_q, unseen_q} <= {!o_rst, !o_rst && shown, 1'b0};

    if (input_reset) grace_q <= 0;
    else if (output_reset) grace_q <= 2;
    else if (i_clk && grace_q != 0) grace_q <= grace_q - 1;
  end

  // `o_valid` changes at edges only, and a stalled beat holds unless an `i_rst` has emptied it out.
  logic stalled_q = 1'b0, still_q = 1'b0, valid_q;

  assign unstable = stalled_q && (o_valid ? o_data != FOLLOWED : !emptied_q);
  assign between_edges = still_q && o_valid != valid_q;

  always @($global_clock) begin
    {still_q, valid_q} <= {!o_clk, o_valid};
    if (o_clk) stalled_q <= offered && !o_ready && o_data == FOLLOWED;
  end

  // Progress. A round is over when both clocks have had an edge. A few rounds after the last reset or transfer, a beat
  // is on offer, or else nothing is owed and the input is ready.
  localparam int PATIENCE = 5;

  logic [2:0] rounds_q = 0;
  logic [1:0] edges_q = 0;
  logic [1:0] edges;

  assign edges = edges_q | {i_clk, o_clk};
  assign not_ready = was_reset_q && i_ready == i_rst;
  assign hung = rounds_q == PATIENCE && !i_rst && !o_valid && (!i_ready || (sent_q && !passed_q && !doomed_q));

  always @($global_clock) begin
    if (i_rst || o_rst || pushed || (o_clk && o_valid && o_ready)) {rounds_q, edges_q} <= 0;
    else if (edges != 2'b11) edges_q <= edges;
    else {rounds_q, edges_q} <= {3'(rounds_q + (rounds_q != PATIENCE)), 2'b00};
  end

  // A pointer changes in one bit at a time, unless the side that reads it is being cleared. The test connects the
  // four probes to the design.
  logic [BITS:0] write_gray, read_gray;
  logic read_clear, write_clear;
  logic [BITS:0] write_gray_q, read_gray_q = 0;

  function automatic jumps(input [BITS:0] change);
    jumps = (change & (change - 1'b1)) != 0;
  endfunction

  assign pointer_jumps = (jumps(write_gray_q ^ write_gray) && !read_clear)
                      || (jumps(read_gray_q ^ read_gray) && !write_clear);

  always @($global_clock) {write_gray_q, read_gray_q} <= {write_gray, read_gray};
endmodule
