// Hoplite router, after "Hoplite: Building Austere Overlay NoCs for FPGAs" by Kapre and Gray. A flit from the north
// always goes on. One from the west that wants to turn then goes round its row again, and may do so for ever.
//
// Latency     1.
// Flits       The low ROW_BITS of a flit are the row that it goes to. Along a row, its column travels beside it.
// Client      Raises at most one `i_inject_*`, and only while that port is free. No exit can be stalled.
// Paths       Combinational only from the neighbours to `o_*_free`.
// Reset       Synchronous, active high; drops the flits inside.
module weft_router_hoplite #(
  parameter int W = 2,
  parameter int COLUMN_BITS = 1,
  parameter int ROW_BITS = 1,
  parameter int COLUMN = 0,
  parameter int ROW = 0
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
  output logic [W-1:0]           o_south_flit
);
  logic turns, west_goes_east;

  assign turns = i_west_valid && i_west_column == COLUMN_BITS'(COLUMN);
  assign west_goes_east = i_west_valid && (!turns || i_north_valid);
  assign o_east_free = !west_goes_east;
  assign o_south_free = !i_north_valid && !turns;

  always_ff @(posedge clk) begin
    o_east_valid <= !rst && (west_goes_east || i_inject_east);
    o_east_column <= west_goes_east ? i_west_column : i_client_column;
    o_east_flit <= west_goes_east ? i_west_flit : i_client_flit;
  end

  weft_router_output #(.W(W), .BITS(ROW_BITS), .HOME(ROW)) south (
    .clk, .rst, .i_valid(!o_south_free || i_inject_south),
    .i_flit(i_north_valid ? i_north_flit : turns ? i_west_flit : i_client_flit),
    .o_valid(o_south_valid), .o_exit(o_south_exit), .o_flit(o_south_flit)
  );
endmodule
