// The merge, seen from its ports. Each word carries the number of its input, so the output shows who has the grant.
module prove_merge #(
  parameter int N = 2,
  parameter bit PACKETS = 1'b1,
  parameter bit REGISTERED_GRANT = 1'b0,
  parameter bit FIXED_PRIORITY = 1'b0,
  parameter [8*N-1:0] SHARES = {N{8'd1}}
) (
  input  logic                 clk,
  input  logic                 any_rst,
  input  logic [N-1:0]         any_valid,
  input  logic [N-1:0]         any_eop,
  input  logic [N-1:0]         any_payload,
  input  logic                 o_ready,
  input  logic [$clog2(N)-1:0] any_input,
  output logic                 wrong_beat,
  output logic                 wrong_transfer,
  output logic                 unstable,
  output logic                 interleaved,
  output logic                 idle,
  output logic                 out_of_turn,
  output logic                 starved
);
  localparam int BITS = $clog2(N);
  localparam int W = BITS + 1;

  function automatic integer share(input integer i);
    share = FIXED_PRIORITY ? 1 : SHARES[8*i+:8];
  endfunction

  function automatic integer all_shares(input integer count);
    integer i;
    all_shares = 0;
    for (i = 0; i < count; i++) all_shares = all_shares + share(i);
  endfunction

  function automatic [BITS-1:0] first_after(input [N-1:0] requests, input [BITS-1:0] last);
    first_after = last;
    for (int i = N - 1; i >= 0; i--) if (requests[i]) first_after = i;
    for (int i = N - 1; i >= 0; i--) if (requests[i] && i > last) first_after = i;
  endfunction

  localparam int LAP = all_shares(N);

  logic rst, o_valid, o_eop, o_payload, taken, ends;
  logic [N-1:0] i_valid, i_ready, i_eop, payload;
  logic [N*W-1:0] i_data;
  logic [BITS-1:0] shown;

  proof_reset reset (.*);
  proof_stability #(.W(W + 1)) stability (.valid(o_valid), .ready(o_ready), .data({o_eop, shown, o_payload}), .*);

  for (genvar i = 0; i < N; i++) begin : g_input
    proof_source #(.W(2)) source (
      .any_valid(any_valid[i]), .any_data({any_eop[i], any_payload[i]}),
      .valid(i_valid[i]), .ready(i_ready[i]), .data({i_eop[i], payload[i]}), .*
    );

    assign i_data[i*W+:W] = {BITS'(i), payload[i]};
  end

  weft_merge #(
    .N(N), .W(W), .PACKETS(PACKETS), .REGISTERED_GRANT(REGISTERED_GRANT), .FIXED_PRIORITY(FIXED_PRIORITY),
    .SHARES(SHARES)
  ) dut (.o_data({shown, o_payload}), .*);

  assign taken = o_valid && o_ready;
  assign ends = taken && (o_eop || !PACKETS);

  // Beats: an input's beat transfers exactly when the output's does, so none is lost, repeated or reordered.
  assign wrong_beat = !rst && o_valid
                   && !(shown < N && i_valid[shown] && o_eop == i_eop[shown] && o_payload == payload[shown]);
  assign wrong_transfer = !rst && (i_valid & i_ready) != (taken ? N'(1) << shown : 0);

  // Packets and rate. A packet is open from when its first beat is shown. Between packets only a registered grant may
  // idle while an input waits: not if that input won last, or was waiting a cycle ago.
  logic open_q;
  logic [BITS-1:0] last_q;
  logic [N-1:0] left_waiting_q;

  assign interleaved = !rst && open_q && o_valid && shown != last_q;
  assign idle = !rst && !o_valid
             && (open_q ? i_valid[last_q] : REGISTERED_GRANT ? i_valid[last_q] || left_waiting_q != 0 : i_valid != 0);

  always_ff @(posedge clk) begin
    left_waiting_q <= rst ? 0 : i_valid & ~i_ready;
    if (rst) {open_q, last_q} <= 0;
    else if (o_valid) {open_q, last_q} <= {!ends, shown};
  end

  // Turns. A registered grant chooses among those who were left waiting in the cycle before.
  logic [$clog2(LAP+1)-1:0] packets_q;
  logic [BITS-1:0] winner;
  logic turn_goes_on;

  assign turn_goes_on = i_valid[last_q] && packets_q != 0 && packets_q < share(last_q);
  assign winner = FIXED_PRIORITY   ? first_after(i_valid, N - 1)
                : REGISTERED_GRANT ? first_after(left_waiting_q, last_q)
                : turn_goes_on     ? last_q
                                   : first_after(i_valid, last_q);
  assign out_of_turn = !rst && o_valid && !open_q && shown != winner;

  always_ff @(posedge clk) begin
    if (rst) packets_q <= 0;
    else if (o_valid && !open_q) packets_q <= turn_goes_on ? packets_q + 1 : 1;
  end

  // Bounded wait: while an input waits, the others end no more packets than their shares add up to. Fixed priority
  // promises that to input 0 only, which waits for one packet at most.
  logic [BITS-1:0] watched_q;
  logic [$clog2(LAP+1)-1:0] passed_q;

  assign starved = !rst && passed_q > (FIXED_PRIORITY ? 1 : LAP - share(watched_q));

  always_ff @(posedge clk) begin
    if (rst) watched_q <= FIXED_PRIORITY || any_input >= N ? 0 : any_input;
    if (rst || !i_valid[watched_q] || i_ready[watched_q]) passed_q <= 0;
    else if (ends) passed_q <= passed_q + 1;
  end
endmodule
