// Converter: a sparse table from one address encoding to another.
//
// Each of the N rows is {care, match, value}. A row applies when the input equals `match` in the bits of `care`, and
// the output is the OR of the values of those that apply: 0 if none does. Combinational.
module weft_converter #(
  parameter int IN = 1,
  parameter int OUT = 1,
  parameter int N = 1,
  parameter [N*(2*IN+OUT)-1:0] ROWS = 0
) (
  input  logic [IN-1:0]  i_code,
  output logic [OUT-1:0] o_code
);
  localparam int ROW = 2 * IN + OUT;

  // Words may be wider than the 8k bits at which Verilator suspects a mistake.
  // verilator lint_off WIDTHCONCAT
  // verilator lint_off VARHIDDEN
  function automatic [OUT-1:0] look_up(input [IN-1:0] code);
    look_up = '0;
    for (int i = 0; i < N; i++) begin
      look_up = look_up | ({OUT{(code & ROWS[i*ROW+OUT+IN+:IN]) == ROWS[i*ROW+OUT+:IN]}} & ROWS[i*ROW+:OUT]);
    end
  endfunction
  // verilator lint_on VARHIDDEN
  // verilator lint_on WIDTHCONCAT

  assign o_code = look_up(i_code);
endmodule
