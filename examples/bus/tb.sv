// Every station sends packets of random length, some to all stations at once, with gaps and stalls.
// Checks every byte, every checksum and every end of packet, and that packets never interleave.
module tb #(
  parameter int N = 3
);
  localparam int PACKETS = 60, LONGEST = 6, EVERYONE = N, STATION_BITS = $clog2(N + 1);
  localparam int CAPACITY = PACKETS * (LONGEST + 1);

  logic clk = 1'b0, rst = 1'b1;
  logic [N-1:0] send_valid = '0, send_ready, send_last, receive_valid, receive_ready = '0, receive_last;
  logic [N*STATION_BITS-1:0] send_to, receive_from;
  logic [N*8-1:0] send_byte, receive_byte;
  integer seed;
  int packets_sent = 0, bytes_due = 0, bytes_received = 0;

  // One queue of {last, byte} for each pair of sender and receiver.
  logic [8:0] queues[N*N*CAPACITY];
  int pushed[N*N], popped[N*N];

  bus dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  task automatic expect_beat(input int from, input int to, input logic [8:0] beat);
    for (int pair = from * N; pair < (from + 1) * N; pair++) begin
      if (to == pair % N || to == EVERYONE) begin
        queues[pair*CAPACITY+pushed[pair]] = beat;
        pushed[pair] += 1;
        bytes_due++;
      end
    end
  endtask

  task automatic check_beat(input int from, input int to, input logic [8:0] beat);
    int pair;
    pair = from * N + to;
    if (popped[pair] == pushed[pair] || beat !== queues[pair*CAPACITY+popped[pair]])
      $fatal(1, "beat %0d from %0d to %0d is %h, not %h",
             popped[pair], from, to, beat, queues[pair*CAPACITY+popped[pair]]);
    popped[pair] += 1;
    bytes_received++;
  endtask

  for (genvar i = 0; i < N; i++) begin : g_station
    wire [STATION_BITS-1:0] from = receive_from[STATION_BITS*i+:STATION_BITS];
    logic [STATION_BITS-1:0] to, speaker;
    logic [7:0] sum;
    logic mid_packet = 1'b0;
    int packets = 0, bytes_left = 0;

    always @(posedge clk) if (!rst) begin
      if (send_valid[i] && send_ready[i]) begin
        expect_beat(i, to, {1'b0, send_byte[8*i+:8]});
        sum += send_byte[8*i+:8];
        bytes_left--;
        if (bytes_left == 0) begin
          expect_beat(i, to, {1'b1, sum});
          packets++;
          packets_sent++;
        end
      end
      if (bytes_left == 0) begin
        bytes_left = 1 + below(LONGEST);
        to = below(N + 1);
        sum = '0;
      end
      if (!send_valid[i] || send_ready[i]) begin
        send_valid[i] <= packets < PACKETS && below(4) > 0;
        send_last[i] <= bytes_left == 1;
        send_to[STATION_BITS*i+:STATION_BITS] <= to;
        send_byte[8*i+:8] <= below(256);
      end
    end

    always @(posedge clk) if (!rst) begin
      if (receive_valid[i] && receive_ready[i]) begin
        if (mid_packet && from !== speaker) $fatal(1, "%0d interrupts %0d at station %0d", from, speaker, i);
        check_beat(from, i, {receive_last[i], receive_byte[8*i+:8]});
        speaker = from;
        mid_packet = !receive_last[i];
      end
      receive_ready[i] <= below(4) > 0;
    end
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    repeat (20 * N * CAPACITY) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d bytes", bytes_received, bytes_due);
  end

  initial begin
    wait (packets_sent == N * PACKETS && bytes_received == bytes_due);
    repeat (20) @(posedge clk);  // time for a surplus beat to show
    $display("PASS: %0d packets among %0d stations", packets_sent, N);
    $finish;
  end
endmodule
