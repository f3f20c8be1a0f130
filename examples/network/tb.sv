// Sends random words down both lanes. The results stall for long stretches, so the credits must hold the senders back.
module tb;
  localparam int WORDS = 300, LANES = 2, STAGES = 4, WIDTH = 24;

  logic clk = 1'b0, rst = 1'b1;
  logic words_valid = 1'b0, words_ready, words_address;
  logic results_valid, results_ready = 1'b0, results_address;
  logic [WIDTH-1:0] words_data, results_data;
  logic [WIDTH-1:0] expected[LANES*WORDS];
  integer seed;
  int sent = 0, received = 0;
  int given[LANES], answered[LANES];

  network dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  function automatic [WIDTH-1:0] scrambled(input [WIDTH-1:0] word, input int lane);
    scrambled = word;
    for (int s = 0; s < STAGES; s++) scrambled = {scrambled[WIDTH-2:0], scrambled[WIDTH-1]} + 1 + lane * STAGES + s;
  endfunction

  always @(posedge clk) if (!rst) begin
    if (words_valid && words_ready) begin
      expected[words_address*WORDS+given[words_address]] = scrambled(words_data, words_address);
      given[words_address] += 1;
      sent++;
    end
    if (!words_valid || words_ready) begin
      words_valid <= sent < WORDS && below(4) > 0;
      words_address <= below(LANES);
      words_data <= below(2 ** WIDTH);
    end
  end

  always @(posedge clk) if (!rst) begin
    if (results_valid && results_ready) begin
      if (results_data !== expected[results_address*WORDS+answered[results_address]])
        $fatal(1, "lane %0d gave %h as its word %0d", results_address, results_data, answered[results_address]);
      answered[results_address] += 1;
      received++;
    end
    results_ready <= $time % 16000 < 8000 && below(3) > 0;
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    repeat (50 * WORDS) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d results", received, WORDS);
  end

  initial begin
    wait (received == WORDS);
    repeat (100) @(posedge clk);  // time for a surplus beat to show
    $display("PASS: %0d words through %0d stages", received, STAGES);
    $finish;
  end
endmodule
