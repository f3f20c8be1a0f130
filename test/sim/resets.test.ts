// Every run offers beats in the first cycle after reset, resets in mid-packet, and ends several resets far apart.
// These tests put each arrangement of resets through that, and look at the waveforms to see that it happens.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildText } from '../helpers/compile.js';
import { folderWith, runBench } from '../helpers/tools.js';
import { expectAllChecked, STREAM } from './harness.js';

const twoWay = (resets: string) => `
  system top {
    clock a with mhz = 200; clock b with mhz = 70; ${resets}
    input sa on a ${STREAM} input sb on b ${STREAM} output ma on a ${STREAM} output mb on b ${STREAM}
    link sa -> mb; link sb -> ma with min_registers = 1; link sb -> mb;
  }`;
const EACH = 'reset ra on a; reset rb on b;';

test.each([EACH, 'reset rst;', 'reset rst on a;', 'reset rst_n low on b;'])(
  'no beat is lost or stale with %s',
  async (resets) => {
    const build = await buildText(twoWay(resets));
    for (const seed of [1, 2, 3]) await expectAllChecked(build, { seed, cycles: 50 });
  },
);

/** The times at which a one-bit port of the top takes a value, and its value at any time. */
function waveOf(vcd: string, name: string) {
  const id = new RegExp(`\\$var \\w+ 1 (\\S+) ${name} \\$end`).exec(vcd)[1];
  const changes: [number, string][] = [];
  let time = 0;
  for (const line of vcd.slice(vcd.indexOf('$enddefinitions')).split('\n')) {
    if (line.startsWith('#')) time = Number(line.slice(1));
    else if (line.slice(1) === id) changes.push([time, line[0]]);
  }
  return {
    becomes: (value: string) => changes.flatMap(([at, seen]) => (seen === value && at > 0 ? [at] : [])),
    at: (when: number) => changes.findLast(([at]) => at <= when)[1],
  };
}

test('the bench offers at once, resets in mid-packet, and ends two resets far apart in both orders', async () => {
  const vcd = join(folderWith(), 'waves.vcd');
  await expectAllChecked(await buildText(twoWay(EACH)), { vcd, cycles: 20 });
  const text = readFileSync(vcd, 'utf8');
  const [ra, rb, valid] = ['ra', 'rb', 'sa_valid'].map((name) => waveOf(text, name));
  expect(valid.at(ra.becomes('0')[0])).toBe('1');

  const apart = ra.becomes('0').map((time, at) => Math.round((rb.becomes('0')[at] - time) / (1e6 / 70) / 10));
  expect(apart.map((tens) => tens || 0)).toEqual([0, 4, -4]);

  const inPacket = (port: string, time: number) =>
    waveOf(text, `${port}_valid`).at(time) + waveOf(text, `${port}_eop`).at(time) === '10';
  expect(
    ra.becomes('1').some((time) => ['sa', 'sb', 'ma', 'mb'].some((port) => inPacket(port, time - 1))),
  ).toBe(true);
});

test.each(['ra', 'rb'])('resetting only %s of a full crossing leaves no stale beat', async (reset) => {
  const face = '{ valid; ready; data[8]; }';
  const { files } = await buildText(
    `system top { clock a; clock b; ${EACH} input s on a ${face} output m on b ${face} link s -> m; }`,
  );
  const received = runBench(
    files,
    `module bench;
      logic a = 0, b = 0, ra = 1, rb = 1, s_valid = 0, m_ready = 0, s_ready, m_valid;
      logic [7:0] s_data, m_data;
      top dut (.*);
      always #5 a = !a;
      always #7 b = !b;
      always @(posedge b) if (!rb && m_valid !== 0 && m_ready) $display("%0d", m_data);

      task automatic send(input [7:0] first, input int beats);
        for (int beat = 0; beat < beats; beat++) begin
          @(negedge a) {s_valid, s_data} = {1'b1, first + 8'(beat)};
          @(posedge a) while (!s_ready) @(posedge a);
        end
        @(negedge a) s_valid = 0;
      endtask

      initial begin
        #70 {ra, rb} = 0;
        send(1, 17);
        @(negedge ${reset[1]}) ${reset} = 1;
        @(negedge ${reset[1]}) ${reset} = 0;
        #300 @(negedge b) m_ready = 1;
        send(100, 3);
        #500 $finish;
      end
    endmodule`,
  );
  expect(received).toEqual(['100', '101', '102']);
});
