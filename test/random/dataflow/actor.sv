// Plays one part of a script, step by step, and prints each beat that it takes. `script.ts` says what a step is.
module actor #(
  parameter NAME = "",
  parameter int SEED = 1,
  parameter int STEPS = 1,
  parameter int INPUTS = 1,
  parameter int OUTPUTS = 1,
  parameter int W = 16
) (
  input  logic                 clk,
  input  logic                 rst,
  input  logic [INPUTS-1:0]    i_valid,
  input  logic [INPUTS-1:0]    i_eop,
  input  logic [INPUTS*W-1:0]  i_data,
  output logic [INPUTS-1:0]    i_ready,
  output logic [OUTPUTS-1:0]   o_valid,
  output logic [OUTPUTS-1:0]   o_eop,
  output logic [OUTPUTS*5-1:0] o_address,
  output logic [OUTPUTS*W-1:0] o_data,
  input  logic [OUTPUTS-1:0]   o_ready
);
  logic [8+INPUTS+OUTPUTS*(7+W):0] steps[STEPS];
  logic [7:0] phase;
  logic [INPUTS-1:0] wanted, taken;
  logic [OUTPUTS-1:0] offered, given;
  logic passing, begun, arrived;
  int step, seed = SEED;

  initial $readmemb({NAME, ".steps"}, steps);

  assign {phase, passing, wanted, offered, o_eop, o_address, o_data} = step < STEPS ? steps[step] : '0;
  assign o_valid = begun && (arrived || !passing) ? offered & ~given : '0;
  assign i_ready = arrived && (given == offered || !passing) ? wanted & ~taken : '0;

  always @(posedge clk) begin
    // Each actor is slow in some phases, so that the others run ahead of it.
    if (step < STEPS && phase == bench.phase && $random(seed) % (1 + (SEED >> phase) % 2 * 5) == 0) begun <= 1;
    if (begun && (i_valid & wanted) == wanted) arrived <= 1;
    given <= given | (o_valid & o_ready);
    taken <= taken | (i_valid & i_ready);
    if (rst) begin
      {step, begun, arrived, given, taken} <= '0;
    end else if (arrived && given == offered && taken == wanted) begin
      {begun, arrived, given, taken} <= '0;
      step <= step + 1;
      bench.count_step();
    end
    for (int i = 0; i < INPUTS; i++) begin
      if (!rst && i_valid[i] && i_ready[i]) $display("beat %0s %0d %b %h", NAME, i, i_eop[i], i_data[i*W+:W]);
    end
  end

  always @(bench.stopped) begin
    if (step < STEPS && phase == bench.phase)
      $display("stuck %0s in step %0d: wants %b, has %b, offers %b", NAME, step, wanted, i_valid, o_valid);
  end
endmodule
