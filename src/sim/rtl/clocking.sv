// Clock. The monitors sample just before its edge: first those of the sources, then those of the sinks.
//
// Edges fall on multiples of 10 ps, so nothing else happens between the samples and the edge.
module weft_bench_clock #(
  parameter int PERIOD = 20,
  parameter int OFFSET = 0
) (
  output logic clk,
  output logic source_tick,
  output logic sink_tick
);
  initial begin
    {clk, source_tick, sink_tick} = '0;
    #(OFFSET + 10);
    forever begin
      #(PERIOD / 2 - 2) source_tick = 1'b1;
      #1 sink_tick = 1'b1;
      #1 clk = 1'b1;
      #(PERIOD / 2) {clk, source_tick, sink_tick} = '0;
    end
  end
endmodule

// Reset: rises when the director says, and falls at an edge of `clk`; later for a higher RANK, if resets are skewed.
module weft_bench_reset #(
  parameter int RANK = 0
) (
  input  logic clk,
  output logic active
);
  logic held_q = 1'b1;

  assign active = held_q || director.resetting;

  always @(posedge clk) held_q <= director.resetting || held_q && $time < director.release_time(RANK);
endmodule

// What a synchronized copy of a reset should be.
module weft_bench_reset_copy (
  input  logic clk,
  input  logic original,
  output logic active
);
  logic [1:0] stages_q = 2'b11;

  assign active = stages_q[1] || original;

  always @(posedge clk) stages_q <= original ? 2'b11 : {stages_q[0], 1'b0};
endmodule
