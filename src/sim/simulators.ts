// Runs a simulator on the files of a folder. No shell is involved, and no path of the user's is passed on.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { UsageError } from '../diagnostics/diagnostic.js';
import { MEMORY_BENCH } from './memory/bench.js';
import type { Simulator } from './settings.js';

type Command = [program: string, ...args: string[]];

interface Recipe {
  title: string;
  install: string;
  build(top: string, waves: boolean): Command;
  run: Command;
}

const RECIPES: Record<Simulator, Recipe> = {
  icarus: {
    title: 'Icarus Verilog 11 or later',
    install: '`apt-get install iverilog` or `brew install icarus-verilog`',
    build: (top) => ['iverilog', '-g2012', '-s', top, '-o', 'bench.vvp', `${top}.sv`, '-f', 'files.f'],
    run: ['vvp', '-n', 'bench.vvp'],
  },
  verilator: {
    title: 'Verilator 5 or later',
    install: '`apt-get install verilator g++ make` or `brew install verilator`',
    build: (top, waves) => [
      'verilator',
      ...[
        '--binary',
        '--assert',
        '-Wno-fatal',
        '-Wno-lint',
        '-Wno-style',
        '--top-module',
        top,
        '-o',
        'bench',
      ],
      // The C++ compiler takes most of the time, so it gets short code and little to do.
      ...[
        '--unroll-stmts',
        '1',
        ...(top === MEMORY_BENCH ? ['-fno-expand'] : []),
        '-MAKEFLAGS',
        'OPT_FAST=-O1 OPT_SLOW=-O0 OPT_GLOBAL=-O0',
      ],
      ...(waves ? ['--trace'] : []),
      ...[`${top}.sv`, '-f', 'files.f'],
    ],
    // Without the limit, the first assertion would abort the program and cut the waveform short.
    run: ['./obj_dir/bench', '+verilator+error+limit+1000000000'],
  },
};

const LINES_KEPT = 40;

/** The signals that come from outside. Others, such as Verilator's abort after a failure, are the bench's own doing. */
const KILLERS = new Map<NodeJS.Signals, string>([
  ['SIGKILL', 'it was killed, perhaps for want of memory'],
  ['SIGTERM', 'it was told to end'],
  ['SIGHUP', 'its terminal was closed'],
  ['SIGINT', 'it was interrupted'],
  ['SIGXCPU', 'it ran longer than is allowed'],
  ['SIGXFSZ', 'a file would be larger than is allowed'],
]);

/** Resolves to the exit status and the last lines printed. */
function execute(
  [program, ...args]: Command,
  folder: string,
  recipe: Recipe,
  onLine: (line: string) => void,
): Promise<{ status: number | null; tail: string }> {
  return new Promise((resolve, reject) => {
    // Icarus puts the path of its temporary files into a shell command.
    const env = { ...process.env, TMP: '.', TMPDIR: '.' };
    const child = spawn(program, args, { cwd: folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
    // A simulator that starts just after Ctrl-C has missed it, and would run on for hours.
    const end = (): boolean => child.kill('SIGKILL');
    process.once('exit', end);
    child.on('close', () => process.off('exit', end));
    const tail: string[] = [];
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        if (tail.push(line) > LINES_KEPT) tail.shift();
        onLine(line);
      });
    }
    child.on('error', (error: NodeJS.ErrnoException) => {
      const missing = `\`${program}\` was not found; install ${recipe.title}, with ${recipe.install}`;
      reject(
        new UsageError(error.code === 'ENOENT' ? missing : `cannot run \`${program}\`: ${error.message}`),
      );
    });
    child.on('close', (status, signal) => {
      const cause = signal && KILLERS.get(signal);
      if (cause) reject(new UsageError(`\`${program}\` was stopped by ${signal}: ${cause}`));
      else resolve({ status, tail: tail.join('\n') });
    });
  });
}

/** Runs the bench `top`, which is in a file of that name. Returns the last lines that it printed. */
export async function runSimulator(
  simulator: Simulator,
  folder: string,
  top: string,
  waves: boolean,
  onLine: (line: string) => void,
): Promise<string> {
  const recipe = RECIPES[simulator];
  const built = await execute(recipe.build(top, waves), folder, recipe, () => undefined);
  if (built.status !== 0) {
    throw new UsageError(
      `${simulator} could not build the bench, which needs ${recipe.title} (${recipe.install}):\n${built.tail}`,
    );
  }
  return (await execute([...recipe.run, ...(waves ? ['+vcd'] : [])], folder, recipe, onLine)).tail;
}
