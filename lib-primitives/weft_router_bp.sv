// HopliteBP router and its hybrid with HopliteBuf, after "HopliteML: Evolving application customized FPGA NoCs with
// adaptable routers and regulators" by Malik, Lang, Pellizzoni and Kapre. Rows can be stalled; columns cannot.
//
// STALLS      A flit that cannot turn at once stalls its row. Otherwise it waits in a corner FIFO of DEPTH flits.
// SKID        Keeps a flit that cannot move, and raises `o_west_stall` meanwhile; the west neighbour must then hold
//             its output. Without it such a flit is lost, which simulation reports.
// Latency     1, and any wait.
// Flits       The low ROW_BITS of a flit are the row that it goes to. Along a row, its column travels beside it.
// Client      Raises at most one `i_inject_*`, and only while that port is free. No exit can be stalled.
// Paths       Combinational only from the neighbours to `o_*_free`.
// Reset       Synchronous, active high; drops the flits inside.
module weft_router_bp #(
  parameter int W = 2,
  parameter int COLUMN_BITS = 1,
  parameter int ROW_BITS = 1,
  parameter int COLUMN = 0,
  parameter int ROW = 0,
  parameter bit STALLS = 1'b1,
  parameter bit SKID = 1'b1,
  parameter int DEPTH = 0
) (
  input  logic                   clk,
  input  logic                   rst,
  input  logic                   i_west_valid,
  input  logic [COLUMN_BITS-1:0] i_west_column,
  input  logic [W-1:0]           i_west_flit,
  input  logic                   i_north_valid,
  input  logic [W-1:0]           i_north_flit,
  input  logic                   i_inject_east,
  input  logic                   i_inject_south,
  input  logic [COLUMN_BITS-1:0] i_client_column,
  input  logic [W-1:0]           i_client_flit,
  output logic                   o_east_free,
  output logic                   o_south_free,
  output logic                   o_east_valid,
  output logic [COLUMN_BITS-1:0] o_east_column,
  output logic [W-1:0]           o_east_flit,
  output logic                   o_south_valid,
  output logic                   o_south_exit,
  output logic [W-1:0]           o_south_flit,
  input  logic                   i_east_stall,
  output logic                   o_west_stall
);
  logic head_valid, turns, passes, east_holds, stuck, south_valid;
  logic [COLUMN_BITS-1:0] head_column;
  logic [W-1:0] head_flit, south_flit;

  assign head_valid = o_west_stall || i_west_valid;
  assign turns = head_valid && head_column == COLUMN_BITS'(COLUMN);
  assign passes = head_valid && !turns;
  assign east_holds = o_east_valid && i_east_stall;
  assign stuck = (passes && east_holds) || (STALLS && turns && i_north_valid);
  assign o_east_free = !east_holds && !passes;

  always_ff @(posedge clk) begin
    o_east_valid <= !rst && (!o_east_free || i_inject_east);
    if (!east_holds) begin
      o_east_column <= passes ? head_column : i_client_column;
      o_east_flit <= passes ? head_flit : i_client_flit;
    end
  end

  if (SKID) begin : g_skid
    logic [W+COLUMN_BITS-1:0] skid_q;

    assign {head_flit, head_column} = o_west_stall ? skid_q : {i_west_flit, i_west_column};

    always_ff @(posedge clk) begin
      o_west_stall <= !rst && stuck;
      if (!o_west_stall) skid_q <= {i_west_flit, i_west_column};
    end
  end else begin : g_bare
    assign {o_west_stall, head_flit, head_column} = {1'b0, i_west_flit, i_west_column};

`ifndef SYNTHESIS
    always @(posedge clk) begin
      if (!rst && stuck) $error("weft: a stall reached a router that has no skid register");
    end
`endif
  end

  if (STALLS) begin : g_stalling
    assign o_south_free = !i_north_valid && !turns;
    assign south_valid = !o_south_free || i_inject_south;
    assign south_flit = i_north_valid ? i_north_flit : turns ? head_flit : i_client_flit;
  end else begin : g_queueing
    weft_router_corner #(.W(W), .DEPTH(DEPTH)) south_corner (
      .clk, .rst, .i_through_valid(i_north_valid), .i_through_flit(i_north_flit),
      .i_turn_valid(turns), .i_turn_flit(head_flit), .i_inject(i_inject_south), .i_client_flit,
      .o_free(o_south_free), .o_valid(south_valid), .o_flit(south_flit)
    );
  end

  weft_router_output #(.W(W), .BITS(ROW_BITS), .HOME(ROW)) south (
    .clk, .rst, .i_valid(south_valid), .i_flit(south_flit),
    .o_valid(o_south_valid), .o_exit(o_south_exit), .o_flit(o_south_flit)
  );
endmodule
