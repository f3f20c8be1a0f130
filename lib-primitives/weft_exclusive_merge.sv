// Exclusive merge: joins N inputs of which at most one is valid in any cycle. It has no arbiter and no state.
//
// Transfer    The output's `ready`, if it has one, goes around it to every input.
// Latency     0. One beat a cycle.
// Paths       Combinational from each input to the output. AND-OR by `valid`; ENCODED numbers the valid input and
//             drives a multiplexer instead, which is deeper, and smaller for wide data. It needs N of at least 2.
module weft_exclusive_merge #(
  parameter int N = 2,
  parameter int W = 1,
  parameter bit ENCODED = 1'b0
) (
  input  logic [N-1:0]   i_valid,
  input  logic [N*W-1:0] i_data,
  output logic           o_valid,
  output logic [W-1:0]   o_data
);
  localparam int BITS = $clog2(N);
  localparam int TERM = ENCODED ? BITS : W;

  logic [N*TERM-1:0] terms;
  logic [TERM-1:0] chosen;

  // Words may be wider than the 8k bits at which Verilator suspects a mistake.
  // verilator lint_off WIDTHCONCAT
  // verilator lint_off VARHIDDEN
  function automatic [TERM-1:0] and_or(input [N-1:0] selects, input [N*TERM-1:0] words);
    and_or = '0;
    for (int i = 0; i < N; i++) and_or = and_or | ({TERM{selects[i]}} & words[i*TERM+:TERM]);
  endfunction
  // verilator lint_on VARHIDDEN
  // verilator lint_on WIDTHCONCAT

  assign o_valid = i_valid != '0;
  assign chosen = and_or(i_valid, terms);

  if (ENCODED) begin : g_encoded
    for (genvar i = 0; i < N; i++) begin : g_number
      assign terms[i*TERM+:TERM] = TERM'(i);
    end

    weft_mux #(.N(N), .W(W)) data_mux (.i_select(chosen), .i_data, .o_data);
  end else begin : g_and_or
    assign terms = i_data;
    assign o_data = chosen;
  end
endmodule
