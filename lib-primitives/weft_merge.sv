// Merge: passes whole packets from N inputs to one output, in turn. N is at least 2.
//
// Grant       Held while the output is stalled, and to the end of the packet. With PACKETS = 0 every beat is a packet.
// Turns       Round robin: a waiting input is served after at most N - 1 turns of others. A turn of input i is up to
//             SHARES[8*i +: 8] packets, at least 1. With FIXED_PRIORITY the lowest waiting input always wins instead.
// Latency     0. One beat a cycle, also when the winner changes.
// Paths       Combinational from each input to the output, and from `o_ready` and `i_valid` to `i_ready`.
//             REGISTERED_GRANT takes arbitration out of those paths: the grant rests on the last winner, and any other
//             input that arrives at an idle merge waits one cycle. It needs equal shares and no priority.
// Reset       Synchronous, active high; ends any packet.
module weft_merge #(
  parameter int N = 2,
  parameter int W = 1,
  parameter bit PACKETS = 1'b1,
  parameter bit REGISTERED_GRANT = 1'b0,
  parameter bit FIXED_PRIORITY = 1'b0,
  parameter [8*N-1:0] SHARES = {N{8'd1}}
) (
  input  logic           clk,
  input  logic           rst,
  input  logic [N-1:0]   i_valid,
  output logic [N-1:0]   i_ready,
  input  logic [N-1:0]   i_eop,
  input  logic [N*W-1:0] i_data,
  output logic           o_valid,
  input  logic           o_ready,
  output logic           o_eop,
  output logic [W-1:0]   o_data
);
  localparam int BITS = $clog2(N);

  logic [BITS-1:0] owner_q, rival, grant;
  logic held_q, owner_valid, packet_ends;

  weft_round_robin #(.N(N)) turns (
    .i_request(i_valid), .i_last(FIXED_PRIORITY ? BITS'(N - 1) : owner_q), .o_next(rival)
  );

  weft_mux #(.N(N), .W(1)) valid_mux (.i_select(owner_q), .i_data(i_valid), .o_data(owner_valid));
  weft_mux #(.N(N), .W(1)) eop_mux (.i_select(grant), .i_data(i_eop), .o_data(o_eop));
  weft_mux #(.N(N), .W(W)) data_mux (.i_select(grant), .i_data, .o_data);

  for (genvar i = 0; i < N; i++) begin : g_ready
    assign i_ready[i] = o_ready && grant == BITS'(i);
  end

  assign packet_ends = o_ready && (o_eop || !PACKETS);

  always_ff @(posedge clk) begin
    if (rst) held_q <= 1'b0;
    else if (o_valid) held_q <= !packet_ends;
  end

  if (REGISTERED_GRANT) begin : g_registered
    assign grant = owner_q;
    assign o_valid = owner_valid;

    always_ff @(posedge clk) begin
      if (rst) owner_q <= '0;
      else if (o_valid ? packet_ends : !(PACKETS && held_q)) owner_q <= rival;
    end
  end else begin : g_combinational
    logic turn_goes_on;

    assign grant = held_q || turn_goes_on ? owner_q : rival;
    assign o_valid = PACKETS && held_q ? owner_valid : i_valid != '0;

    always_ff @(posedge clk) begin
      if (rst) owner_q <= '0;
      else owner_q <= grant;
    end

    if (FIXED_PRIORITY || SHARES == {N{8'd1}}) begin : g_equal
      assign turn_goes_on = 1'b0;
    end else begin : g_weighted
      logic [7:0] share, packets_left_q;

      weft_mux #(.N(N), .W(8)) share_mux (.i_select(grant), .i_data(SHARES), .o_data(share));

      assign turn_goes_on = owner_valid && packets_left_q != '0;

      always_ff @(posedge clk) begin
        if (rst) packets_left_q <= '0;
        else if (o_valid && !held_q) packets_left_q <= (turn_goes_on ? packets_left_q : share) - 8'd1;
      end
    end
  end
endmodule
