// Drives a dual-clock FIFO with numbered beats as the plusargs say, and prints each event as "name time number".
module dual_clock_bench #(
  parameter int BITS = 4
);
  function automatic integer setting(input [8*16-1:0] name);
    reg [8*20-1:0] format;
    integer value;
    $sformat(format, "%0s=%%d", name);
    if (!$value$plusargs(format, value)) $fatal(1, "no +%0s", name);
    setting = value;
  endfunction

  integer i_period, i_start, i_release, i_pulse, o_period, o_start, o_release, o_pulse;
  integer pulse_cycles, common_pulse, load, readiness, ready_from, beats, seed;
  integer i_pulse_cycles = 0, o_pulse_cycles = 0;

  logic i_clk = 1'b0, i_own_rst = 1'b1, i_offer = 1'b0, o_clk = 1'b0, o_own_rst = 1'b1, o_ready = 1'b0;
  logic common_rst = 1'b0;
  logic i_common_rst, o_common_rst, i_rst, o_rst, i_valid, i_ready, o_valid;
  logic [15:0] i_data = 0, o_data;

  weft_reset_sync i_sync (.clk(i_clk), .i_rst(common_rst), .o_rst(i_common_rst));
  weft_reset_sync o_sync (.clk(o_clk), .i_rst(common_rst), .o_rst(o_common_rst));
  weft_dual_clock_fifo #(.W(16), .BITS(BITS)) dut (.*);

  assign i_rst = i_own_rst || i_common_rst;
  assign o_rst = o_own_rst || o_common_rst;
  assign i_valid = i_offer && i_data < beats;

  initial begin
    {i_period, i_start} = {setting("i_period"), setting("i_start")};
    {o_period, o_start} = {setting("o_period"), setting("o_start")};
    {i_release, o_release} = {setting("i_release"), setting("o_release")};
    {i_pulse, o_pulse} = {setting("i_pulse"), setting("o_pulse")};
    {pulse_cycles, common_pulse} = {setting("pulse_cycles"), setting("common_pulse")};
    {load, readiness, ready_from} = {setting("load"), setting("readiness"), setting("ready_from")};
    {beats, seed} = {setting("beats"), setting("seed")};
    fork
      #(i_start) forever #(i_period / 2) i_clk = !i_clk;
      #(o_start) forever #(o_period / 2) o_clk = !o_clk;
      if (common_pulse != 0) begin
        #(common_pulse) common_rst = 1'b1;
        #1 common_rst = 1'b0;
      end
      #(setting("duration")) $finish;
    join
  end

  always @(posedge i_clk) begin
    if (i_ready !== 1'b0 && i_ready !== 1'b1) $display("unknown %0d 0", $time);
    if (i_rst) $display("i_rst %0d %0d", $time, i_data);
    else if (i_valid && i_ready) $display("push %0d %0d", $time, i_data);

    if (i_valid && i_ready) i_data <= i_data + 1'b1;
    if (!i_valid || i_ready) i_offer <= {$random(seed)} % 100 < load;
    if (i_pulse != 0 && $time >= i_pulse) i_pulse_cycles++;
    i_own_rst <= $time < i_release || (i_pulse_cycles > 0 && i_pulse_cycles <= pulse_cycles);
  end

  always @(posedge o_clk) begin
    if (o_valid !== 1'b0 && ^{o_valid, o_data} === 1'bx) $display("unknown %0d 0", $time);
    if (o_rst) $display("o_rst %0d 0", $time);
    else if (o_valid && o_ready) $display("pop %0d %0d", $time, o_data);

    o_ready <= $time >= ready_from && {$random(seed)} % 100 < readiness;
    if (o_pulse != 0 && $time >= o_pulse) o_pulse_cycles++;
    o_own_rst <= $time < o_release || (o_pulse_cycles > 0 && o_pulse_cycles <= pulse_cycles);
  end
endmodule
