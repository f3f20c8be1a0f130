import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Output } from '../src/compiler/compile.js';
import { sum } from '../src/support/collections.js';
import { median, printTable, type Row } from './table.js';
import { build, sourcesOf } from './workload.js';

const SEEDS = [1, 2, 3, 4, 5];

/** The crossbar has more ports than the chip has pins, so registers stand in for them, filled and emptied serially. */
function harness({ design }: Output): string {
  const ports = [...design.top.verilogPorts.values()].filter(({ name }) => name !== 'clk');
  const used = { input: 0, output: 0, inout: 0 };
  const connections = ports.map(
    ({ name, direction, width }) =>
      `.${name}(${direction}s[${(used[direction] += width) - width}+:${width}])`,
  );
  return `module harness (input logic clk, input logic serial_in, output logic serial_out);
  logic [${used.input - 1}:0] inputs;
  logic [${used.output - 1}:0] outputs, captured, folded;
  ${design.top.verilogName} dut (.clk, ${connections.join(', ')});
  always_ff @(posedge clk) begin
    inputs <= {inputs[${used.input - 2}:0], serial_in} ^ {inputs[0], inputs[${used.input - 1}:1]};
    captured <= outputs;
    folded <= (folded << 1) ^ captured;
  end
  assign serial_out = folded[${used.output - 1}];
endmodule`;
}

function megahertzOf(output: Output): number {
  const folder = mkdtempSync(join(tmpdir(), 'weft-bench-'));
  const run = (command: string, args: string[]): unknown =>
    execFileSync(command, args, { cwd: folder, stdio: 'pipe' });
  try {
    writeFileSync(join(folder, 'design.sv'), [...sourcesOf(output), harness(output)].join('\n'));
    run('yosys', ['-q', '-p', 'read_verilog -sv design.sv; synth_ice40 -top harness -json design.json']);
    const rates = SEEDS.map((seed) => {
      run('nextpnr-ice40', [
        '--hx8k',
        '--package',
        'ct256',
        '--json',
        'design.json',
        '--seed',
        String(seed),
        '--report',
        'report.json',
        '-q',
      ]);
      const { fmax } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')) as {
        fmax: Record<string, { achieved: number }>;
      };
      return Math.min(...Object.values(fmax).map(({ achieved }) => achieved));
    });
    return median(rates);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function clockRate(): Promise<void> {
  const rows: Row[] = [
    ['Depth limit', 'Depth built', 'Register stages', 'Estimated LUTs / flip-flops', 'MHz'],
  ];
  for (const maxLogicDepth of [2, 3, 4, 5, 6]) {
    const output = await build({ name: 'xbar', maxLogicDepth }, { target: 'ice40' });
    for (const { logicDepth, domains, estimate } of output.report.systems) {
      const stages = sum(
        domains.flatMap(({ registers }) => registers),
        (register) => register.stages,
      );
      rows.push([
        maxLogicDepth,
        logicDepth,
        stages,
        `${estimate.luts} / ${estimate.ffs}`,
        Math.round(megahertzOf(output)),
      ]);
    }
  }
  printTable('Clock rate of xbar N=4 on an iCE40 HX8K', rows);
}
