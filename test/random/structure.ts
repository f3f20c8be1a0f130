// Static checks of a build: Yosys looks for loops and bad drivers, and Verilator lints.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Output } from '../../src/compiler/compile.js';
import { type Module, namedSignals, type Signal, type Stream } from '../../src/design/component.js';
import { standIns } from '../../src/sim/bench/stand-ins.js';
import { groupBy, range } from '../../src/support/collections.js';

const SKELETONS = 'skeletons.sv';

function forward(stream: Stream) {
  return namedSignals(stream).flatMap(([, signal]) =>
    signal === stream.ready || signal.width === 0 ? [] : [signal],
  );
}

/** Drives each output from something unknown, and from the inputs that the module's paths say it follows at once. */
function skeletonBody({ paths, verilogPorts }: Module) {
  const inputsOf = (bit: (signal: Signal) => boolean) =>
    paths.flatMap(({ from, to, logicDepth, readyDepth }) => [
      ...(logicDepth !== null && forward(to).some(bit) ? forward(from) : []),
      ...(readyDepth !== null && bit(from.ready) ? [to.ready] : []),
    ]);
  const read = ({ port, offset, width }: Signal) =>
    verilogPorts.get(port).width === width ? port : `${port}[${offset}+:${width}]`;
  return [...verilogPorts.values()]
    .filter(({ direction }) => direction === 'output')
    .map(({ name, width }) => {
      const bits = range(width).map((at) => {
        const inputs = inputsOf(
          ({ port, offset, width: size }) => port === name && offset <= at && at < offset + size,
        );
        return `^{${['unknown', ...inputs.map(read)].join(', ')}}`;
      });
      return `assign ${name} = ${bits.every((bit) => bit === bits[0]) ? `{$bits(${name}){${bits[0]}}}` : `{${bits.reverse().join(', ')}}`};`;
    });
}

function skeletons({ design }: Output) {
  const instances = design.systems.flatMap((system) =>
    system.instances.filter(({ component }) => component.kind === 'module'),
  );
  const modules = [...groupBy(instances, ({ component }) => component.verilogName).values()].map((users) => {
    const body = [
      'wire unknown;',
      'unknown_bit origin (.o(unknown));',
      ...skeletonBody(users[0].component as Module),
    ];
    return standIns(users)
      .join('\n')
      .replace('endmodule', () => `${body.join('\n')}\nendmodule`);
  });
  return ['(* blackbox *) module unknown_bit (output wire o); endmodule', ...modules, ''].join('\n');
}

/** Returns what the tool printed if it failed, and else null. */
function complaintOf(build: Output, program: string, args: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'weft-structure-'));
  try {
    const waiver = `\`verilator_config\nlint_off -file "*${SKELETONS}"\n`;
    for (const [name, text] of [...build.files, [SKELETONS, skeletons(build)], ['skeletons.vlt', waiver]])
      writeFileSync(join(folder, name), text);
    const { error, status, stdout, stderr } = spawnSync(program, args, {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (error) throw error;
    return status === 0 ? null : `${stdout}${stderr}`.split('\n').slice(0, 20).join('\n');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function sources({ files }: Output) {
  return [SKELETONS, ...files.get('files.f').trim().split('\n')];
}

/** Whole words hide no loop, but can show one that single bits do not have; only then are they taken apart. */
export function yosysComplaint(build: Output) {
  const read = `read_verilog -defer -sv ${sources(build).join(' ')}; hierarchy -check -top ${build.design.top.verilogName}; proc -noopt; flatten`;
  const check = (steps: string) =>
    complaintOf(build, 'yosys', ['-q', '-p', `${read}; ${steps} check -assert`]);
  return check('') && check('opt_expr; techmap; opt_expr;');
}

export function lintComplaint(build: Output) {
  return complaintOf(build, 'verilator', [
    '--lint-only',
    '-Wall',
    '--top-module',
    build.design.top.verilogName,
    'skeletons.vlt',
    ...sources(build),
  ]);
}
