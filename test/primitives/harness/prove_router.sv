// Every flit that enters a router leaves it once, unchanged, by an output that leads on to its destination.
//
// The payload is one bit, and marks the one flit that the harness follows. The router is in column 1 and row 1 of a
// 2 x 4 grid. Traffic is free, except that it never overfills a FIFO or brings a second mark.
module prove_router #(
  parameter bit HOPLITE = 1'b0,
  parameter bit RT = 1'b0,
  parameter bit BUF = 1'b0,
  parameter bit BP = 1'b0,
  parameter bit Q = 1'b0,
  parameter bit STAR = 1'b0,
  parameter bit UPHILL = 1'b0,
  parameter bit STALLS = 1'b0,
  parameter int DEPTH = 0
) (
  input  logic        clk,
  input  logic        any_rst,
  input  logic [3:0]  any_valid,
  input  logic        any_stall,
  input  logic        i_west_column,
  input  logic        i_client_column,
  input  logic [4:0]  i_west_flit,
  input  logic [4:0]  i_north_flit,
  input  logic [4:0]  i_below_flit,
  input  logic [4:0]  i_client_flit,
  output logic        lost,
  output logic        duplicated,
  output logic        misrouted
);
  // Two bits of row, two of priority and the mark. Q* may change the priority.
  localparam int W = 5;
  localparam int MARK = 4;
  localparam [0:0] HERE = 1;
  localparam [W:0] KEPT = Q && STAR ? 6'b110011 : 6'b111111;
  localparam int DRAIN_CYCLES = DEPTH + 3;

  logic rst, i_west_valid, i_north_valid, i_below_valid, i_east_stall, i_inject_east, i_inject_south, i_inject_up;
  logic o_east_free, o_south_free, o_up_free, o_west_stall, o_east_valid, o_east_exit, o_south_valid, o_south_exit;
  logic o_up_valid, o_east_column, west_enters, client_enters, east_leaves, south_leaves, may_turn, client_climbs;
  logic [W-1:0] o_east_flit, o_south_flit, o_up_flit;
  logic [3:0] marks_offered, allowed, marks_in;
  logic [2:0] marks_out, inside_q, staying, idle_q;
  logic [W:0] marked_q, marked_out;
  logic following_q;

  proof_reset reset (.*);

  if (HOPLITE) weft_router_hoplite #(W, 1, 2, HERE, HERE) dut (.*);
  if (RT) weft_router_rt #(W, 1, 2, HERE, HERE, STAR) dut (.*);
  else assign o_east_exit = 1'b0;
  if (BUF) weft_router_buf #(W, 1, 2, HERE, HERE, UPHILL, DEPTH, DEPTH) dut (.*);
  else assign {o_up_free, o_up_valid, o_up_flit} = 0;
  if (BP) weft_router_bp #(W, 1, 2, HERE, HERE, STALLS, 1'b1, DEPTH) dut (.*);
  else assign o_west_stall = 1'b0;
  if (Q) begin : g_q
    logic [3:0] east_free, south_free;

    weft_router_q #(W, 1, 2, HERE, HERE, 2, 4, STAR) dut (.o_east_free(east_free), .o_south_free(south_free), .*);

    assign o_east_free = east_free[i_client_flit[3:2]];
    assign o_south_free = south_free[i_client_flit[3:2]];
  end

  assign marks_offered = any_valid & {i_client_flit[MARK], i_below_flit[MARK], i_north_flit[MARK], i_west_flit[MARK]};
  assign allowed = following_q || (marks_offered & (marks_offered - 1)) != 0 ? any_valid & ~marks_offered : any_valid;
  assign may_turn = !(BUF || BP) || STALLS || staying < DEPTH || (DEPTH > 0 && !i_north_valid && !i_below_valid);
  assign i_west_valid = allowed[0] && (i_west_column != HERE || may_turn);
  assign i_north_valid = allowed[1] && !(UPHILL && i_north_flit[1:0] < HERE);
  assign i_below_valid = allowed[2] && UPHILL && i_below_flit[1:0] < HERE;
  assign i_east_stall = BP && any_stall;
  assign client_climbs = UPHILL && i_client_flit[1:0] < HERE;
  assign i_inject_east = allowed[3] && i_client_column != HERE && o_east_free;
  assign i_inject_south = allowed[3] && i_client_column == HERE && !client_climbs && o_south_free;
  assign i_inject_up = allowed[3] && i_client_column == HERE && client_climbs && o_up_free;

  assign west_enters = i_west_valid && !o_west_stall;
  assign client_enters = i_inject_east || i_inject_south || i_inject_up;
  assign east_leaves = (o_east_valid && !i_east_stall) || o_east_exit;
  assign south_leaves = o_south_valid || o_south_exit;
  assign staying = inside_q - east_leaves - south_leaves - o_up_valid;
  assign marks_in = marks_offered & {client_enters, i_below_valid, i_north_valid, west_enters};
  assign marks_out = {o_up_valid, south_leaves, east_leaves} & {o_up_flit[MARK], o_south_flit[MARK], o_east_flit[MARK]};
  assign marked_out = marks_out[0] ? {o_east_column, o_east_flit} : {HERE, marks_out[1] ? o_south_flit : o_up_flit};

  assign lost = !rst && following_q && idle_q == DRAIN_CYCLES;
  assign duplicated = !rst && marks_out != 0 && (!following_q || (marks_out & (marks_out - 1)) != 0);
  assign misrouted = !rst && (
    (following_q && marks_out != 0 && ((marked_out ^ marked_q) & KEPT) != 0)
    || (o_south_exit && o_south_flit[1:0] != HERE) || (o_south_valid && o_south_flit[1:0] == HERE)
    || (o_east_exit && {o_east_column, o_east_flit[1:0]} != {HERE, 2'(HERE)})
    || (o_east_valid && RT && STAR && {o_east_column, o_east_flit[1:0]} == {HERE, 2'(HERE)})
    || (o_east_valid && (BUF || BP) && o_east_column == HERE)
    || (o_south_valid && UPHILL && o_south_flit[1:0] < HERE) || (o_up_valid && o_up_flit[1:0] >= HERE));

  always_ff @(posedge clk) begin
    if (marks_in[0]) marked_q <= {i_west_column, i_west_flit};
    if (marks_in[1]) marked_q <= {HERE, i_north_flit};
    if (marks_in[2]) marked_q <= {HERE, i_below_flit};
    if (marks_in[3]) marked_q <= {i_client_column, i_client_flit};
    if (rst) begin
      {following_q, inside_q, idle_q} <= 0;
    end else begin
      following_q <= marks_in != 0 || (following_q && marks_out == 0);
      inside_q <= staying + west_enters + i_north_valid + i_below_valid + client_enters;
      idle_q <= any_valid != 0 || any_stall ? 0 : idle_q + (idle_q != DRAIN_CYCLES);
    end
  end
endmodule
