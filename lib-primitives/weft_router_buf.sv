// HopliteBuf router, after "HopliteBuf FPGA Network-on-Chip: Architecture and Analysis" by Garg. Nothing is deflected
// or stalled: a flit that turns off the row waits in a corner FIFO, which must be deep enough for the traffic.
//
// UPHILL      For a column that is cut open: a flit for a row above this one climbs by `o_up_*` to row 0, where it
//             comes in from the north. Row 0 itself, and a column that is a ring, do without.
// Latency     1, and the wait in the FIFO.
// Flits       The low ROW_BITS of a flit are the row that it goes to. Along a row, its column travels beside it.
// Client      Raises at most one `i_inject_*`, and only while that port is free. No exit can be stalled.
// Paths       Combinational only from the neighbours to `o_*_free`.
// Reset       Synchronous, active high; drops the flits inside.
module weft_router_buf #(
  parameter int W = 2,
  parameter int COLUMN_BITS = 1,
  parameter int ROW_BITS = 1,
  parameter int COLUMN = 0,
  parameter int ROW = 0,
  parameter bit UPHILL = 1'b0,
  parameter int SOUTH_DEPTH = 1,
  parameter int UP_DEPTH = 0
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
  input  logic                   i_below_valid,
  input  logic [W-1:0]           i_below_flit,
  input  logic                   i_inject_up,
  output logic                   o_up_free,
  output logic                   o_up_valid,
  output logic [W-1:0]           o_up_flit
);
  logic turns, passes, climbs, south_valid;
  logic [W-1:0] south_flit;

  assign turns = i_west_valid && i_west_column == COLUMN_BITS'(COLUMN);
  assign passes = i_west_valid && !turns;
  assign o_east_free = !passes;

  always_ff @(posedge clk) begin
    o_east_valid <= !rst && (passes || i_inject_east);
    o_east_column <= passes ? i_west_column : i_client_column;
    o_east_flit <= passes ? i_west_flit : i_client_flit;
  end

  weft_router_corner #(.W(W), .DEPTH(SOUTH_DEPTH)) south_corner (
    .clk, .rst, .i_through_valid(i_north_valid), .i_through_flit(i_north_flit),
    .i_turn_valid(turns && !climbs), .i_turn_flit(i_west_flit), .i_inject(i_inject_south), .i_client_flit,
    .o_free(o_south_free), .o_valid(south_valid), .o_flit(south_flit)
  );

  weft_router_output #(.W(W), .BITS(ROW_BITS), .HOME(ROW)) south (
    .clk, .rst, .i_valid(south_valid), .i_flit(south_flit),
    .o_valid(o_south_valid), .o_exit(o_south_exit), .o_flit(o_south_flit)
  );

  if (UPHILL) begin : g_uphill
    logic up_valid;
    logic [W-1:0] up_flit;

    assign climbs = i_west_flit[ROW_BITS-1:0] < ROW_BITS'(ROW);

    weft_router_corner #(.W(W), .DEPTH(UP_DEPTH)) up_corner (
      .clk, .rst, .i_through_valid(i_below_valid), .i_through_flit(i_below_flit),
      .i_turn_valid(turns && climbs), .i_turn_flit(i_west_flit), .i_inject(i_inject_up), .i_client_flit,
      .o_free(o_up_free), .o_valid(up_valid), .o_flit(up_flit)
    );

    always_ff @(posedge clk) begin
      o_up_valid <= !rst && up_valid;
      o_up_flit <= up_flit;
    end
  end else begin : g_downhill
    logic unused;

    assign climbs = 1'b0;
    assign {o_up_free, o_up_valid, o_up_flit} = 0;
    assign unused = &{i_below_valid, i_below_flit, i_inject_up, UP_DEPTH == 0};
  end
endmodule
