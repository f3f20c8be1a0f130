// Systems with modules and sinks that do what the models of `weft sim` never do: join, fork, store and forward.
import { describe, expect, test } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { CLOCKED, printed } from './printed.js';

const WORD = '{ valid; ready; data[32]; }';
const ADDRESSED = '{ valid; ready; address[1]; data[32]; }';

describe('no shared channel stops a module that takes two inputs together', () => {
  const ZIP = `module zip { ${CLOCKED} input a ${WORD} input b ${WORD} }`;
  const ZIP_RTL = `
    module zip (input clk, rst, a_valid, b_valid, input [31:0] a_data, b_data, output a_ready, b_ready);
      assign {a_ready, b_ready} = {2{a_valid && b_valid}};
      always @(posedge clk) if (!rst && a_ready) $display("pair");
    endmodule`;
  const sends = (name: string, address: number, from: number) =>
    `.${name}_valid(cycle > ${from}), .${name}_address(1'b${address}), .${name}_data(0)`;
  const sources = (name: string) => `input ${name}[2] with importance = 0 ${ADDRESSED}`;

  test.each([
    [
      'beside another such module',
      `system top { ${CLOCKED} ${sources('s')} ${sources('t')} instance u[2]: zip;
        for i in 0..2 { link s[*] @i -> u[i].a; link t[*] @i -> u[i].b; } }`,
      [sends('s_0', 0, 4), sends('s_1', 1, 8), sends('t_0', 0, 8), sends('t_1', 1, 4)],
    ],
    [
      'one of them by a detour',
      `system detour { ${CLOCKED} input i ${WORD} output o ${WORD} link i -> o; }
      system top { ${CLOCKED} ${sources('s')} instance u: zip; instance d: detour;
        link s[*] @0 -> u.a; link s[*] @1 -> d.i; link d.o -> u.b; }`,
      [sends('s_0', 0, 4), sends('s_1', 1, 8)],
    ],
    [
      'each behind another instance',
      `system detour { ${CLOCKED} input i ${WORD} output o ${WORD} link i -> o; }
      system top { ${CLOCKED} ${sources('s')} instance u: zip; instance d[2]: detour;
        for i in 0..2 { link s[*] @i -> d[i].i; } link d[0].o -> u.a; link d[1].o -> u.b; }`,
      [sends('s_0', 0, 4), sends('s_1', 1, 8)],
    ],
    [
      'behind ports that were exported from independent ones',
      `module monitor { input i with independent ${WORD} }
      system inner { ${CLOCKED} instance m[2]: monitor; instance u: zip; export m[*].i as i; link i[0] -> u.a; link i[1] -> u.b; }
      system top { ${CLOCKED} ${sources('s')} instance u: inner; for i in 0..2 { link s[*] @i -> u.i[i]; } }`,
      [sends('s_0', 0, 4), sends('s_1', 1, 8)],
    ],
    [
      'both from one subsystem',
      `module sender(ID = 0) { ${CLOCKED} output o with importance = 0 ${ADDRESSED} }
      system inner { ${CLOCKED} output o[2] ${WORD}
        for i in 0..2 { instance g[i]: sender(ID = i); for j in 0..2 { link g[i].o @j -> o[j]; } } }
      system top { ${CLOCKED} instance s: inner; instance u: zip; link s.o[0] -> u.a; link s.o[1] -> u.b; }`,
      [],
    ],
  ])('%s', async (_, text, ports) => {
    const sender = `
      module sender #(parameter ID = 0) (input clk, rst, o_ready, output o_valid, o_address, output [31:0] o_data);
        assign {o_valid, o_address, o_data} = {!rst, ID[0], 32'd0};
      endmodule`;
    const monitor = `module monitor (input i_valid, input [31:0] i_data, output i_ready); assign i_ready = 1; endmodule`;
    const pairs = await printed(
      ZIP + text,
      ['.clk', '.rst', ...ports].join(', '),
      '',
      [ZIP_RTL, sender, monitor].join('\n'),
    );
    expect(pairs.length).toBeGreaterThan(250);
  });
});

test.each([
  ['ready;', ''],
  ['', ', never_stalls'],
])(
  "a link's FIFO lets its copy fall behind, also where multicasts take turns: `%s`",
  async (ready, promise) => {
    const text = `system top {
    ${CLOCKED} input s[2] { valid; ${ready} eop; } output body { valid; ready; eop; } output check[${ready ? 1 : 2}] { valid; ready; eop; }
    link s[*] -> body with fifo = 16${promise}; for i in 0..2 { link s[i] -> check[*] with fifo = 2${promise}; }
  }`;
    const body = `
    logic taken ${ready ? '' : '= 1'}, stored = 0, checking, last, leaving;
    int sent = 0;
    wire offered = cycle > 4 && sent < 8 && cycle % 2 == 0;
    always @(posedge clk) begin
      if (offered && taken) sent <= sent + 1;
      if (!rst && checking && last) stored <= 1;
      if (stored && leaving) $display("beat");
    end`;
    const ports = `.clk, .rst, .s_0_valid(offered), ${ready && '.s_0_ready(taken),'} .s_0_eop(sent == 7), .s_1_valid(1'b0), .s_1_eop(1'b0),
    .body_valid(leaving), .body_ready(stored), .check_0_valid(checking), .check_0_eop(last), .check_0_ready(1'b1) ${ready ? '' : ", .check_1_ready(1'b1)"}`;
    expect(await printed(text, ports, body)).toEqual(Array(8).fill('beat'));
  },
);

