// Asks random questions with random gaps, and checks every answer and its tag. Nothing can stall in this system.
module tb;
  localparam int BEATS = 500;

  logic clk = 1'b0, rst = 1'b1;
  logic question_valid = 1'b0, answer_valid;
  logic [7:0] question_x;
  logic [3:0] question_tag, answer_tag, tags[BEATS];
  logic [23:0] answer_sum, sums[BEATS];
  integer seed;
  int sent = 0, received = 0;

  diamond dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  always @(posedge clk) if (!rst) begin
    if (question_valid) begin
      sums[sent] = question_x * question_x * (question_x + 1);
      tags[sent] = question_tag;
      sent++;
    end
    question_valid <= sent < BEATS && below(4) > 0;
    question_x <= below(256);
    question_tag <= below(16);
  end

  always @(posedge clk) if (!rst && answer_valid) begin
    if (received == sent || answer_sum !== sums[received] || answer_tag !== tags[received])
      $fatal(1, "answer %0d is %0d with tag %0d, not %0d with tag %0d",
             received, answer_sum, answer_tag, sums[received], tags[received]);
    received++;
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    repeat (20 * BEATS) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d answers", received, BEATS);
  end

  initial begin
    wait (received == BEATS);
    repeat (20) @(posedge clk);  // time for a surplus beat to show
    $display("PASS: %0d answers", received);
    $finish;
  end
endmodule
