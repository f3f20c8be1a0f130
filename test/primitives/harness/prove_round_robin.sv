// The tree against a walk round the ring, from the farthest requester to the nearest.
module prove_round_robin #(
  parameter int N = 2
) (
  input  logic [N-1:0]         i_request,
  input  logic [$clog2(N)-1:0] i_last,
  output logic                 out_of_turn
);
  logic [$clog2(N)-1:0] o_next;
  logic [N-1:0] differs;

  function automatic [$clog2(N)-1:0] nearest(input [N-1:0] requests, input integer last);
    nearest = last;
    for (int step = N - 1; step > 0; step--) nearest = requests[(last+step)%N] ? (last + step) % N : nearest;
  endfunction

  weft_round_robin #(.N(N)) dut (.*);

  for (genvar last = 0; last < N; last++) begin : g_last
    assign differs[last] = i_last == last && o_next != nearest(i_request, last);
  end

  assign out_of_turn = differs != 0;
endmodule
