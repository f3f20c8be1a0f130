// A beat starts a packet exactly when no packet is open.
module prove_packet_start (
  input  logic clk,
  input  logic any_rst,
  input  logic i_taken,
  input  logic i_eop,
  output logic wrong_start
);
  logic rst, o_sop, open_q;

  proof_reset reset (.*);
  weft_packet_start dut (.*);

  assign wrong_start = !rst && o_sop == open_q;

  always_ff @(posedge clk) open_q <= !rst && ((i_taken && !i_eop) || (open_q && !i_taken));
endmodule
