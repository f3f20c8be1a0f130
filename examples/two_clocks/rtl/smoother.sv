// Replaces each sample by the mean of it and the one before it on the same channel, one cycle later.
module smoother (
  input  logic        clk,
  input  logic        rst,
  input  logic        i_valid,
  output logic        o_ready,
  input  logic        i_channel,
  input  logic [15:0] i_sample,
  output logic        o_valid,
  input  logic        i_ready,
  output logic        o_channel,
  output logic [15:0] o_sample
);
  logic [2*16-1:0] previous_q;

  assign o_ready = !o_valid || i_ready;

  always_ff @(posedge clk) begin
    if (rst) begin
      o_valid <= 1'b0;
      previous_q <= '0;
    end else if (o_ready) begin
      o_valid <= i_valid;
      if (i_valid) previous_q[16*i_channel+:16] <= i_sample;
    end
  end

  always_ff @(posedge clk) begin
    if (o_ready) begin
      o_channel <= i_channel;
      o_sample <= 16'((17'(i_sample) + 17'(previous_q[16*i_channel+:16])) >> 1);
    end
  end
endmodule
