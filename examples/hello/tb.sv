// Sends random numbers with random gaps, stalls the output at random, and checks every total.
module tb;
  localparam int BEATS = 500;

  logic clk = 1'b0, rst = 1'b1;
  logic number_valid = 1'b0, number_ready, total_valid, total_ready = 1'b0;
  logic [7:0] number_data;
  logic [31:0] total_data, total = '0, expected[BEATS];
  integer seed;
  int sent = 0, received = 0;

  hello dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  always @(posedge clk) if (!rst) begin
    if (number_valid && number_ready) begin
      total += number_data * number_data;
      expected[sent] = total;
      sent++;
    end
    if (!number_valid || number_ready) begin
      number_valid <= sent < BEATS && below(4) > 0;
      number_data <= below(256);
    end
  end

  always @(posedge clk) if (!rst) begin
    if (total_valid && total_ready) begin
      if (received == sent || total_data !== expected[received])
        $fatal(1, "total %0d is %0d, not %0d", received, total_data, expected[received]);
      received++;
    end
    total_ready <= below(4) > 0;
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    repeat (20 * BEATS) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d totals", received, BEATS);
  end

  initial begin
    wait (received == BEATS);
    repeat (20) @(posedge clk);  // time for a surplus beat to show
    $display("PASS: %0d totals", received);
    $finish;
  end
endmodule
