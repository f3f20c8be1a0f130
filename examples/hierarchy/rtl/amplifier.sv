// Multiplies each sample by a gain and adds a bias, one cycle later.
module amplifier (
  input  logic        clk,
  input  logic        rst,
  input  logic [3:0]  i_gain,
  input  logic [7:0]  i_bias,
  input  logic        raw_tvalid,
  output logic        raw_tready,
  input  logic        raw_tlast,
  input  logic [7:0]  raw_tdata,
  output logic        loud_tvalid,
  input  logic        loud_tready,
  output logic        loud_tlast,
  output logic [15:0] loud_tdata
);
  assign raw_tready = !loud_tvalid || loud_tready;

  always_ff @(posedge clk) begin
    if (rst) loud_tvalid <= 1'b0;
    else if (raw_tready) loud_tvalid <= raw_tvalid;
  end

  always_ff @(posedge clk) begin
    if (raw_tready) begin
      loud_tlast <= raw_tlast;
      loud_tdata <= 16'(raw_tdata) * 16'(i_gain) + 16'(i_bias);
    end
  end
endmodule
