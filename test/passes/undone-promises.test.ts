// Exclusive beats that adapters could bring together again.
import { describe, expect, test } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { CLOCKED, printed } from './printed.js';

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
