// What a signal means must not change at a system's port, or be dropped there in silence.
import { describe, expect, test } from 'vitest';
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
  [
    'passes them on in the order that it states',
    `output o ${COUNTED.replace('with', 'with first_symbol = low,')}`,
  ],
])('bytes keep their order through a subsystem whose input states none, and that %s', async (_, output) => {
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

test('a subsystem that states no order cannot stand between two', async () => {
  expect(
    await codesOf(`system inner { ${CLOCKED} input i ${COUNTED} output o ${COUNTED} link i -> o; }
    system top { ${CLOCKED} input a: avalon_st(EMPTY = 2); output k: axis(KEEP = true); instance u: inner; link a -> u.i; link u.o -> k; }`),
  ).toEqual(['bad-conversion']);
});

test.each([[`input a ${COUNTED} output b ${COUNTED}`], [`output b ${COUNTED} input a ${COUNTED}`]])(
  'bytes pass unchanged between two ports that state no order: `%s`',
  async (ports) => {
    const text = `system top { ${CLOCKED} ${ports} output x: axis(KEEP = true); link a -> x, b; }`;
    const pins = `.clk, .rst, .a_valid(1'b1), .a_eop(1'b1), .a_empty(2'd0), .a_data(32'h11223344), .b_data(data), .b_ready(1'b1), .x_tready(1'b1)`;
    expect(await printed(text, pins, 'wire [31:0] data; initial #100 $display("%h", data);')).toEqual([
      '11223344',
    ]);
  },
);

test.each([
  [
    'behind a split that steers, in its parent',
    `module keep { input i { data[8]; } } system inner { ${CLOCKED} input i { valid; data[8]; } instance k: keep; link i -> k.i; }
    system top { ${CLOCKED} input i { address[1]; data[8]; } output o { valid; data[8]; } instance u: inner; link i @0 -> u.i; link i @1 -> o; }`,
  ],
  [
    'behind a multicast that can stall, in a subsystem',
    `system inner { ${CLOCKED} input i { ready; data[8]; } output x { valid; data[8]; } output z { valid; ready; data[8]; } link i -> x, z; }
    system top { ${CLOCKED} output x { data[8]; } instance u: inner; export u.i; export u.z; link u.x -> x; }`,
  ],
])('a sink without `valid` is warned of %s', async (_, text) => {
  expect(await codesOf(text)).toEqual(['may-repeat']);
});

describe('a counter runs', () => {
  const MODULES = `
    module counter { ${CLOCKED} output o { valid; ready; } }
    module divider { clock clk; output clock c; }
    module buffer { clock i; output clock clk; }
    module oscillator { reset rst; output clock c; }`;
  const RTL = `
    module counter (input clk, rst, o_ready, output logic o_valid); always @(posedge clk) if (rst) o_valid <= 0; else o_valid <= o_valid | ~o_valid; endmodule
    module divider (input clk, output c); assign c = bench.cycle % 16 > 7; endmodule
    module buffer (input i, output clk); assign clk = i; endmodule
    module oscillator (input rst, output c); assign c = !rst && bench.clk; endmodule`;
  const OUTPUT = 'output o on a { valid; ready; } link s.o -> o;';

  test.each([
    [
      'on a clock that stands still in reset',
      `system top { clock a; reset rst; instance p: oscillator; instance s: counter on p.c; ${OUTPUT} }`,
      '',
    ],
    [
      'on a slow clock inside a subsystem that exports its reset',
      `system inner { clock a; instance p: divider on a; instance s: counter on p.c; export s.rst; ${OUTPUT} }
      system top { clock a; reset rst; instance u: inner; export u.o; }`,
      '',
    ],
    [
      "beside another instance's exported reset",
      `system top { clock a; clock b; reset rst; option reset = rst; instance other: counter on a; export other.rst as apart; export other.o as spare; instance s: counter on a; ${OUTPUT} }`,
      ", .apart(1'b1)",
    ],
    [
      'on a clock that is named like the input of the instance that it comes from',
      `module pll { verilog "follower"; clock clk; output clock c; }
      system top { clock a; reset rst; instance p: pll; instance b: buffer on p.c; export b.clk; instance s: counter on b.clk; ${OUTPUT} }`,
      '',
    ],
  ])('%s', async (_, text, ports) => {
    const follower = 'module follower (input clk, output c); assign c = clk; endmodule';
    const body = 'wire valid; always @(posedge clk) if (cycle > 4 && valid) $display("beat");';
    const beats = await printed(
      MODULES + text,
      `.a(clk), .rst, .o_valid(valid), .o_ready(1'b1)${ports}`,
      body,
      `${RTL} ${follower}`,
    );
    expect(beats.length).toBeGreaterThan(5);
  });
});
