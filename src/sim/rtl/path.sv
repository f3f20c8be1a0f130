// Path: asks a module's output for a beat LATENCY cycles after its input took one.
//
// With a LATENCY of 0, `cue` is high in the cycle in which a beat first appears; otherwise, in the cycle before the
// output's beat is due.
module weft_bench_path #(
  parameter int LATENCY = 0
) (
  input  logic clk,
  input  logic valid,
  input  logic ready,
  output logic cue
);
  if (LATENCY == 0) begin : g_combinational
    logic stalled_q = 1'b0;

    assign cue = director.following && valid && !stalled_q;

    always @(posedge clk) stalled_q <= (valid && !ready) === 1'b1;
  end else begin : g_pipeline
    logic [LATENCY-1:0] stages_q = '0;
    logic [LATENCY:0] taps;

    assign taps = {stages_q, director.following && valid && ready};
    assign cue = taps[LATENCY-1];

    always @(posedge clk) stages_q <= taps[LATENCY-1:0];
  end
endmodule
