// Holds every N-th pixel of the image. Two cycles after a read, it sends the word to the column that asked.
module image_buffer #(
  parameter int WORD = 8,
  parameter int COLUMN_BITS = 1,
  parameter int OFFSET_BITS = 3
) (
  input  logic                   clk,
  input  logic                   rst,
  input  logic                   i_load,
  input  logic [OFFSET_BITS-1:0] i_load_offset,
  input  logic [WORD-1:0]        i_load_word,
  input  logic                   i_read,
  input  logic [OFFSET_BITS-1:0] i_offset,
  input  logic [COLUMN_BITS-1:0] i_column,
  output logic                   o_valid,
  output logic [COLUMN_BITS-1:0] o_column,
  output logic [WORD-1:0]        o_word
);
  logic [WORD-1:0] words[2**OFFSET_BITS], word_q;
  logic [COLUMN_BITS-1:0] column_q;
  logic read_q;

  always_ff @(posedge clk) begin
    if (rst) {o_valid, read_q} <= '0;
    else {o_valid, read_q} <= {read_q, i_read};
  end

  always_ff @(posedge clk) begin
    if (i_load) words[i_load_offset] <= i_load_word;
    {column_q, word_q} <= {i_column, words[i_offset]};
    {o_column, o_word} <= {column_q, word_q};
  end
endmodule
