// Shows that each check can fail: a fault is planted in the RTL of a system that passes without it.
import { describe, expect, test } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { expectAllChecked, firstFailure, planted, STREAM, system } from './harness.js';

const gather = (inputs: number, settings: (at: number) => string = () => '', face = STREAM) =>
  system(
    `input s[${inputs}] ${face} output m ${face} ${Array.from({ length: inputs }, (_, at) => `link s[${at}] -> m ${settings(at)};`).join(' ')}`,
  );
const pipe = (settings: string, face = STREAM) =>
  system(`input s ${face} output m ${face} link s -> m with ${settings};`);

const PAIR = gather(2);
const BROADCAST = system(`input s ${STREAM} output m[3] ${STREAM} link s -> m[*];`);
const SCATTER = system(
  `input s { valid; ready; data[16]; address[2]; } output m[4] { valid; ready; data[16]; } for j in 0..4 { link s @j -> m[j]; }`,
);
const CROSSING = `system top { clock a with mhz = 200; clock b with mhz = 70; reset ra on a; reset rb on b; input s on a ${STREAM} output m on b ${STREAM} link s -> m; }`;
const LATE_RESET = `system top { clock a; clock b; reset rst on a; input s on b ${STREAM} output m on b ${STREAM} link s -> m with fifo = 4; }`;
const LONG_DELAY = system(`input s ${STREAM} output m ${STREAM} link l: s -> m; sync latency(l) == 40;`);
const SOP = system(`input s ${STREAM} output m { valid; ready; sop; eop; data[16]; } link s -> m;`);
const WIRED = `module part { clock clk; reset rst_n low; conduit c { input mode[3]; } } ${system(`input s ${STREAM} output m ${STREAM} link s -> m; instance p: part; tie p.c.mode = 5;`)}`;
const ADDRESSED = system(
  'input s { valid; ready; data[8]; } output m { valid; ready; data[8]; address[4]; data tkeep: [2]; } link s -> m @9;',
);

const [MERGE, SPLIT, FIFO] = ['weft_merge.sv', 'weft_split.sv', 'weft_fifo.sv'];

// prettier-ignore
const FAULTS: [name: string, text: string, file: string, from: string | RegExp, to: string, kind: RegExp][] = [
  ['a grant that moves under a stall', PAIR, MERGE, 'held_q <= !packet_ends', 'held_q <= o_ready ? !packet_ends : held_q', /unstable/],
  ['a grant that moves within a packet', PAIR, MERGE, 'o_ready && (o_eop || !PACKETS)', 'o_ready', /interleaved/],
  ['an arbiter that favours one input', PAIR, MERGE, "FIXED_PRIORITY ? BITS'(N - 1) : owner_q", "BITS'(N - 1)", /starved/],
  ['a round robin that does not wrap', gather(3), 'weft_round_robin.sv', /\.any\s+\? g_level\[BITS\]\.g_node\[0\]\.first\b/, '.any ? i_last', /hang/],
  ['an idle cycle when the grant moves', gather(3), MERGE, /assign grant = owner_q;\s+assign o_valid = owner_valid;/, "logic gap_q = 1'b0; always @(posedge clk) gap_q <= o_valid && packet_ends && rival != owner_q; assign grant = gap_q ? '1 : owner_q; assign o_valid = owner_valid && !gap_q;", /throughput/],
  ['a priority that is ignored', gather(2, (at) => `with priority = ${at}`), 'top.sv', ".FIXED_PRIORITY(1'b1)", ".FIXED_PRIORITY(1'b0)", /priority/],
  ['a share that is ignored', gather(2, (at) => `with share = ${1 + 3 * at}`), 'top.sv', "8'd4", "8'd1", /share/],
  ['a lost done bit', BROADCAST, SPLIT, 'else done_q <= ~waiting;', "else done_q <= ~waiting & 3'b011;", /unexpected/],
  ['a done bit that outlives its beat', BROADCAST, SPLIT, 'if (rst || i_ready) done_q', 'if (rst || !i_valid) done_q', /hang|order/],
  ['a wrong mask', SCATTER, SPLIT, '& i_mask &', '& {i_mask[0], i_mask[N-1:1]} &', /unexpected|corrupted/],
  ['a valid that waits for ready', SCATTER, SPLIT, /(assign o_valid = (.*));\n(.*)o_valid &/, '$1 & o_ready;\n$3($2) &', /hang/],
  ['a missing register', pipe('registers = 3', '{ valid; data[16]; }'), 'top.sv', '.N(3)', '.N(2)', /latency/],
  ['a register too many', pipe('registers = 3', '{ valid; data[16]; }'), 'top.sv', '.N(3)', '.N(4)', /latency/],
  ['a missing register where there is no valid', pipe('registers = 3', '{ data[16]; }'), 'top.sv', '.N(3)', '.N(2)', /corrupted/],
  ['a delay that shifts while stalled', LONG_DELAY, 'weft_delay.sv', /(data_stages[^;]*)\.i_enable\(i_ready\)/, "$1.i_enable(1'b1)", /unstable|corrupted/],
  ['a FIFO that takes every other cycle', pipe('fifo = 4'), FIFO, 'pop || following(write_q) != read_q', 'pop', /throughput/],
  ['a valid that is not reset', pipe('fifo = 4'), FIFO, "o_valid <= 1'b0;", '', /unknown/],
  ['a ready that is not reset', pipe('fifo = 4'), FIFO, "i_ready <= 1'b1;", '', /unknown/],
  ['a FIFO that overruns', pipe('fifo = 4'), FIFO, 'pop || following(write_q) != read_q', "1'b1", /unstable|order/],
  ['a stale beat after a reset in mid-packet', pipe('fifo = 16'), FIFO, "read_q <= '0;", "if (^read_q === 1'bx) read_q <= '0;", /corrupted|unexpected/],
  ['a beat lost just after reset', LATE_RESET, 'top.sv', /(assign s_ready = \S+) && .*;/, '$1;', /order|hang/],
  ['a crossing that never seems full', CROSSING, 'weft_dual_clock_fifo.sv', '(read_gray_sync_q ^ LAP)', "(read_gray_sync_q ^ LAP) | !write_clear", /order|corrupted/],
  ['a stuck data bit', PAIR, MERGE, '.i_data, .o_data', ".i_data(i_data | 16'h8000), .o_data", /corrupted/],
  ['a wrong sink address', ADDRESSED, 'top.sv', "4'd9", "4'd8", /corrupted/],
  ['a tkeep that is not all ones', ADDRESSED, 'top.sv', "2'd3", "2'd1", /corrupted/],
  ['a wrong start of packet', SOP, 'weft_packet_start.sv', 'else if (i_taken) o_sop', 'else if (i_eop !== 1\'bx) o_sop', /unstable|corrupted/],
  ['a duplicate among beats without data', gather(3, () => '', '{ valid; ready; }'), MERGE, "o_ready && grant == BITS'(i)", "o_ready && grant == BITS'(i) && $time % 70000 >= 10000", /unexpected/],
  ['a wrong tie', WIRED, 'top.sv', "3'd5", "3'd4", /wire/],
  ['a reset of the wrong polarity', WIRED, 'top.sv', '~rst', 'rst', /wire/],
];

