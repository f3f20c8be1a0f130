// Source: offers packets as the director asks, as far as the referee and the source's promises permit.
//
// Its choices are the address ranges FIRST_CHOICE onwards: CHOICES that select links, then STRAYS that do not.
module weft_bench_source #(
  parameter int PORT = 0,
  parameter [63:0] SEED = 1,
  parameter int FIRST_CHOICE = 0,
  parameter int CHOICES = 1,
  parameter int STRAYS = 0,
  parameter int AW = 1,
  parameter int W = 1,
  parameter [AW-1:0] IDLE_ADDRESS = '0,
  // While sources compete, these bits of the data say who sent it.
  parameter [W-1:0] MARKED = '0,
  parameter [W-1:0] MARK = '0,
  parameter bit PACKETS = 1'b0,
  parameter bit HAS_VALID = 1'b1,
  parameter bit HAS_READY = 1'b1,
  parameter bit RESTLESS = 1'b0,
  parameter bit CLAIMS = 1'b0,
  // The payload is X while there is no beat.
  parameter bit BLANKS = 1'b1,
  // A bit for each port that must be idle before a packet starts here.
  parameter RIVALS = 1'b0,
  // A path leads here: `cue` asks for a beat in the next cycle, and `cue_now` for one in this cycle.
  parameter bit CUED = 1'b0,
  parameter bit COMBINATIONAL = 1'b0
) (
  input  logic          clk,
  input  logic          tick,
  input  logic          hold,
  input  logic          cue,
  input  logic          cue_now,
  input  logic          may_start,
  input  logic          may_continue,
  output logic          valid,
  input  logic          ready,
  output logic          sop,
  output logic          eop,
  output logic [AW-1:0] address,
  output logic [W-1:0]  data
);
  localparam int WORDS = (W + 31) / 32;

  logic [63:0] dice = SEED;
  logic [32*WORDS-1:0] noise = '0;
  // A tentative beat is prepared in case a combinational path asks for it.
  logic armed_q = 1'b0, tentative_q = 1'b0, sop_q = 1'b1, eop_q = 1'b1;
  logic [AW-1:0] address_q = IDLE_ADDRESS;
  logic [W-1:0] data_q = '0;
  logic attention, armed, tentative, following, wants = 1'b0, claimed = 1'b0, busy = 1'b0;
  int choice = FIRST_CHOICE, beats_left = 0, packets_left = 0, cues = 0;

  assign valid = armed_q && !hold && (!tentative_q || cue_now);
  assign {sop, eop} = valid || !BLANKS ? {sop_q, eop_q} : 2'bx;
  assign address = valid || !BLANKS ? address_q : {AW{1'bx}};
  assign data = valid || !BLANKS ? data_q : {W{1'bx}};
  assign attention = busy || !HAS_VALID || director.sending[PORT];

  task automatic roll;
    dice = dice * 64'd6364136223846793005 + 64'd1442695040888963407;
  endtask

  task automatic release_claims;
    if (claimed) referee.let_go(choice);
    claimed = 1'b0;
  endtask

  // Sets `armed` if some choice is permitted. A source without `valid` has to send, and stays with its last.
  task automatic choose;
    int wish, other;
    logic insists, strays;
    roll();
    strays = STRAYS != 0 && director.straying && dice[47:46] == 0;
    insists = director.favourite[PORT] >= 0 && int'(dice[63:48]) < director.favour;
    if (insists) wish = director.favourite[PORT];
    else if (packets_left != 0) wish = choice;
    else if (strays) wish = FIRST_CHOICE + CHOICES + int'(dice[45:26]) % (STRAYS == 0 ? 1 : STRAYS);
    else wish = FIRST_CHOICE + int'(dice[45:26]) % CHOICES;
    armed = 1'b1;
    if (CLAIMS) begin
      release_claims();
      other = wish;
      armed = referee.permits(PORT, other);
      for (int i = 1; i <= CHOICES && !armed && !(insists && HAS_VALID); i++) begin
        other = FIRST_CHOICE + (wish - FIRST_CHOICE + i) % CHOICES;
        armed = referee.permits(PORT, other);
      end
      if (armed) wish = other;
      else if (HAS_VALID) referee.queue(PORT, wish);
      else wish = choice;
      claimed = armed || !HAS_VALID;
      armed = claimed;
      if (claimed) referee.grant(PORT, wish);
    end
    choice = wish;
  endtask

  // Both ends of a range are as likely as all that lies between them.
  task automatic draw_address;
    logic [AW-1:0] first, last;
    first = referee.choice_first[choice];
    last = referee.choice_last[choice];
    if (first != last) roll();
    if (first == last || dice[63:62] == 2'd0) address_q <= first;
    else if (dice[63:62] == 2'd1) address_q <= last;
    else address_q <= first + AW'({(AW + 31) / 32{dice[61:30]}}) % (last - first);
  endtask

  task automatic start_packet;
    int chance, lengths;
    chance = PACKETS ? director.packet_start : director.beat_start;
    following = CUED && director.following;
    if (following) wants = cues != 0;
    else if (packets_left != 0 || int'(dice[63:48]) < chance) wants = 1'b1;
    if (wants || !HAS_VALID || following && COMBINATIONAL) choose();
    if (armed) begin
      tentative = HAS_VALID && following && !wants;
      if (following && wants) cues = cues - 1;
      wants = 1'b0;
      packets_left = (packets_left == 0 ? director.run : packets_left) - 1;
      roll();
      lengths = director.longest - director.shortest + 1;
      beats_left = PACKETS && !following ? director.shortest + int'(dice[63:40]) % lengths : 1;
      if (!RESTLESS && director.quota > 0) begin
        if (beats_left > director.quota) beats_left = director.quota;
        director.quota = director.quota - beats_left;
        if (director.quota == 0) director.sending[PORT] = 1'b0;
      end
      draw_address();
    end
  endtask

  task automatic advance;
    logic has_turn;
    has_turn = may_start && (director.busy & RIVALS) == 0;
    armed = 1'b0;
    tentative = 1'b0;
    roll();
    sop_q <= beats_left == 0;
    if (beats_left != 0) armed = !HAS_VALID || may_continue && int'(dice[63:48]) >= director.pause;
    else if (!HAS_VALID || director.sending[PORT] && has_turn && !(RESTLESS && hold)) start_packet();
    if (armed) begin
      beats_left = beats_left - 1;
      noise = (noise << 31) ^ {WORDS{dice[47:16] ^ dice[63:32]}};
      eop_q <= beats_left == 0;
      data_q <= RESTLESS || !director.lone ? noise[W-1:0] & ~MARKED | MARK : noise[W-1:0];
    end
    armed_q <= armed;
    tentative_q <= tentative;
  endtask

  // Early, so that a rival can offer in the very next cycle.
  if (CLAIMS && HAS_VALID) begin : g_claims
    always @(posedge tick) if (claimed && (valid ? ready && eop_q : tentative_q)) release_claims();
  end

  always @(posedge clk) begin
    if (attention) begin
      if (director.flushing) begin
        armed_q <= 1'b0;
        tentative_q <= 1'b0;
        {armed, wants, claimed} = '0;
        beats_left = 0;
        cues = 0;
      end else begin
        if (CUED) begin
          if (!director.following || !HAS_READY) cues = 0;
          if (cue || cue_now && !tentative_q) cues = cues + 1;
        end
        if (valid && !ready) tentative_q <= 1'b0;
        else if (valid || !armed_q || tentative_q) advance();
      end
      if (busy != (armed || beats_left != 0)) begin
        busy = !busy;
        if (!RESTLESS) director.busy[PORT] = busy;
      end
    end
  end
endmodule
