// Multiplexer: `o_data` is word `i_select` of `i_data`. N is at least 2, and the select must be less than N.
//
// Combinational. Built as a tree of 4:1 stages, each of which is one 6-input LUT a bit.
module weft_mux #(
  parameter int N = 2,
  parameter int W = 1
) (
  input  logic [$clog2(N)-1:0] i_select,
  input  logic [N*W-1:0]       i_data,
  output logic [W-1:0]         o_data
);
  localparam int BITS = $clog2(N);
  localparam int LEVELS = (BITS + 1) / 2;

  for (genvar level = 0; level <= LEVELS; level++) begin : g_level
    localparam int WORDS = (N + 4 ** level - 1) / 4 ** level;
    logic [WORDS*W-1:0] words;

    if (level == 0) begin : g_inputs
      assign words = i_data;
    end else begin : g_stage
      localparam int BELOW = (N + 4 ** (level - 1) - 1) / 4 ** (level - 1);
      localparam int LOW = 2 * (level - 1);

      for (genvar at = 0; at < WORDS; at++) begin : g_word
        localparam int WAYS = BELOW - 4 * at < 4 ? BELOW - 4 * at : 4;
        logic [WAYS*W-1:0] ways;

        assign ways = g_level[level-1].words[4*at*W+:WAYS*W];
        if (WAYS == 1) begin : g_one
          assign words[at*W+:W] = ways;
        end else if (WAYS == 2) begin : g_two
          assign words[at*W+:W] = i_select[LOW] ? ways[W+:W] : ways[0+:W];
        end else if (WAYS == 3) begin : g_three
          assign words[at*W+:W] = i_select[LOW+1] ? ways[2*W+:W] : i_select[LOW] ? ways[W+:W] : ways[0+:W];
        end else begin : g_four
          assign words[at*W+:W] = i_select[LOW+1] ? (i_select[LOW] ? ways[3*W+:W] : ways[2*W+:W])
                                                  : (i_select[LOW] ? ways[W+:W] : ways[0+:W]);
        end
      end
    end
  end

  assign o_data = g_level[LEVELS].words;
endmodule
