// What a signal means must not change at a system's port, or be dropped there in silence.
import { expect, test } from 'vitest';
import { compileText } from '../helpers/compile.js';
import { CLOCKED, printed } from './printed.js';

const codesOf = async (text: string) => (await compileText(text)).diagnostics.map(({ code }) => code);

test('an exported input with `sop` alone sees where packets start', async () => {
  const text = `module rx { clock clk; input i { valid; sop; } } system inner { ${CLOCKED} instance r: rx; export r.i; }
    system top { ${CLOCKED} input a { valid; eop; } instance u: inner; link a -> u.i; }`;
  const rx =
    'module rx (input clk, i_valid, i_sop); always @(posedge clk) if (i_valid) $display("%b", i_sop); endmodule';
  expect(
    (
      await printed(text, '.clk, .rst, .a_valid(cycle >= 9 && cycle < 15), .a_eop(cycle % 3 == 2)', '', rx)
    ).join(''),
  ).toBe('100100');
});

test('an interleaved sink with `sop` alone sees where each channel starts', async () => {
  const text = `system top { ${CLOCKED} input a with interleaved { valid; eop; address[1]; } output x with interleaved { valid; sop; address[1]; } link a -> x; }`;
  const body = 'wire valid, sop; always @(posedge clk) if (valid) $display("%b", sop);';
  const ports =
    '.clk, .rst, .a_valid(cycle >= 8 && cycle < 12), .a_address(cycle[0]), .a_eop(cycle[1]), .x_valid(valid), .x_sop(sop)';
  expect((await printed(text, ports, body)).join('')).toBe('1100');
});

const COUNTED = 'with symbol = 8 { valid; ready; eop; data[32]; data empty: [2]; }';

test.each([
  ['converts', 'output o: axis(KEEP = true);'],
  ['only passes on', `output o ${COUNTED}`],
])('bytes keep their order through a subsystem that states none, and %s', async (_, output) => {
  const text = `system inner { ${CLOCKED} input i ${COUNTED} ${output} link i -> o; }
    system top { ${CLOCKED} input a: avalon_st(EMPTY = 2) with retracts = false; output k: axis(KEEP = true); instance u: inner; link a -> u.i; link u.o -> k; }`;
  const body =
    'wire valid; wire [31:0] data; wire [3:0] keep; always @(posedge clk) if (!rst && valid) $display("%h %b", data[7:0], keep);';
  const ports = `.clk, .rst, .a_valid(cycle == 8), .a_data(32'hab000000), .a_empty(2'd3), .a_endofpacket(1'b1), .k_tvalid(valid), .k_tready(1'b1), .k_tdata(data), .k_tkeep(keep)`;
  expect(await printed(text, ports, body)).toEqual(['ab 0001']);
});

test('an interface whose protocol has slices is exported with them', async () => {
  const text = `protocol pixel { data r: rgb[8] at 0; data g: rgb[8] at 8; } module camera { output o: pixel; }
    system top { instance c: camera; export c.o; }`;
  const camera = "module camera (output [15:0] o_rgb); assign o_rgb = 16'h1234; endmodule";
  expect(
    await printed(text, '.o_rgb(rgb)', 'wire [15:0] rgb; initial #1 $display("%h", rgb);', camera),
  ).toEqual(['1234']);
});

test('an instance is not clocked by its own output of the same name', async () => {
  const text =
    'module pll { clock clk; output clock c; } system top { clock osc; instance p: pll; export p.c as clk; }';
  const pll = 'module pll (input clk, output c); assign c = clk; endmodule';
  expect(
    (await printed(text, '.osc(clk), .clk(made)', 'wire made; always @(posedge made) $display("tick");', pll))
      .length,
  ).toBeGreaterThan(290);
});

test.each([
  [
    'an `empty` of unknown symbols',
    'input a { valid; ready; eop; data[32]; data empty: [2]; } output k: axis(KEEP = true); link a -> k;',
    'dropped-keep',
  ],
  [
    'a `sop` without an `eop`',
    'input a { valid; sop; } output k { valid; sop; } link a -> k;',
    'undriven-tag',
  ],
  [
    'conduits joined each to each',
    'instance c[2]: pin; instance d[2]: pin; link c[*].bus -> d[*].bus;',
    'wrong-endpoint',
  ],
])('%s gets a message', async (_, statements, code) => {
  expect(
    await codesOf(`module pin { conduit bus { inout sda; } } system top { ${CLOCKED} ${statements} }`),
  ).toEqual([code]);
});
