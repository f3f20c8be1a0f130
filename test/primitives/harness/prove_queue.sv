// The FIFO and the elastic buffer are queues: `valid` and `ready` follow from the number of beats inside, which fixes
// latency, rate and room. The prover picks any one beat to follow, so what holds for that beat holds for all.
module prove_queue #(
  parameter int W = 2,
  parameter int DEPTH = 2,
  parameter bit ELASTIC = 1'b0
) (
  input  logic         clk,
  input  logic         any_rst,
  input  logic         i_valid,
  input  logic [W-1:0] i_data,
  input  logic         o_ready,
  input  logic         follow,
  output logic         wrong_valid,
  output logic         wrong_ready,
  output logic         wrong_beat,
  output logic         unstable
);
  logic rst, i_ready, o_valid, push, pop;
  logic [W-1:0] o_data, followed_q;
  // `place_q` is 1 at the head of the queue, and 0 while no beat is followed.
  logic [$clog2(DEPTH+1)-1:0] count_q, place_q;

  proof_reset reset (.*);
  proof_stability #(.W(W)) stability (.valid(o_valid), .ready(o_ready), .data(o_data), .*);

  if (ELASTIC) weft_elastic_buffer #(.W(W)) dut (.*);
  else weft_fifo #(.W(W), .DEPTH(DEPTH)) dut (.*);

  assign push = i_valid && i_ready;
  assign pop = o_valid && o_ready;

  assign wrong_valid = !rst && o_valid != (count_q != 0);
  assign wrong_ready = !rst && i_ready != (count_q != DEPTH);
  assign wrong_beat = !rst && place_q == 1 && o_data != followed_q;

  always_ff @(posedge clk) begin
    count_q <= rst ? 0 : count_q + push - pop;
    if (rst) place_q <= 0;
    else if (place_q != 0) place_q <= place_q - pop;
    else if (push && follow) {place_q, followed_q} <= {$bits(place_q)'(count_q + 1 - pop), i_data};
  end
endmodule
