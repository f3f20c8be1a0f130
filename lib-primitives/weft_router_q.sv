// Hoplite-Q router, after "Hoplite-Q: Priority-Aware Routing in FPGA Overlay NoCs" by Siddhartha and Kapre; the
// arbiter is ours. Of the flits that want one output, the one with the highest tag gets it, the next waits in a buffer
// for one flit, and a third is deflected east. Ties go to north, west, buffer and client, in that order.
//
// Tags        The TAG_BITS above a flit's row. A client's flit of class c has the tag c * 2 ** TAG_BITS / CLASSES, and
//             bit c of `o_*_free` is for it. AGES makes this Hoplite-Q*: each loss raises a tag, up to the highest.
// Latency     1, and any wait.
// Flits       The low ROW_BITS of a flit are the row that it goes to. Along a row, its column travels beside it.
// Client      Raises at most one `i_inject_*`, and only while that port is free. No exit can be stalled.
// Paths       Combinational only from the neighbours to `o_*_free`.
// Reset       Synchronous, active high; drops the flits inside.
module weft_router_q #(
  parameter int W = 2,
  parameter int COLUMN_BITS = 1,
  parameter int ROW_BITS = 1,
  parameter int COLUMN = 0,
  parameter int ROW = 0,
  parameter int TAG_BITS = 1,
  parameter int CLASSES = 1,
  parameter bit AGES = 1'b0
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
  output logic [CLASSES-1:0]     o_east_free,
  output logic [CLASSES-1:0]     o_south_free,
  output logic                   o_east_valid,
  output logic [COLUMN_BITS-1:0] o_east_column,
  output logic [W-1:0]           o_east_flit,
  output logic                   o_south_valid,
  output logic                   o_south_exit,
  output logic [W-1:0]           o_south_flit
);
  localparam int FULL_BITS = W + COLUMN_BITS;

  logic buffer_valid_q, west_turns, west_passes, buffer_turns, buffer_passes;
  logic north_over_west, north_over_buffer, west_over_buffer, crowded, deflects;
  logic [FULL_BITS-1:0] north, west, buffer_q, client, east_next, buffer_next;
  logic [TAG_BITS-1:0] north_tag, west_tag, buffer_tag;
  logic [W-1:0] south_flit;
  // How many are ahead of each flit for the output that it wants.
  logic [1:0] north_rank, west_rank, buffer_rank;
  // Which of the buffer's, the west and the north flit goes where.
  logic [2:0] to_south, to_east, to_buffer;

  // verilator lint_off VARHIDDEN
  function automatic [FULL_BITS-1:0] aged(input [FULL_BITS-1:0] flit, input lost);
    aged = flit;
    if (AGES && lost && !(&flit[ROW_BITS+:TAG_BITS])) aged[ROW_BITS+:TAG_BITS] = flit[ROW_BITS+:TAG_BITS] + 1'b1;
  endfunction
  // verilator lint_on VARHIDDEN

  assign north = {COLUMN_BITS'(COLUMN), i_north_flit};
  assign west = {i_west_column, i_west_flit};
  assign client = {i_client_column, i_client_flit};
  assign north_tag = north[ROW_BITS+:TAG_BITS];
  assign west_tag = west[ROW_BITS+:TAG_BITS];
  assign buffer_tag = buffer_q[ROW_BITS+:TAG_BITS];

  assign west_turns = i_west_valid && i_west_column == COLUMN_BITS'(COLUMN);
  assign west_passes = i_west_valid && !west_turns;
  assign buffer_turns = buffer_valid_q && buffer_q[W+:COLUMN_BITS] == COLUMN_BITS'(COLUMN);
  assign buffer_passes = buffer_valid_q && !buffer_turns;

  // The client stays out wherever it would leave another flit with no place to go.
  assign crowded = i_north_valid && i_west_valid && buffer_valid_q;

  for (genvar c = 0; c < CLASSES; c++) begin : g_class
    localparam [TAG_BITS-1:0] TAG = TAG_BITS'(c * 2 ** TAG_BITS / CLASSES);
    logic north_yields, west_yields, buffer_yields;

    if (c == 0) begin : g_lowest
      assign {north_yields, west_yields, buffer_yields} = 3'b0;
    end else begin : g_higher
      assign {north_yields, west_yields, buffer_yields} = {north_tag < TAG, west_tag < TAG, buffer_tag < TAG};
    end

    assign o_south_free[c] = !crowded && (!i_north_valid || north_yields) && (!west_turns || west_yields)
                             && (!buffer_turns || buffer_yields);
    assign o_east_free[c] = !crowded && !(west_passes && buffer_passes) && (!west_passes || west_yields)
                            && (!buffer_passes || buffer_yields);
  end

  assign north_over_west = north_tag >= west_tag;
  assign north_over_buffer = north_tag >= buffer_tag;
  assign west_over_buffer = west_tag >= buffer_tag;

  // verilator lint_off VARHIDDEN
  function automatic [1:0] count(input a, input b, input c);
    count = {(a && b) || (a && c) || (b && c), a ^ b ^ c};
  endfunction
  // verilator lint_on VARHIDDEN

  assign north_rank = count(i_inject_south, west_turns && !north_over_west, buffer_turns && !north_over_buffer);
  assign west_rank = west_turns
    ? count(i_inject_south, i_north_valid && north_over_west, buffer_turns && !west_over_buffer)
    : {1'b0, i_inject_east || (buffer_passes && !west_over_buffer)};
  assign buffer_rank = buffer_turns
    ? count(i_inject_south, i_north_valid && north_over_buffer, west_turns && west_over_buffer)
    : {1'b0, i_inject_east || (west_passes && west_over_buffer)};

  assign to_south = {buffer_turns, west_turns, i_north_valid} & {buffer_rank == 0, west_rank == 0, north_rank == 0};
  assign to_buffer = {buffer_valid_q, i_west_valid, i_north_valid} & {buffer_rank[0], west_rank[0], north_rank[0]};
  assign to_east = {buffer_valid_q, i_west_valid, i_north_valid} & ~to_south & ~to_buffer;
  assign deflects = (to_east & {buffer_turns, west_turns, 1'b1}) != 0;

  assign south_flit = to_south[2] ? buffer_q[W-1:0] : to_south[1] ? i_west_flit
                    : to_south[0] ? i_north_flit : i_client_flit;
  assign east_next = to_east[2] ? buffer_q : to_east[1] ? west : to_east[0] ? north : client;
  assign buffer_next = to_buffer[2] ? buffer_q : to_buffer[1] ? west : north;

  always_ff @(posedge clk) begin
    o_east_valid <= !rst && (to_east != 0 || i_inject_east);
    {o_east_column, o_east_flit} <= aged(east_next, deflects);
    buffer_valid_q <= !rst && to_buffer != 0;
    buffer_q <= aged(buffer_next, 1'b1);
  end

  weft_router_output #(.W(W), .BITS(ROW_BITS), .HOME(ROW)) south (
    .clk, .rst, .i_valid(to_south != 0 || i_inject_south), .i_flit(south_flit),
    .o_valid(o_south_valid), .o_exit(o_south_exit), .o_flit(o_south_flit)
  );
endmodule
