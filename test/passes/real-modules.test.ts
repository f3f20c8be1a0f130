// Systems with modules and sinks that do what the models of `weft sim` never do: join, store and forward, make resets.
import { describe, expect, test } from 'vitest';
import { buildText, compileText } from '../helpers/compile.js';
import { runBench } from '../helpers/tools.js';

const CLOCKED = 'clock clk; reset rst;';
const WORD = '{ valid; ready; data[32]; }';
const ADDRESSED = '{ valid; ready; address[1]; data[32]; }';

/** What a bench prints in 300 cycles of `top`. Its ports and its `body` can use `cycle`. */
async function printed(specification: string, ports: string, body: string, modules = '') {
  const { files, warnings } = await buildText(specification);
  expect(warnings).toEqual([]);
  return runBench(
    files,
    `${modules}
    module bench;
      logic clk = 0, rst = 1;
      int cycle = 0;
      always #5 clk = !clk;
      always @(posedge clk) begin
        cycle <= cycle + 1;
        rst <= cycle < 2;
        if (cycle == 300) $finish;
      end
      ${body}
      top top (${ports});
    endmodule`,
  ).filter((line) => !line.includes('$finish'));
}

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

describe('exclusive beats stay apart behind registered ports', () => {
  const beats = (second: number) =>
    `.clk, .rst, .s_0_valid(cycle == 8), .s_0_data(8'h11), .s_1_valid(cycle == ${second}), .s_1_data(8'h22), .o_valid(valid), .o_data(data)`;
  const shown = (when: string) =>
    `wire valid; wire [7:0] data; always @(posedge clk) if (${when} && valid) $display("%h", data);`;

  test('of a subsystem', async () => {
    const parts = (setting: string) =>
      `${CLOCKED} input s[2] ${setting} { valid; data[8]; } output o { valid; data[8]; }`;
    const text = `
      system inner { ${parts('with registered')} link a: s[0] -> o; link b: s[1] -> o; exclusive a, b; }
      system top { ${parts('')} instance u: inner;
        link a: s[0] -> u.s[0] with min_registers = 1; link b: s[1] -> u.s[1]; exclusive a, b; link u.o -> o; }`;
    expect(await printed(text, beats(9), shown('!rst'))).toEqual(['11', '22']);
  });

  test('where only one copy of a multicast is drained', async () => {
    const text = `system top {
      ${CLOCKED} input s[2] with registered { valid; ready; data[8]; } output own[2] { valid; data[8]; } output o { valid; ready; data[8]; }
      link a: s[0] -> own[0]; link b: s[1] -> own[1]; link s[*] -> o; exclusive a, b with drained;
    }`;
    expect(await printed(text, `${beats(14)}, .o_ready(cycle > 20)`, shown('cycle > 20'))).toEqual([
      '11',
      '22',
    ]);
  });
});

test('a module that makes the reset loses no beat to the synchronized copy', async () => {
  const text = `
    module phy { clock clk; output clock c; output reset r on clk; output rx on c { valid; ready; data[8]; } }
    system top { clock clk; instance p: phy; export p.c as c; output o on c { valid; ready; data[8]; } link p.rx -> o with fifo = 4; }`;
  const phy = `
    module phy (input clk, rx_ready, output logic c, r, output rx_valid, output logic [7:0] rx_data);
      initial {c, r, rx_data} = 10'b01_00000000;
      logic up = 0;
      always #4 c = !c;
      always @(posedge clk) r <= $time < 50;
      assign rx_valid = up && rx_data < 3;
      always @(posedge c) {up, rx_data} <= {!r, rx_data + 8'(rx_valid && rx_ready)};
    endmodule`;
  const body = 'wire c, valid; wire [7:0] data; always @(posedge c) if (valid) $display("%0d", data);';
  expect(await printed(text, ".clk, .c, .o_valid(valid), .o_ready(1'b1), .o_data(data)", body, phy)).toEqual([
    '0',
    '1',
    '2',
  ]);
});

test.each([
  ['', ['may-overflow']],
  ['ready;', []],
])('an input with `%s` of a subsystem that leaves reset late gives %j', async (ready, expected) => {
  const { warnings } = await buildText(`
    module sender { ${CLOCKED} output o { valid; ready; } }
    system inner { clock a; clock b; reset rst on a; input i on b { valid; ${ready} } output o on b { valid; } link i -> o with registers = 1; }
    system top { clock a; clock b; reset rst; instance g: sender on b; instance u: inner; link g.o -> u.i; export u.o; }`);
  expect(warnings).toEqual(expected);
});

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

