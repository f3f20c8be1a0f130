// Start of packet: `o_sop` is high for the first beat after reset, and for each beat that follows an end of packet.
//
// `i_taken` is high in the cycles in which a beat transfers. `o_sop` comes straight from a flip-flop. Reset is
// synchronous and active high.
module weft_packet_start (
  input  logic clk,
  input  logic rst,
  input  logic i_taken,
  input  logic i_eop,
  output logic o_sop
);
  always_ff @(posedge clk) begin
    if (rst) o_sop <= 1'b1;
    else if (i_taken) o_sop <= i_eop;
  end
endmodule
