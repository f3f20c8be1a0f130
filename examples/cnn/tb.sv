// Loads a random image and random kernels, launches every tap with random gaps, and compares each output pixel with
// a convolution computed here. Does it all twice, to see the array start again. The parameters are those of cnn.weft.
module tb #(
  parameter int N = 4,
  parameter int ROWS = 4,
  parameter int LANES = 4,
  parameter int BITS = 8,
  parameter int KERNEL = 3,
  parameter int TILES = 2,
  parameter int LINES = 4
);
  localparam int IMAGES = 2, WORD = LANES * BITS, TAPS = KERNEL * KERNEL, WINDOWS = TILES * LINES;
  localparam int WIDTH = TILES * N + KERNEL - 1, HEIGHT = LINES + KERNEL - 1, STRIDE = (WIDTH + N - 1) / N;
  localparam int SUM = 2 * BITS + $clog2(LANES * TAPS), OUTPUTS = N * ROWS * WINDOWS;

  function automatic int bits_for(input int count);
    bits_for = count > 1 ? $clog2(count) : 1;
  endfunction

  logic clk = 1'b0, rst = 1'b1;
  logic load_image_valid = 1'b0, load_kernel_valid = 1'b0, launch_valid = 1'b0;
  logic [bits_for(N)-1:0] load_image_address;
  logic [bits_for(STRIDE*HEIGHT)-1:0] load_image_offset;
  logic [bits_for(ROWS)-1:0] load_kernel_address;
  logic [bits_for(TAPS)-1:0] load_kernel_tap;
  logic [WORD-1:0] load_image_data, load_kernel_data;
  logic [N*ROWS-1:0] result_valid;
  logic [N*ROWS*SUM-1:0] result_sum;

  logic [WORD-1:0] image[HEIGHT*WIDTH], kernels[ROWS*TAPS];
  integer seed;
  int received = 0, windows_launched = 0;

  cnn dut (.*);

  always #5 clk = !clk;

  function automatic int below(input int limit);
    below = $unsigned($random(seed)) % limit;
  endfunction

  function automatic longint lane_of(input logic [WORD-1:0] word, input int lane);
    lane_of = $signed(word[lane*BITS+:BITS]);
  endfunction

  function automatic longint convolution(input int x, input int y, input int row);
    convolution = 0;
    for (int dy = 0; dy < KERNEL; dy++)
      for (int dx = 0; dx < KERNEL; dx++)
        for (int lane = 0; lane < LANES; lane++)
          convolution += lane_of(image[(y+dy)*WIDTH+x+dx], lane) * lane_of(kernels[row*TAPS+dy*KERNEL+dx], lane);
  endfunction

  function automatic logic [WORD-1:0] random_word(input int lanes);
    for (int lane = 0; lane < lanes; lane++) random_word = {random_word, BITS'(below(2 ** BITS))};
  endfunction

  // Lets the beat on offer be taken, then idles for a random time, often none.
  task automatic finish_beat;
    @(posedge clk);
    {load_image_valid, load_kernel_valid, launch_valid} <= '0;
    while (below(4) == 0) @(posedge clk);
  endtask

  task automatic load_image;
    for (int y = 0; y < HEIGHT; y++)
      for (int x = 0; x < WIDTH; x++) begin
        image[y*WIDTH+x] = random_word(LANES);
        load_image_valid <= 1'b1;
        load_image_address <= x % N;
        load_image_offset <= y * STRIDE + x / N;
        load_image_data <= image[y*WIDTH+x];
        finish_beat();
      end
  endtask

  task automatic load_kernels;
    for (int i = 0; i < ROWS * TAPS; i++) begin
      kernels[i] = random_word(LANES);
      load_kernel_valid <= 1'b1;
      load_kernel_address <= i / TAPS;
      load_kernel_tap <= i % TAPS;
      load_kernel_data <= kernels[i];
      finish_beat();
    end
  endtask

  task automatic launch_window;
    windows_launched++;
    repeat (TAPS) begin
      launch_valid <= 1'b1;
      finish_beat();
    end
  endtask

  for (genvar slot = 0; slot < N * ROWS; slot++) begin : g_unit
    wire signed [SUM-1:0] sum = result_sum[SUM*slot+:SUM];
    int window = 0, x, y;

    always @(posedge clk) if (!rst && result_valid[slot]) begin
      x = window % TILES * N + slot / ROWS;
      y = window / TILES % LINES;
      if (window == windows_launched || sum !== convolution(x, y, slot % ROWS))
        $fatal(1, "kernel %0d at (%0d, %0d) gives %0d, not %0d",
               slot % ROWS, x, y, sum, convolution(x, y, slot % ROWS));
      window++;
      received++;
    end
  end

  initial begin
    repeat (10 * IMAGES * (WIDTH * HEIGHT + (ROWS + WINDOWS) * TAPS + 50)) @(posedge clk);
    $fatal(1, "timed out after %0d of %0d outputs", received, IMAGES * OUTPUTS);
  end

  initial begin
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    repeat (4) @(posedge clk);
    rst <= 1'b0;
    for (int images = 1; images <= IMAGES; images++) begin
      load_image();
      load_kernels();
      repeat (10) @(posedge clk);  // nothing orders the last load before the first launch
      repeat (WINDOWS) launch_window();
      while (received < images * OUTPUTS) @(posedge clk);
    end
    repeat (20) @(posedge clk);  // time for a surplus beat to show
    $display("PASS: %0d outputs equal the convolution", received);
    $finish;
  end
endmodule
