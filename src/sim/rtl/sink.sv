// Sink: drives `ready`. As in a real module, an input can wait for the module's outputs.
module weft_bench_sink #(
  parameter [63:0] SEED = 1,
  // Waiting for the outputs could deadlock through no fault of the interconnect, so now and then it does not.
  parameter bit RELENTS = 1'b0
) (
  input  logic clk,
  input  logic valid,
  output logic ready,
  // Whether an output is stalled: any of the module's, one at the end of a path, one that `ready` follows at once.
  input  logic any_stalled,
  input  logic path_stalled,
  input  logic stalled_now
);
  logic [63:0] dice = SEED;
  logic willing_q = 1'b1, shy_q = 1'b0, relenting_q = 1'b0;
  logic attention, blocked;
  int stall = 0, mood_left = 0;

  assign ready = willing_q && (!shy_q || valid) && !(stalled_now && director.following && !relenting_q);
  assign blocked = director.following ? path_stalled : director.moody && any_stalled;
  assign attention = director.stall != 0 || director.moody || director.following || !willing_q || shy_q;

  always @(posedge clk) begin
    if (attention) begin
      dice = dice * 64'd6364136223846793005 + 64'd1442695040888963407;
      if (!director.moody) begin
        stall = director.stall;
        mood_left = 0;
        shy_q <= 1'b0;
      end else if (mood_left == 0) begin
        // From never stalling to stalling long enough to fill every buffer; a shy sink waits for `valid`.
        stall = dice[43:42] == 2'd0 ? 0 : dice[43:42] == 2'd3 ? 62000 : 16384 * int'(dice[43:42]);
        mood_left = 8 + int'(dice[41:37]);
        shy_q <= dice[36] || director.draining;
      end else begin
        mood_left = mood_left - 1;
        if (director.draining) shy_q <= 1'b1;
      end
      relenting_q <= RELENTS && dice[47:45] == 0;
      willing_q <= (director.hurrying || int'(dice[63:48]) >= stall) && (blocked !== 1'b1 || relenting_q);
    end
  end
endmodule
