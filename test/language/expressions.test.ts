import { describe, expect, test } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { runBench } from '../helpers/tools.js';

async function valueOf(expression: string, prelude = '', options = {}) {
  const { design } = await buildText(
    `${prelude} module m(P = 0) {} system s { instance u: m(P = ${expression}); }`,
    options,
  );
  return design.top.instances[0].parameters.get('P');
}

describe('expressions', () => {
  test.each([
    ['1_000', 1000n],
    ['0xff', 255n],
    ['0b101', 5n],
    ["8'hff", 255n],
    ["4'b1001", 9n],
    ["12'd100", 100n],
    ['0x4000_0000', 1n << 30n],
    ['2 ** 100 + 1', (1n << 100n) + 1n],
    ['7 / 2', 3n],
    ['-7 / 2', -4n],
    ['-1 % 4', 3n],
    ['1 % -4', -3n],
    ['2 ** 3 ** 2', 512n],
    ['1 + 2 * 3', 7n],
    ['10 - 3 - 2', 5n],
    ['2 * 3 ** 2', 18n],
    ['1 << 2 + 1', 8n],
    ['-8 >> 1', -4n],
    ['6 & 3 | 8 ^ 1', 11n],
    ['~0', -1n],
    ['1 < 2 == true', true],
    ['!0 && (0 || 2)', true],
    ['false ? 1 : 0 ? 2 : 3', 3n],
    ['true + true', 2n],
    ['0 && 1 / 0', false],
    ['clog2(0)', 0n],
    ['clog2(1)', 0n],
    ['clog2(4)', 2n],
    ['clog2(5)', 3n],
    ['min(3, 1, 2)', 1n],
    ['max(3, 1, 7)', 7n],
    ['0.25 * 2', { numerator: 1n, denominator: 2n }],
    ['0.1 + 0.2 == 0.3', true],
    ['"a" + "b" == "ab"', true],
    ['"q\\"\\n"', 'q"\n'],
  ])('%s', async (expression, expected) => {
    expect(await valueOf(expression)).toEqual(expected);
  });

  test('a division in `importance` is exact', async () => {
    const { design } = await buildText(
      'system s { input a { data; } output b { data; } link a -> b with importance = 1/8; }',
    );
    expect(design.top.links[0].importance).toBe(0.125);
  });

  test.each([
    ['N', '8', 8n],
    ['N', '0x10', 16n],
    ['N', '-3', -3n],
    ['ON', 'false', false],
    ['NAME', 'two words', 'two words'],
    ['NAME', '12', '12'],
  ])('-D %s=%s', async (name, text, expected) => {
    const prelude = 'param N = 1; param ON = true; param NAME = "x";';
    expect(await valueOf(name, prelude, { defines: new Map([[name, text]]) })).toEqual(expected);
  });

  test('a constant is seen from its definition on, and an inner one hides an outer', async () => {
    const { design } = await buildText(`
      const W = 1;
      module m(P = W + 10, Q = P + 1) {}
      system s { instance a: m(P = W); const W = W + 1; instance b: m(P = W); instance c: m; }`);
    expect(design.top.instances.map(({ parameters }) => [...parameters.values()])).toEqual([
      [1n, 2n],
      [2n, 3n],
      [11n, 12n],
    ]);
  });

  test('parameters reach the Verilog instance with their values', async () => {
    const { files } = await buildText(`
      module m(BIG = 2 ** 40 + 5, LOW = -(2 ** 40), SMALL = -3, EDGE = 0xffff_ffff, ON = true, TEXT = "a \\"b\\" \`c é", REAL = 0.25) {}
      system s { instance u: m; }`);
    const printed = runBench(
      files,
      `
      module m #(parameter BIG = 0, LOW = 0, SMALL = 0, EDGE = 0, ON = 0, TEXT = "", REAL = 0.0) ();
        initial $display("%0d %0d %0d %0d %0d %s %0.2f", BIG, LOW, SMALL, EDGE, ON, TEXT, REAL);
      endmodule
      module bench; s dut (); endmodule`,
    );
    expect(printed).toEqual(['1099511627781 -1099511627776 -3 4294967295 1 a "b" `c é 0.25']);
  });
});
