// HopliteRT router, after "HopliteRT: An Efficient FPGA NoC for Real-time Applications" by Wasly, Pellizzoni and
// Kapre. A flit that turns off the row wins the south output, and the one from the north is deflected east.
//
// STAR        Makes it that of "HopliteRT*: Real-Time NoC for FPGA" by Ribot Gonzalez and Nelissen, whose rows must be
//             chained into one ring. Bit ROW_BITS of a flit is its priority, and a high one from the north beats a low
//             one from the west. A flit that is deflected at its destination leaves by `o_east_exit`.
// Latency     1.
// Flits       The low ROW_BITS of a flit are the row that it goes to. Along a row, its column travels beside it.
// Client      Raises at most one `i_inject_*`, and only while that port is free. No exit can be stalled.
// Paths       Combinational only from the neighbours to `o_*_free`.
// Reset       Synchronous, active high; drops the flits inside.
module weft_router_rt #(
  parameter int W = 2,
  parameter int COLUMN_BITS = 1,
  parameter int ROW_BITS = 1,
  parameter int COLUMN = 0,
  parameter int ROW = 0,
  parameter bit STAR = 1'b0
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
  output logic                   o_east_exit
);
  localparam int ADDRESS_BITS = ROW_BITS + COLUMN_BITS;

  logic turns, west_wins, east_valid;
  logic [1:0] setting;
  logic [COLUMN_BITS-1:0] east_column;
  logic [W-1:0] east_flit, south_flit;
  logic [W+COLUMN_BITS-1:0] west, north, client;

  assign turns = i_west_valid && i_west_column == COLUMN_BITS'(COLUMN);
  assign o_east_free = !i_west_valid;
  assign o_south_free = !i_north_valid && !turns;
  assign east_valid = (i_west_valid && (!turns || i_north_valid)) || i_inject_east;

  // Both multiplexers read the same five signals, so a bit of both fits one fracturable LUT.
  //   setting   0      1      2       3
  //   east      west   north  client  west
  //   south     north  west   north   client
  assign setting[1] = !i_west_valid || o_south_free;
  assign setting[0] = west_wins || (!i_north_valid && (i_west_valid || i_inject_south));
  assign west = {i_west_flit, i_west_column};
  assign client = {i_client_flit, i_client_column};
  assign north = {i_north_flit, COLUMN_BITS'(COLUMN)};
  assign {east_flit, east_column} = setting[1] ? (setting[0] ? west : client) : (setting[0] ? north : west);
  assign south_flit = setting[0] ? (setting[1] ? i_client_flit : i_west_flit) : i_north_flit;

  weft_router_output #(.W(W), .BITS(ROW_BITS), .HOME(ROW)) south (
    .clk, .rst, .i_valid(!o_south_free || i_inject_south), .i_flit(south_flit),
    .o_valid(o_south_valid), .o_exit(o_south_exit), .o_flit(o_south_flit)
  );

  if (STAR) begin : g_star
    assign west_wins = turns && !(i_north_valid && i_north_flit[ROW_BITS] && !i_west_flit[ROW_BITS]);

    weft_router_output #(.W(W + COLUMN_BITS), .BITS(ADDRESS_BITS), .HOME(ROW * 2 ** COLUMN_BITS + COLUMN)) east (
      .clk, .rst, .i_valid(east_valid), .i_flit({east_flit, east_column}),
      .o_valid(o_east_valid), .o_exit(o_east_exit), .o_flit({o_east_flit, o_east_column})
    );
  end else begin : g_plain
    assign west_wins = turns;
    assign o_east_exit = 1'b0;

    always_ff @(posedge clk) begin
      o_east_valid <= !rst && east_valid;
      o_east_column <= east_column;
      o_east_flit <= east_flit;
    end
  end
endmodule
