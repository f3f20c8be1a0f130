// Sends random jobs to random workers, and checks each result against the oldest open job of its worker.
module tb #(
  parameter int N = 4
);
  localparam int JOBS = 400, WIDTH = 12, WORKER_BITS = N > 1 ? $clog2(N) : 1;

  logic clk = 1'b0, rst = 1'b1;
  logic jobs_valid = 1'b0, jobs_ready, results_valid, results_ready = 1'b0;
  logic [WORKER_BITS-1:0] jobs_address, results_address;
  logic [WIDTH-1:0] jobs_data, results_rest;
  logic [WIDTH/2-1:0] results_root;
  integer seed;
  int sent = 0, received = 0;
  int numbers[N*JOBS], given[N], answered[N];

  farm dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  task automatic check_result(input int worker);
    int number, root;
    if (answered[worker] == given[worker]) $fatal(1, "worker %0d has no open job", worker);
    number = numbers[worker*JOBS+answered[worker]];
    root = $rtoi($sqrt(number));
    if (results_root !== root || results_rest !== number - root * root)
      $fatal(1, "worker %0d says that %0d is %0d squared plus %0d", worker, number, results_root, results_rest);
    answered[worker] += 1;
  endtask

  always @(posedge clk) if (!rst) begin
    if (jobs_valid && jobs_ready) begin
      numbers[jobs_address*JOBS+given[jobs_address]] = jobs_data;
      given[jobs_address] += 1;
      sent++;
    end
    if (!jobs_valid || jobs_ready) begin
      jobs_valid <= sent < JOBS && below(4) > 0;
      jobs_address <= below(N);
      jobs_data <= below(2 ** WIDTH) >> below(WIDTH);  // many short jobs, so that results compete
    end
  end

  always @(posedge clk) if (!rst) begin
    if (results_valid && results_ready) begin
      check_result(results_address);
      received++;
    end
    results_ready <= below(3) == 0;
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    repeat (100 * JOBS) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d results", received, JOBS);
  end

  initial begin
    wait (received == JOBS);
    repeat (100) @(posedge clk);  // time for a surplus beat to show
    $display("PASS: %0d jobs on %0d workers", received, N);
    $finish;
  end
endmodule
