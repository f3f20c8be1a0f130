// Sinks that take every cycle as it comes, beside others that stall.
import { expect, test } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { runBench } from '../helpers/tools.js';
import { CLOCKED, printed } from './printed.js';

test.each([
  ['in a shared chain', 1, 5],
  ['in a tree of splits', 24, 2],
])('a sink that stalls puts no others out of step %s', async (_, loggers, depth) => {
  const each = Array.from({ length: loggers }, (_, at) => at);
  const text = `system top { ${CLOCKED} option max_logic_depth = ${depth};
    input s { valid; ready; data[8]; } output near { valid; data[8]; } output far { valid; data[8]; } output log[${loggers}] { valid; ready; data[8]; }
    link a: s -> near; link s -> log[*] with min_registers = 3; link b: s -> far; sync latency(b) == latency(a) + 3; }`;
  const body = `wire near, far; logic [2:0] earlier = 0;
    always @(posedge clk) begin
      earlier <= {earlier, near && !rst};
      if (!rst && (far || earlier[2])) $display("%b", far === earlier[2]);
    end`;
  const ports = `.clk, .rst, .s_valid(!rst), .s_data(8'd0), .near_valid(near), .far_valid(far), ${each.map((at) => `.log_${at}_ready((cycle + ${3 * at}) % 100 > 12)`)}`;
  const seen = await printed(text, ports, body);
  expect([seen.length > 20, new Set(seen)]).toEqual([true, new Set(['1'])]);
});

test('a sink that pulls beats without `valid` gets each once, although the depth limit asks for a register', async () => {
  const { files, warnings } = await buildText(`system top { ${CLOCKED}
    input s with logic_depth = 3 { ready; data[8]; } output k with logic_depth = 3 { ready; data[8]; } link s -> k; }`);
  const bench = `module bench; logic clk = 0, rst = 1; logic [7:0] next = 0; wire ready; wire [7:0] data; always #5 clk = !clk;
    top top (.clk, .rst, .s_ready(ready), .s_data(next), .k_ready(!rst), .k_data(data));
    always @(posedge clk) begin rst <= 0; if (!rst) begin next <= next + ready; $display("%0d", data); end if (next == 3) $finish(0); end endmodule`;
  expect([warnings, runBench(files, bench).slice(0, 3)]).toEqual([['depth-not-met'], ['0', '1', '2']]);
});

test('a sink without `valid` inside a subsystem is warned of where a multicast can stall', async () => {
  const { warnings } = await buildText(`module sum { input i { data[8]; } }
    system inner { ${CLOCKED} input i { valid; ready; data[8]; } instance a: sum; link i -> a.i; }
    system top { ${CLOCKED} input s { ready; data[8]; } output log { valid; ready; data[8]; } instance u: inner; link s -> u.i, log; }`);
  expect(warnings).toEqual(['may-repeat']);
});

test('a ring of such links still gets its buffer', async () => {
  const { warnings } =
    await buildText(`module stage { ${CLOCKED} input i { ready; } output o { ready; } path i -> o latency 1 ready_depth 1; }
    system top { ${CLOCKED} instance p[2]: stage; link p[0].o -> p[1].i; link p[1].o -> p[0].i; }`);
  expect(warnings).toEqual([]);
});
