// Beats that could be lost at the start: to resets that modules make, that end at different times, or to crossings.
import { describe, expect, test } from 'vitest';
import { buildText, compileText } from '../helpers/compile.js';
import { CLOCKED, printed } from './printed.js';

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

describe('no beat is lost while the interconnect is in reset', () => {
  const FACE = '{ valid; ready; }';
  const MODULES = `
    module por { clock clk; output reset r; }
    module counter { ${CLOCKED} output o ${FACE} }
    module maker { clock clk; output reset r; output o ${FACE} }
    module free { clock clk; output o ${FACE} }
    module pass { input i ${FACE} output o ${FACE} path i -> o logic_depth 1; }`;
  const RTL = `
    module por (input clk, output r); assign r = bench.cycle < 5; endmodule
    module counter (input clk, rst, o_ready, output o_valid);
      int sent;
      assign o_valid = !rst && sent < 20;
      always @(posedge clk) sent <= rst ? 0 : sent + (o_valid && o_ready);
    endmodule
    module maker (input clk, o_ready, output r, o_valid); assign r = bench.cycle < 1; counter c (.rst(r), .*); endmodule
    module free (input clk, o_ready, output o_valid); maker m (.r(), .*); endmodule
    module pass (input i_valid, o_ready, output i_ready, o_valid); assign {o_valid, i_ready} = {i_valid, o_ready}; endmodule`;
  const stage = (resets: string) =>
    `system stage { clock clk; ${resets} input i ${FACE} output o ${FACE} link i -> o with registers = 1; }`;
  const around = (source: string, next = 'link u.o -> d with registers = 1;') =>
    `system top { ${CLOCKED} output d ${FACE} instance u: ${source}; ${next} }`;
  const through = (component: string) =>
    `instance p: ${component}; link u.o -> p.i; link p.o -> d with registers = 1;`;
  const beats = async (text: string, ports: string, more = '') => {
    const body = `wire valid; always @(posedge clk) if (cycle > 1 && valid) $display("beat"); ${more}`;
    return (await printed(MODULES + text, `.clk, ${ports}, .d_valid(valid), .d_ready(1'b1)`, body, RTL))
      .length;
  };

  test.each([
    [
      'its reset made inside a subsystem',
      `system early { clock clk; instance p: por; instance c: counter; export c.o; } ${around('early')}`,
    ],
    ['a reset of its own', around('maker')],
    ['no reset', around('free')],
    ['no reset, before a combinational module', around('free', through('pass'))],
    [
      'no reset, before a subsystem',
      stage('reset rst;') + around('free', `instance p: stage; link u.o -> p.i; link p.o -> d;`),
    ],
    [
      'no reset, in a subsystem with an input',
      `system early { clock clk; instance f: free; instance p: pass; export f.o; export p.i; link p.o -> spare; output spare ${FACE} }
      ${around('early', 'link u.o -> d with registers = 1; export u.i; export u.spare;')}`,
    ],
  ])('from a source with %s', async (_, text) => {
    expect(await beats(text, '.rst(cycle < 10)')).toBe(20);
  });

  test.each([
    ['the top', stage('instance r: por;').replace('stage', 'top').replaceAll(/\bo\b/g, 'd')],
    [
      'a subsystem',
      `${stage('instance r: por;')} system top { clock clk; instance u: stage; export u.i; export u.o as d; }`,
    ],
  ])('at an input of %s, whose reset an instance makes', async (_, text) => {
    const source = 'wire offered, ready; free f (.clk, .o_valid(offered), .o_ready(ready));';
    expect(await beats(text, '.i_valid(offered), .i_ready(ready)', source)).toBe(20);
  });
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

test.each([
  ['makes', 'instance p: pll; link p.c -> c;'],
  ['passes on', 'link clk -> c;'],
])("a subsystem's frequency is held against that of a clock which another %s", async (_, inside) => {
  const { diagnostics } = await compileText(`
    module pll { output clock c with mhz = 50; }
    system clocks { clock clk; output clock c; ${inside} }
    system inner { clock clk with mhz = 200; }
    system top { clock clk with mhz = 100; instance k: clocks on clk; instance u: inner on k.c; }`);
  expect(diagnostics.map(({ code }) => code)).toEqual(['ambiguous-clock']);
});

test.each([
  ['widened', '{ valid; data[16]; }', '{ valid; ready; data[32]; }', 'resize,', 20],
  [
    'put in another order',
    'with symbol = 8, first_symbol = low { valid; data[16]; }',
    'with symbol = 8, first_symbol = high { valid; ready; data[16]; }',
    '',
    40,
  ],
])(
  'a crossing takes up the stalls of a sink for beats that cannot wait and are %s',
  async (_, source, sink, resize, beats) => {
    const text = `system top { clock clk with mhz = 100; clock fast with mhz = 250; reset rst;
    input s on clk ${source} output k on fast ${sink} link s -> k with ${resize} never_stalls; }`;
    const body = `wire valid; logic fast = 0; int ticks = 0; always #2 fast = !fast;
    always @(posedge fast) begin ticks <= ticks + 1; if (cycle > 10 && valid && ticks % 3 > 0) $display("beat"); end`;
    const ports =
      ".clk, .fast, .rst, .s_valid(cycle >= 20 && cycle < 60), .s_data(16'd0), .k_valid(valid), .k_ready(ticks % 3 > 0)";
    expect((await printed(text, ports, body)).length).toBe(beats);
  },
);

describe('a FIFO takes up the stalls of its own sink for a source that cannot wait', () => {
  const SINK = '{ valid; ready; eop; data[8]; }';
  const count = async (text: string, ports: string, body = '') =>
    (
      await printed(
        text,
        `.clk, .rst(cycle < 4), .s_data(8'd0), .x_valid(valid), .x_ready(ready), ${ports}`,
        `wire valid; wire ready = cycle < 15 || cycle >= 20; always @(posedge clk) if (cycle > 4 && valid && ready) $display("beat"); ${body}`,
      )
    ).length;

  test('behind a merge that its multicast passes', async () => {
    const text = `system top { ${CLOCKED} input s { valid; eop; data[8]; } input t ${SINK} output x ${SINK} output y ${SINK}
      link s -> x, y with fifo = 8, never_stalls; link t -> x, y; }`;
    const ports = `.s_valid(cycle >= 10 && cycle < 50), .s_eop(cycle % 4 == 1), .t_valid(1'b0), .t_eop(1'b0), .y_ready(cycle < 30 || cycle >= 35)`;
    expect(await count(text, ports)).toBe(40);
  });

  test.each([
    ['on another clock', 'other', '1, 1'],
    ['that it stays off', 'clk', '0, 0'],
  ])('over a network %s', async (_, clock, place) => {
    const text = `system top { clock clk; clock other; reset rst; input s on ${clock} { valid; data[8]; } output x on clk ${SINK}
      network noc: hoplite(cols = 2, rows = 2, width = 2) on clk { place s at 0, 0; place x at ${place}; }
      link s -> x with via = noc, rate = 1/4, burst = 32, never_stalls; }`;
    expect(await count(text, '.other(clk), .s_valid(cycle >= 10 && cycle < 42)')).toBe(32);
  });
});

test('a delay in RAM loses no beat of a source without handshakes to a copy of the reset', async () => {
  const text = `system top { clock clk; clock other; reset rst on other;
    input s on clk { data[32]; } output x on clk { data[32]; } link s -> x with registers = 12; }`;
  const body = `wire [31:0] data; always @(posedge clk) if (cycle >= 32 && cycle < 36) $display("%0d", data);`;
  const ports = '.clk, .other(clk), .rst(cycle < 20), .s_data(cycle), .x_data(data)';
  expect(await printed(text, ports, body, '', { target: 'alm' })).toEqual(['20', '21', '22', '23']);
});

describe("a source that cannot wait loses no beat behind a subsystem's port with `ready`", () => {
  const CLOCKS = 'clock clk with mhz = 100; clock slow with mhz = 25; reset rst;';
  const [BARE, FULL] = ['on clk { valid; data[8]; }', '{ valid; ready; data[8]; }'];
  const count = async (text: string, ports: string) => {
    const body =
      'wire valid; logic slow = 0; always #20 slow = !slow; always @(posedge slow) if (cycle > 10 && valid) $display("beat");';
    return (
      await printed(text, `.clk, .slow, .rst(cycle < 8), .o_valid(valid), .o_ready(1'b1), ${ports}`, body)
    ).length;
  };

  test('where a crossing could come before its FIFOs', async () => {
    const text = `system inner { ${CLOCKS} input i on clk ${FULL} output o on slow ${FULL} output p on slow ${FULL} link i -> o, p with fifo = 64; }
      system top { ${CLOCKS} input i ${BARE} instance u: inner; link i -> u.i with never_stalls; export u.o; export u.p; }`;
    expect(await count(text, ".i_valid(cycle >= 30 && cycle < 78), .i_data(8'd0), .p_ready(1'b1)")).toBe(48);
  });

  test('where an arbiter could come before its crossing', async () => {
    const text = `system inner { ${CLOCKS} input i[2] on clk ${FULL} output o on slow ${FULL} link i[*] -> o; }
      system top { ${CLOCKS} input i[2] ${BARE} instance u: inner; export u.o; for k in 0..2 { link i[k] -> u.i[k] with never_stalls; } }`;
    expect(
      await count(
        text,
        [0, 1].map((k) => `.i_${k}_valid(cycle % 50 == 40 && cycle < 250), .i_${k}_data(8'd0)`).join(),
      ),
    ).toBe(10);
  });
});

test('a subordinate whose reset ends late gets no request before that', async () => {
  const bus = 'axi4_lite(ADDR = 12, WRITE = false, PROT = false)';
  const text = `module registers { ${CLOCKED} input bus: ${bus}; }
    system top { ${CLOCKED} reset late; option reset = rst; input cpu: ${bus}; instance r: registers; link late -> r.rst;
      map cpu -> r.bus at 0 size 0x800; }`;
  const registers = `
    module registers (input clk, rst, bus_arvalid, bus_rready, input [11:0] bus_araddr, output bus_arready, output logic bus_rvalid,
                      output [31:0] bus_rdata, output [1:0] bus_rresp);
      assign {bus_arready, bus_rdata, bus_rresp} = {!bus_rvalid, 32'd42, 2'd0};
      always @(posedge clk) bus_rvalid <= !rst && (bus_rvalid ? !bus_rready : bus_arvalid);
    endmodule`;
  const body = `logic asked = 0; wire ready, answered; wire [31:0] data; wire asks = cycle > 4 && !asked;
    always @(posedge clk) begin if (asks && ready) asked <= 1; if (!rst && answered) $display("%0d", data); end`;
  const ports = `.clk, .rst, .late(cycle < 30), .cpu_arvalid(asks), .cpu_arready(ready), .cpu_araddr(12'd0), .cpu_rvalid(answered), .cpu_rready(1'b1), .cpu_rdata(data)`;
  expect(await printed(text, ports, body, registers)).toEqual(['42']);
});
