// Round robin: `o_next` is the first requester after `i_last`, wrapping round, or `i_last` if no other requests.
// N is at least 2, and `i_last` must be less than N.
//
// Combinational. A binary tree finds both the first requester and the first after `i_last`, so that depth grows with
// the logarithm of N and no carry chain is needed.
module weft_round_robin #(
  parameter int N = 2
) (
  input  logic [N-1:0]         i_request,
  input  logic [$clog2(N)-1:0] i_last,
  output logic [$clog2(N)-1:0] o_next
);
  localparam int BITS = $clog2(N);

  for (genvar level = 0; level <= BITS; level++) begin : g_level
    for (genvar at = 0; at < 2 ** (BITS - level); at++) begin : g_node
      // `later` and `first_later` only count while `i_last` lies in this node's part of the tree.
      logic any, later;
      logic [BITS-1:0] first, first_later;

      if (level == 0) begin : g_leaf
        assign any = at < N ? i_request[at%N] : 1'b0;
        assign later = 1'b0;
        assign first = BITS'(at);
        assign first_later = BITS'(at);
      end else begin : g_pair
        logic low_any, low_later, high_any, high_later;

        assign low_any = g_level[level-1].g_node[2*at].any;
        assign low_later = g_level[level-1].g_node[2*at].later;
        assign high_any = g_level[level-1].g_node[2*at+1].any;
        assign high_later = g_level[level-1].g_node[2*at+1].later;

        assign any = low_any || high_any;
        assign later = i_last[level-1] ? high_later : low_later || high_any;
        assign first = low_any ? g_level[level-1].g_node[2*at].first : g_level[level-1].g_node[2*at+1].first;
        assign first_later = i_last[level-1] ? g_level[level-1].g_node[2*at+1].first_later
                           : low_later       ? g_level[level-1].g_node[2*at].first_later
                                             : g_level[level-1].g_node[2*at+1].first;
      end
    end
  end

  assign o_next = g_level[BITS].g_node[0].later ? g_level[BITS].g_node[0].first_later
                : g_level[BITS].g_node[0].any   ? g_level[BITS].g_node[0].first
                                                : i_last;
endmodule
