// Appends a byte to each packet: the sum of its bytes, modulo 256. One cycle of latency.
module sealer #(
  parameter int STATION_BITS = 1
) (
  input  logic                    clk,
  input  logic                    rst,
  input  logic                    i_valid,
  output logic                    o_ready,
  input  logic                    i_last,
  input  logic [STATION_BITS-1:0] i_to,
  input  logic [7:0]              i_byte,
  output logic                    o_valid,
  input  logic                    i_ready,
  output logic                    o_last,
  output logic [STATION_BITS-1:0] o_to,
  output logic [7:0]              o_byte
);
  logic [7:0] sum_q;
  logic sum_due_q, output_free;

  assign output_free = !o_valid || i_ready;
  assign o_ready = output_free && !sum_due_q;

  always_ff @(posedge clk) begin
    if (rst) begin
      o_valid <= 1'b0;
      sum_due_q <= 1'b0;
      sum_q <= '0;
    end else if (output_free) begin
      o_valid <= sum_due_q || i_valid;
      sum_due_q <= !sum_due_q && i_valid && i_last;
      if (sum_due_q) sum_q <= '0;
      else if (i_valid) sum_q <= sum_q + i_byte;
    end
  end

  always_ff @(posedge clk) begin
    if (output_free) {o_last, o_byte} <= {sum_due_q, sum_due_q ? sum_q : i_byte};
    if (o_ready) o_to <= i_to;
  end
endmodule