test.each(FAULTS)('%s is caught', async (_name, text, file, from, to, kind) => {
  const build = await buildText(text);
  await expectAllChecked(build);
  const failure = await firstFailure(planted(build, file, from, to), { seed: 3 });
  expect(failure).toMatchObject({ kind: expect.stringMatching(kind), seed: 3 });
  expect(failure.link).toMatch(failure.kind === 'wire' ? /^p\./ : /^(l: )?s.* -> m/);
  expect(failure.cycle).toBeGreaterThan(0);
});

describe('constraints are judged by what is measured, whatever the report says', () => {
  const diamond = (cycles: number, statement: string) => `
    module rom(L = 1) { clock clk; input i { valid; data[8]; } output o { valid; data[8]; } path i -> o latency L; }
    module timer(CYCLES = 0) { }
    system box { clock clk; reset rst; input i { valid; data[8]; } output o { valid; data[8]; }
      instance r: rom(L = 2); link i -> r.i with registers = 1; link r.o -> o; }
    ${system(`input a { valid; data[8]; } output left { valid; data[8]; } output right { valid; data[8]; }
      instance b: box; instance c: rom(L = 5); instance t: timer(CYCLES = latency(ab, bd));
      link ab: a -> b.i with registers = ${cycles}; link ac: a -> c.i; link bd: b.o -> left; link cd: c.o -> right; ${statement}`)}`;

  test.each([
    'sync latency(ab, bd) == latency(ac, cd);',
    'sync latency(ab, bd) >= latency(ac, cd);',
    'align left, right from a;',
  ])('%s', async (statement) => {
    const right = await buildText(diamond(2, statement));
    expect((await expectAllChecked(right)).notes).toEqual([]);
    const wrong = { ...(await buildText(diamond(1, ''))), design: right.design };
    expect(await firstFailure(wrong)).toMatchObject({
      kind: 'constraint',
      link: expect.stringContaining(statement.slice(0, -1)),
    });
  });

  test('a latency passed as a parameter', async () => {
    const build = planted(await buildText(diamond(2, '')), 'top.sv', '.CYCLES(5)', '.CYCLES(4)');
    expect(await firstFailure(build)).toMatchObject({
      kind: 'constraint',
      link: 't.CYCLES',
      message: 'it is 4, and the measured latency is 5',
    });
  });
});

test('multicast packets that lock each other out are caught', async () => {
  const build = await buildText(
    system(`input s[2] ${STREAM} output m[2] ${STREAM} link s[0] -> m[*]; link s[1] -> m[*];`),
  );
  await expectAllChecked(build);
  const each = (write: (at: number) => string) => [0, 1].map(write).join('\n');
  const crossbar = `
    wire [1:0] valid_0, valid_1, ready_0, ready_1;
    ${each((at) => `weft_split split_${at} (.clk, .rst, .i_valid(s_${at}_valid), .i_ready(s_${at}_ready), .i_mask(2'b11), .o_valid(valid_${at}), .o_ready(ready_${at}));`)}
    ${each(
      (at) => `weft_merge #(.W(16)) merge_${at} (.clk, .rst,
      .i_valid({valid_${at}[${at}], valid_${1 - at}[${at}]}), .i_ready({ready_${at}[${at}], ready_${1 - at}[${at}]}),
      .i_eop({s_${at}_eop, s_${1 - at}_eop}), .i_data({s_${at}_data, s_${1 - at}_data}),
      .o_valid(m_${at}_valid), .o_ready(m_${at}_ready), .o_eop(m_${at}_eop), .o_data(m_${at}_data));`,
    )}`;
  const failure = await firstFailure(
    planted(build, 'top.sv', /^\);[^]*endmodule/m, `);${crossbar}\nendmodule`),
  );
  expect(failure.kind).toBe('hang');
});
