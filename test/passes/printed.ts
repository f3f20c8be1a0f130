import { expect } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { runBench } from '../helpers/tools.js';

export const CLOCKED = 'clock clk; reset rst;';

/** What a bench prints in 300 cycles of `top`. Its ports and its `body` can use `cycle`. */
export async function printed(
  specification: string,
  ports: string,
  body: string,
  modules = '',
  options = {},
) {
  const { files, warnings } = await buildText(specification, options);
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