test('the two packets of a tee share no merge', async () => {
  const text = `
    module tee { clock clk; input i { valid; ready; eop; } output o[2] with importance = 0 { valid; ready; eop; data[64]; } }
    system top {
      ${CLOCKED} input s { valid; ready; eop; } input t with importance = 0 { valid; ready; eop; address[1]; data[64]; }
      output x[2] { valid; ready; eop; data[64]; } instance u: tee;
      link s -> u.i; for i in 0..2 { link u.o[i] -> x[i]; link t @i -> x[i]; }
    }`;
  const tee = `
    module tee (input clk, i_valid, i_eop, o_0_ready, o_1_ready, output i_ready, o_0_valid, o_1_valid, o_0_eop, o_1_eop,
                output [63:0] o_0_data, o_1_data);
      logic [1:0] done = 0;
      wire [1:0] taken = done | {o_1_ready, o_0_ready};
      assign {o_1_valid, o_0_valid} = {2{i_valid}} & ~done;
      assign {i_ready, o_0_eop, o_1_eop, o_0_data, o_1_data} = {&taken, i_eop, i_eop, 128'd0};
      always @(posedge clk) if (i_valid) done <= i_ready ? 0 : taken;
    endmodule`;
  const body = `wire ready; int sent = 0; always @(posedge clk) if (!rst && ready) begin sent <= sent + 1; $display("beat"); end`;
  const ports = `.clk, .rst, .s_valid(!rst), .s_ready(ready), .s_eop(sent % 4 == 3), .t_valid(1'b0), .t_address(1'b0), .x_0_ready(1'b1), .x_1_ready(1'b1)`;
  expect((await printed(text, ports, body, tee)).length).toBeGreaterThan(250);
});

describe('a hang that only the modules can prevent is warned of', () => {
  const PACKET = '{ valid; ready; eop; }';
  const meetsAgain = (source: string) =>
    `system top { ${CLOCKED} input s ${source} output d ${PACKET} instance u: detour; link s -> d, u.i; link u.o -> d; }`;
  const framer = (name: string) =>
    `module ${name} { ${CLOCKED} input i ${WORD} output o ${PACKET} path i -> o latency 1; }`;
  const wrapper = `system detour { ${CLOCKED} instance m: inner; export m.i; export m.o; }`;

  test.each([
    [
      'a module inside a subsystem',
      `module inner { input i ${PACKET} output o ${PACKET} } ${wrapper} ${meetsAgain(PACKET)}`,
    ],
    ['a module that makes packets of single beats', framer('detour') + meetsAgain(WORD)],
    ['such a module inside a subsystem', framer('inner') + wrapper + meetsAgain(WORD)],
    [
      'two such modules behind a multicast inside a subsystem',
      `${framer('inner')} system tee { ${CLOCKED} input i ${WORD} output o[2] ${WORD} link i -> o[*]; }
      system top { ${CLOCKED} output d ${PACKET} instance t: tee; export t.i; instance u[2]: inner;
        for i in 0..2 { link t.o[i] -> u[i].i; } link u[*].o -> d; }`,
    ],
  ])('a multicast meets itself behind %s', async (_, text) => {
    expect((await buildText(text)).warnings).toEqual(['may-deadlock']);
  });

  test('but not where a packet needs no further beat', async () => {
    const text = framer('detour').replace('output o', 'output o with independent') + meetsAgain(WORD);
    expect((await buildText(text)).warnings).toEqual([]);
  });

  test('but not where the packets meet only another source', async () => {
    const text = `${framer('inner')} system top { ${CLOCKED} input s ${WORD} input t ${PACKET} output d ${PACKET} output e ${WORD}
      instance u: inner; link s -> e, u.i; link u.o -> d; link t -> d; }`;
    expect((await buildText(text)).warnings).toEqual([]);
  });
});

test("a FIFO stays behind the split beside another source's constraint", async () => {
  const text = `system top {
    ${CLOCKED} input s { valid; ready; } input t { valid; ready; } output x { valid; ready; } output y { valid; ready; }
    link sx: s -> x with fifo = 16; link sy: s -> y; link tx: t -> x;
    exclusive {sx, sy}, tx with drained; sync latency(tx) <= 8;
    topology { merge m; split p; channel s -> m; channel t -> m; channel m -> p; channel p -> x; channel p -> y; }
  }`;
  const body = `wire valid; always @(posedge clk) if (!rst && valid) $display("beat");`;
  const ports = `.clk, .rst, .s_valid(!rst), .t_valid(1'b0), .x_ready(1'b0), .y_valid(valid), .y_ready(1'b1)`;
  expect((await printed(text, ports, body)).length).toBeGreaterThanOrEqual(16);
});

