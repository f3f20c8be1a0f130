// The flags and the steps that all commands which compile a specification share.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Optimization, OPTIMIZATIONS } from '../analysis/setting.js';
import { compile, type CompileOptions, DEFAULT_TARGET, type Output } from '../compiler/compile.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { diskHost, readSource } from '../host/disk.js';
import { PASSES } from '../passes/order.js';
import { plural } from '../support/text.js';
import { Progress } from './progress.js';

export const EXIT = { done: 0, errors: 1, usage: 2, internal: 70 } as const;
const MOST_DIAGNOSTICS = 50;

export interface CompileFlags extends Pick<
  CompileOptions,
  'top' | 'maxLogicDepth' | 'target' | 'goal' | 'dumpAfter'
> {
  define?: Map<string, string>;
}

export function integerFlag(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It must be a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}.`,
    );
  };
}

function addDefine(text: string, earlier: Map<string, string> | undefined): Map<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return new Map(earlier).set(name, value);
}

function optimizationFlags(): [Optimization, Option][] {
  return Object.entries(OPTIMIZATIONS).map(([name, effect]) => [
    name as Optimization,
    new Option(`--no-${name}`, effect).helpGroup('Optimizations:'),
  ]);
}

/** Gives a command its FILE argument and the flags that steer the compiler. */
export function withCompileFlags(command: Command): Command {
  command
    .argument('<file>', 'the specification')
    .option('-D, --define <NAME=VALUE>', 'set a `param`; can repeat', addDefine)
    .option('--top <name>', 'the system to build (default: the last in the file)')
    .option(
      '--max-logic-depth <levels>',
      'the most LUT levels between registers (default: 5)',
      integerFlag(1, 1000),
    )
    .option(
      '--target <name>',
      `xc7, alm, ecp5, ice40, or a device model's .yaml file (default: ${DEFAULT_TARGET})`,
    )
    .addOption(
      new Option('--goal <goal>', 'least area, or most throughput (default: area)').choices([
        'area',
        'throughput',
      ]),
    )
    .addOption(
      new Option('--dump-after <pass>', 'print the netlist after a pass').choices(
        PASSES.map((pass) => pass.name),
      ),
    );
  for (const [, option] of optimizationFlags()) command.addOption(option);
  return command;
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const shown = (diagnostics.length > MOST_DIAGNOSTICS && errors.length > 0 ? errors : diagnostics).slice(
    0,
    MOST_DIAGNOSTICS,
  );
  for (const diagnostic of shown) console.error(`${renderDiagnostic(diagnostic)}\n`);
  if (errors.length > 0 || shown.length < diagnostics.length) {
    const hidden =
      shown.length < diagnostics.length ? `; ${diagnostics.length - shown.length} not shown` : '';
    console.error(
      `${plural(errors.length, 'error')}, ${plural(diagnostics.length - errors.length, 'warning')}${hidden}`,
    );
  }
}

/** Compiles a file and prints the diagnostics. After an error, it sets the exit status and returns null. */
export async function compileFile(
  file: string,
  flags: CompileFlags,
  extra: CompileOptions = {},
): Promise<Output | null> {
  const { define, top, maxLogicDepth, target, goal, dumpAfter } = flags;
  const turnedOff = optimizationFlags().filter(
    ([, option]) => Reflect.get(flags, option.attributeName()) === false,
  );
  const progress = new Progress();
  const { diagnostics, output, dump } = await compile(readSource(file), diskHost, {
    defines: define ?? new Map(),
    top,
    maxLogicDepth,
    target,
    goal,
    dumpAfter,
    disabled: new Set(turnedOff.map(([name]) => name)),
    onProgress: (system, pass) => progress.show(`compiling ${system}: ${pass}`),
    ...extra,
  }).finally(() => progress.clear());
  if (dump.length > 0) console.log(dump.join('\n'));
  printDiagnostics(diagnostics);
  if (!output) process.exitCode = EXIT.errors;
  return output;
}
