// Sends random samples on both channels, with gaps and stalls, and checks every smoothed sample.
module tb #(
  parameter int CORE_HALF_PERIOD = 2  // against 5 for the other clock
);
  localparam int BEATS = 400;

  logic io_clk = 1'b0, core_clk = 1'b0, rst = 1'b1;
  logic [1:0] in_valid = '0, out_ready = '0;
  wire [1:0] in_ready, out_valid;
  logic [2*16-1:0] in_data;
  wire [2*16-1:0] out_data;
  integer seed;
  int total = 0;

  two_clocks dut (
    .io_clk, .core_clk, .rst,
    .left_in_valid(in_valid[0]), .left_in_ready(in_ready[0]), .left_in_data(in_data[15:0]),
    .right_in_valid(in_valid[1]), .right_in_ready(in_ready[1]), .right_in_data(in_data[31:16]),
    .left_out_valid(out_valid[0]), .left_out_ready(out_ready[0]), .left_out_data(out_data[15:0]),
    .right_out_valid(out_valid[1]), .right_out_ready(out_ready[1]), .right_out_data(out_data[31:16])
  );

  always #5 io_clk = !io_clk;
  always #CORE_HALF_PERIOD core_clk = !core_clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  for (genvar c = 0; c < 2; c++) begin : g_channel
    int sent = 0, received = 0, previous = 0;
    int expected[BEATS];

    always @(posedge io_clk) if (!rst) begin
      if (in_valid[c] && in_ready[c]) begin
        expected[sent] = (previous + in_data[16*c+:16]) / 2;
        previous = in_data[16*c+:16];
        sent++;
      end
      if (!in_valid[c] || in_ready[c]) begin
        in_valid[c] <= sent < BEATS && below(4) > 0;
        in_data[16*c+:16] <= below(2 ** 16);
      end
    end

    always @(posedge io_clk) if (!rst) begin
      if (out_valid[c] && out_ready[c]) begin
        if (received == sent || out_data[16*c+:16] !== expected[received])
          $fatal(1, "sample %0d of channel %0d is %0d, not %0d", received, c, out_data[16*c+:16], expected[received]);
        received++;
        total++;
      end
      out_ready[c] <= below(2) > 0;
    end
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (8) @(posedge core_clk);
    repeat (8) @(posedge io_clk);
    rst <= 1'b0;
    repeat (50 * BEATS) @(posedge io_clk);
    $fatal(1, "timed out after %0d of %0d samples", total, 2 * BEATS);
  end

  initial begin
    wait (total == 2 * BEATS);
    repeat (50) @(posedge io_clk);  // time for a surplus beat to show
    $display("PASS: %0d samples", total);
    $finish;
  end
endmodule
