// Sends random packets to both channels, with gaps and stalls. Checks every level, the framing and the meters.
module tb;
  localparam int BEATS = 600;

  logic clk = 1'b0, rst = 1'b1;
  logic samples_tvalid = 1'b0, samples_tready, samples_tlast, samples_tdest;
  logic [7:0] samples_tdata, gains;
  logic levels_valid, levels_ready = 1'b0, levels_startofpacket, levels_endofpacket, levels_channel;
  logic [15:0] levels_data, meter_0_clipped, meter_1_clipped;
  integer seed;
  int sent = 0, received = 0;

  // One queue of {start, end, level} for each channel.
  logic [17:0] queues[2*BEATS];
  int pushed[2], popped[2], clipped[2];
  logic starts_packet = 1'b1, mid_packet = 1'b0, speaker;

  hierarchy dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  task automatic expect_level(input int channel);
    int level, ceiling;
    level = samples_tdata * gains[4*channel+:4] + 16 * channel;
    ceiling = 1000 * (channel + 1);
    queues[channel*BEATS+pushed[channel]] = {starts_packet, samples_tlast, 16'(level > ceiling ? ceiling : level)};
    pushed[channel] += 1;
    if (level > ceiling) clipped[channel] += 1;
  endtask

  task automatic check_level(input int channel, input logic [17:0] beat);
    if (popped[channel] == pushed[channel] || beat !== queues[channel*BEATS+popped[channel]])
      $fatal(1, "beat %0d of channel %0d is %h, not %h",
             popped[channel], channel, beat, queues[channel*BEATS+popped[channel]]);
    popped[channel] += 1;
  endtask

  always @(posedge clk) begin
    if (rst) gains <= {4'(10 + below(6)), 4'(5 + below(5))};  // unequal, and enough to clip
    else begin
      if (samples_tvalid && samples_tready) begin
        expect_level(samples_tdest);
        starts_packet = samples_tlast;
        sent++;
      end
      if (!samples_tvalid || samples_tready) begin
        samples_tvalid <= sent < BEATS && below(4) > 0;
        samples_tlast <= sent == BEATS - 1 || below(3) == 0;
        samples_tdata <= below(256);
        if (starts_packet) samples_tdest <= below(2);
      end
    end
  end

  always @(posedge clk) if (!rst) begin
    if (levels_valid && levels_ready) begin
      if (mid_packet && levels_channel !== speaker) $fatal(1, "channel %0d interrupts a packet", levels_channel);
      check_level(levels_channel, {levels_startofpacket, levels_endofpacket, levels_data});
      speaker = levels_channel;
      mid_packet = !levels_endofpacket;
      received++;
    end
    levels_ready <= below(3) > 0;
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    repeat (20 * BEATS) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d levels", received, BEATS);
  end

  initial begin
    wait (received == BEATS);
    repeat (20) @(posedge clk);  // time for a surplus beat to show
    if (meter_0_clipped !== clipped[0] || meter_1_clipped !== clipped[1])
      $fatal(1, "the meters show %0d and %0d, not %0d and %0d",
             meter_0_clipped, meter_1_clipped, clipped[0], clipped[1]);
    $display("PASS: %0d levels, %0d of them clipped", received, clipped[0] + clipped[1]);
    $finish;
  end
endmodule