test('two memory-mapped ports of a module that takes their reads together share no channel', async () => {
  const port = (bits: number) => `axi4_lite(ADDR = ${bits}, WRITE = false, PROT = false)`;
  const text = `module barrier { ${CLOCKED} input p[2]: ${port(13)}; }
    system top { ${CLOCKED} input c[2]: ${port(14)} with independent; instance b: barrier;
      for i in 0..2 { map c[*] -> b.p[i] at 0x2000 * i size 0x2000 with importance = 0.1; } }`;
  const pins = (p: string) =>
    `input ${p}_arvalid, ${p}_rready, input [12:0] ${p}_araddr, output ${p}_arready, ${p}_rvalid, output [31:0] ${p}_rdata, output [1:0] ${p}_rresp`;
  const barrier = `module barrier (input clk, rst, ${pins('p_0')}, ${pins('p_1')});
      assign {p_0_rvalid, p_1_rvalid} = 0;
      assign {p_0_arready, p_1_arready} = {2{p_0_arvalid && p_1_arvalid}};
      always @(posedge clk) if (!rst && p_0_arready) $display("pair");
    endmodule`;
  const reads = (i: number) =>
    `.c_${i}_arvalid(!rst), .c_${i}_araddr(14'd${i * 0x2000}), .c_${i}_rready(1'b1)`;
  expect(await printed(text, `.clk, .rst, ${reads(0)}, ${reads(1)}`, '', barrier)).toContain('pair');
});

test.each([
  ['a conduit', 'conduit c { input enable; }', 'conduit c { output enable; }', 'link r.c -> d.c;'],
  ['a reset', 'reset enable low;', 'output reset enable low;', 'link r.enable -> d.enable;'],
])(
  'a beat for a module that waits for %s blocks no beat for the module that drives it',
  async (_, wanted, given, link) => {
    const text = `module dac { clock clk; input i ${WORD} ${wanted} } module regs { clock clk; input i ${WORD} ${given} }
    system top { ${CLOCKED} input s[2] with importance = 0 ${ADDRESSED} instance d: dac; instance r: regs; ${link}
      link s[*] @0 -> d.i; link s[*] @1 -> r.i; }`;
    const modules = `
    module dac (input clk, i_valid, enable, input [31:0] i_data, output i_ready);
      assign i_ready = enable;
      always @(posedge clk) if (i_valid && i_ready) $display("sample");
    endmodule
    module regs (input clk, i_valid, input [31:0] i_data, output i_ready, output logic enable = 0);
      assign i_ready = 1;
      always @(posedge clk) if (bench.cycle > 4 && i_valid) enable <= 1;
    endmodule`;
    const ports = `.clk, .rst, .s_0_valid(cycle > 4), .s_0_address(1'b0), .s_1_valid(cycle > 8), .s_1_address(1'b1)`;
    expect(await printed(text, ports, '', modules)).toContain('sample');
  },
);

test('a packet that pauses before a converter shares no merge with what it waits for', async () => {
  const text = `module sender { ${CLOCKED} output packet { valid; ready; eop; data[64]; } output note ${WORD} }
    system top { ${CLOCKED} instance p: sender; input s[2] with importance = 0 ${ADDRESSED}
      output x { valid; ready; eop; data[32]; } output y ${WORD}
      link p.packet -> x with resize, importance = 0; link p.note -> y with importance = 0; link s[*] @0 -> x; link s[*] @1 -> y; }`;
  const sender = `
    module sender (input clk, rst, packet_ready, note_ready, output packet_valid, packet_eop, note_valid,
                   output [63:0] packet_data, output [31:0] note_data);
      int step;
      assign {packet_valid, note_valid, packet_eop} = {!rst && step % 3 != 1, !rst && step % 3 == 1, step % 3 == 2};
      always @(posedge clk) step <= rst ? 0 : step + (packet_valid && packet_ready || note_valid && note_ready);
    endmodule`;
  const idle = [0, 1].map((i) => `.s_${i}_valid(1'b0), .s_${i}_address(1'b0)`);
  const body = 'wire valid; always @(posedge clk) if (!rst && valid) $display("note");';
  const notes = await printed(
    text,
    `.clk, .rst, ${idle}, .x_ready(1'b1), .y_ready(1'b1), .y_valid(valid)`,
    body,
    sender,
  );
  expect(notes.length).toBeGreaterThan(30);
});

test.each([
  [4, ['may-deadlock']],
  [8, []],
])('a FIFO of %i bytes beside a converter that gathers eight gives %j', async (depth, expected) => {
  const { warnings } =
    await buildText(`module both { input raw { valid; ready; data[8]; } input word { valid; ready; data[64]; } }
    system top { ${CLOCKED} input s { valid; ready; data[8]; } instance m: both;
      link s -> m.raw with fifo = ${depth}; link s -> m.word with resize; }`);
  expect(warnings).toEqual(expected);
});