describe('no beat is lost', () => {
  const counted = (clock: string) =>
    `wire valid; logic other = 0, slow = 0; always #4 other = !other; always #20 slow = !slow;
    always @(posedge ${clock}) if (cycle > 10 && valid) $display("beat");`;
  const CLOCKS = 'clock clk with mhz = 100; clock other with mhz = 125; clock slow with mhz = 25; reset rst;';
  const CLOCK_PORTS = '.clk, .other, .slow, .rst(cycle < 8)';

  test('in a crossing before the FIFO that takes up a burst', async () => {
    const text = `system top { ${CLOCKS} input s on other { valid; data[32]; } output x[2] on slow { valid; ready; data[32]; }
      link s -> x[*] with fifo = 64, never_stalls; }`;
    const body = `${counted('slow')} int sent = 0; wire offered = cycle > 30 && sent < 40; always @(posedge other) sent <= sent + offered;`;
    const ports = `${CLOCK_PORTS}, .s_valid(offered), .s_data(0), .x_0_valid(valid), .x_0_ready(1'b1), .x_1_ready(1'b1)`;
    expect((await printed(text, ports, body)).length).toBe(40);
  });

  test('on a detour through a slow third clock', async () => {
    const text = `system top { ${CLOCKS} input s on clk { valid; address[2]; data[32]; }
      output x on other { valid; data[32]; } output y[2] on slow { valid; address[2]; data[32]; }
      link s @0 -> x with never_stalls; link s @1..3 -> y[0] with never_stalls; link s @3 -> y[1] with never_stalls; }`;
    const ports = `${CLOCK_PORTS}, .s_valid(cycle >= 30 && cycle < 80), .s_address(2'd0), .s_data(0), .x_valid(valid)`;
    expect((await printed(text, ports, counted('other'))).length).toBe(50);
  });

  test.each([
    ['later', 30],
    ['sooner', 1],
  ])("at a subsystem whose reset ends %s than its parent's", async (_, release) => {
    const text = `
      module counter { ${CLOCKED} output o { valid; ready; } }
      system inner { ${CLOCKED} reset spare; option reset = rst; input i { valid; ready; } output o[2] { valid; ready; } instance c: counter;
        link i -> o[0] with registers = 1; link c.o -> o[1]; }
      system top { ${CLOCKED} reset apart; option reset = rst; input s { valid; ready; } output x { valid; ready; } instance u: inner; link apart -> u.rst; link rst -> u.spare;
        link s -> u.i; link u.o[*] -> x with fifo = 4; }`;
    const counter = `
      module counter (input clk, rst, o_ready, output o_valid);
        int sent;
        assign o_valid = !rst && sent < 5;
        always @(posedge clk) sent <= rst ? 0 : sent + (o_valid && o_ready);
      endmodule`;
    const body = `${counted('clk')} wire ready; int sent = 0; wire offered = cycle > 10 && sent < 5; always @(posedge clk) sent <= sent + (offered && ready);`;
    const ports = `.clk, .rst(cycle < 11), .apart(cycle < ${release}), .s_valid(offered), .s_ready(ready), .x_valid(valid), .x_ready(1'b1)`;
    expect((await printed(text, ports, body, counter)).length).toBe(10);
  });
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

test.each([
  [
    'inside a subsystem',
    `module por { clock clk; output reset r; } module counter { ${CLOCKED} output o { valid; ready; } }
    system early { clock clk; instance p: por; instance c: counter; export c.o; }`,
  ],
  ['of its own', 'module early { verilog "maker"; clock clk; output reset r; output o { valid; ready; } }'],
  ['nowhere', 'module early { verilog "free"; clock clk; output o { valid; ready; } }'],
])('a source with a reset %s loses no beat while the interconnect is in reset', async (_, early) => {
  const text = `${early} system top { ${CLOCKED} output d { valid; ready; } instance u: early; link u.o -> d with registers = 1; }`;
  const modules = `
    module por (input clk, output logic r = 1); always @(posedge clk) r <= 0; endmodule
    module counter (input clk, rst, o_ready, output o_valid);
      int sent;
      assign o_valid = !rst && sent < 20;
      always @(posedge clk) sent <= rst ? 0 : sent + (o_valid && o_ready);
    endmodule
    module maker (input clk, o_ready, output r, o_valid); por p (.*); counter c (.rst(r), .*); endmodule
    module free (input clk, o_ready, output o_valid); maker m (.r(), .*); endmodule`;
  const body = 'wire valid; always @(posedge clk) if (cycle >= 10 && valid) $display("beat");';
  expect(
    (await printed(text, ".clk, .rst(cycle < 10), .d_valid(valid), .d_ready(1'b1)", body, modules)).length,
  ).toBe(20);
});

test.each([
  ['behind a crossing', 'valid; ready;', 'a', ''],
  ['behind a network', 'valid; ready;', 'b', 'with via = noc'],
  ['from a source without `valid`', 'ready;', 'b', ''],
])(
  'an input that leaves reset late by way of a third clock is warned of %s',
  async (_, signals, clock, via) => {
    const { warnings } = await buildText(`
    module sender { ${CLOCKED} output o { ${signals} } }
    system inner { clock b; clock c; reset rst on c; input i on b { valid; } output o on b { valid; } link i -> o with registers = 1; }
    system top { clock a; clock b; clock c; reset rst on a; instance g: sender on ${clock}; instance u: inner; export u.o;
      ${via && 'network noc: hoplite on b;'} link g.o -> u.i ${via}; }`);
    expect(warnings).toEqual(['may-overflow']);
  },
);

test.each([
  ['with mhz = 100', []],
  ['with mhz = 200', ['ambiguous-clock']],
])(
  "a subsystem's frequency is held against the top's `%s`, through a system without one",
  async (mhz, codes) => {
    const { diagnostics } = await compileText(`
    system inner { clock clk with mhz = 100; input i { valid; } output o { valid; } link i -> o; }
    system middle { clock clk; instance u: inner; export u.i; export u.o; }
    system top { clock clk ${mhz}; instance u: middle; export u.i; export u.o; }`);
    expect(diagnostics.map(({ code }) => code)).toEqual(codes);
  },
);

describe('nothing is promised between the converters of one source', () => {
  test('so their beats meet at an arbiter', async () => {
    const sink = '{ valid; ready; eop; data[32]; data tkeep: keep[4];';
    const text = `system top {
      ${CLOCKED} input a { valid; ready; eop; address[3]; data[8]; } input b[3] { valid; ready; eop; address[3]; data[32]; }
      output x[3] ${sink} } output y[3] ${sink} data tstrb: strb[4]; }
      for i in 0..3 {
        link l[i]: a @i -> x[i] with resize; link l[3 + i]: a @(3 + i) -> y[i] with resize;
        link m[i]: b[*] @i -> x[i]; link m[3 + i]: b[*] @(3 + i) -> y[i];
      }
      exclusive l[*], m[*] with drained;
    }`;
    const body = `wire ready; wire [1:0] valid; wire [31:0] x, y; int sent = 0; wire offered = cycle > 4 && sent < 3;
      always @(posedge clk) begin
        if (offered && ready) sent <= sent + 1;
        if (cycle > 20 && valid[0]) $display("x %0d", x);
        if (cycle > 20 && valid[1]) $display("y %0d", y);
      end`;
    const ports = `.clk, .rst, .a_valid(offered), .a_ready(ready), .a_eop(1'b1), .a_address(sent == 2 ? 3'd3 : 3'd0), .a_data(8'd1 << sent),
      ${[0, 1, 2].map((i) => `.b_${i}_valid(1'b0), .b_${i}_eop(1'b0), .b_${i}_address(3'd0), .b_${i}_data(0)`)},
      ${['x_1', 'x_2', 'y_1', 'y_2'].map((name) => `.${name}_ready(1'b1)`)},
      .x_0_valid(valid[0]), .x_0_ready(cycle > 20), .x_0_data(x), .y_0_valid(valid[1]), .y_0_ready(cycle > 20), .y_0_data(y)`;
    expect((await printed(text, ports, body)).sort()).toEqual(['x 1', 'x 2', 'y 4']);
  });

  test.each(['exclusive p, q with drained;', ''])(
    'so a subsystem that relies on it is warned of: `%s`',
    async (promise) => {
      const face = (width: number, more = '') => `{ valid; ready; eop; data[${width}]; ${more} }`;
      const { warnings } = await buildText(`
      system inner { ${CLOCKED} input i[2] ${face(16)} output o ${face(16)} link p: i[0] -> o; link q: i[1] -> o; exclusive p, q; }
      system top { ${CLOCKED} input a ${face(32, 'address[1];')} instance s: inner; export s.o;
        link p: a @0 -> s.i[0] with resize, fifo = 4; link q: a @1 -> s.i[1] with resize; ${promise} }`);
      expect(warnings).toEqual(['may-collide']);
    },
  );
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
