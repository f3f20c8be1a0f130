import type { Command } from 'commander';
import { availableParallelism } from 'node:os';
import { Diagnostics, UsageError } from '../diagnostics/diagnostic.js';
import { readSource } from '../host/disk.js';
import { must } from '../support/collections.js';
import { plural } from '../support/text.js';
import type { Plan } from '../sweep/plan.js';
import { addDefine, collect, integerFlag } from './compile-flags.js';
import { EXIT, printDiagnostics } from './diagnostics.js';
import { handleTermination } from './interrupt.js';
import { Progress } from './progress.js';

const USUAL_TASKS = 100;
const BAR_WIDTH = 30;

interface SweepFlags extends Partial<
  Record<'top' | 'maxLogicDepth' | 'target' | 'goal' | 'without', string>
> {
  output: string;
  define?: Map<string, string>;
  synthesize?: boolean;
  simulate?: boolean;
  jobs?: number;
  slurm?: boolean;
  sbatch?: string[];
}

/** A parameter that is given twice takes the values of both. */
function addValues(text: string, earlier: Map<string, string> | undefined): Map<string, string> {
  const [name, values] = must([...addDefine(text, undefined)][0]);
  return new Map(earlier).set(name, earlier?.has(name) ? `${earlier.get(name)},${values}` : values);
}

/** Flags take the place of what a sweep's file says. Null after an error in that. */
async function planOf(file: string, flags: SweepFlags): Promise<Plan | null> {
  const { AXES, isSweepFile, readPlan, spread, valuesOfFlag } = await import('../sweep/plan.js');
  const source = readSource(file);
  const diagnostics = new Diagnostics();
  let plan: Plan = { specification: file, parameters: new Map() };
  try {
    if (isSweepFile(source)) plan = readPlan(source);
  } catch (error) {
    diagnostics.absorb(error);
  }
  if (!printDiagnostics(diagnostics.all, {})) return null;
  readSource(plan.specification);
  for (const [name, list] of flags.define ?? [])
    plan.parameters.set(name, valuesOfFlag(list, `-D ${name}`, spread));
  const { maxLogicDepth, target, goal, without } = flags;
  return {
    ...plan,
    top: flags.top ?? plan.top,
    synthesize: flags.synthesize ?? plan.synthesize,
    simulate: flags.simulate ?? plan.simulate,
    maxLogicDepth:
      maxLogicDepth === undefined
        ? plan.maxLogicDepth
        : valuesOfFlag(maxLogicDepth, '--max-logic-depth', AXES.maxLogicDepth),
    target: target === undefined ? plan.target : valuesOfFlag(target, '--target', AXES.target),
    goal: goal === undefined ? plan.goal : valuesOfFlag(goal, '--goal', AXES.goal),
    without: without === undefined ? plan.without : valuesOfFlag(without, '--without', AXES.without),
  };
}

async function run(file: string, flags: SweepFlags): Promise<void> {
  if (flags.sbatch && !flags.slurm) throw new UsageError('--sbatch needs --slurm');
  const plan = await planOf(file, flags);
  if (!plan) return;
  handleTermination();
  const { sweep } = await import('../sweep/sweep.js');
  const progress = new Progress();
  const { rows, reused } = await sweep(plan, flags.output, {
    jobs: flags.jobs ?? (flags.slurm ? USUAL_TASKS : availableParallelism()),
    slurm: flags.slurm ? (flags.sbatch ?? []) : null,
    onProgress: (done, total) =>
      progress.show(
        `[${'#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH)}] ${done} of ${total}`,
      ),
  }).finally(() => progress.clear());
  const errors = rows.flatMap(({ error }) => error ?? []);
  console.log(
    `${plural(rows.length, 'point')}: ${reused} known already, ${errors.length} failed, ${rows.filter(({ pareto }) => pareto).length} on the Pareto front`,
  );
  console.log(`wrote results.csv, results.json and results.html to ${flags.output}`);
  if (errors.length < rows.length) return;
  console.error(`every point failed; the first with\n${errors[0]}`);
  process.exitCode = EXIT.errors;
}

export function registerSweep(program: Command): void {
  program
    .command('sweep')
    .description('build every combination of some settings, and compare area and latency')
    .argument('<file>', 'the specification, or a sweep in YAML')
    .requiredOption('-o, --output <dir>', 'the folder for the results; a sweep goes on from what is there')
    .option('-D, --define <NAME=VALUES>', 'values of a `param`, such as 2,4,8 or 1..9; can repeat', addValues)
    .option('--max-logic-depth <levels>', 'depth limits, such as 3,5')
    .option('--target <names>', 'device models, such as xc7,ecp5')
    .option('--goal <goals>', 'area, throughput or both')
    .option(
      '--without <optimizations>',
      'sets of optimizations to turn off, such as none,trees+shared-chains',
    )
    .option('--top <name>', 'the system to build (default: the last in the file)')
    .option('--synthesize', 'also map each point with Yosys')
    .option('--simulate', 'also simulate each point')
    .option(
      '-j, --jobs <count>',
      `threads (default: one a core), or tasks with --slurm (default: ${USUAL_TASKS})`,
      integerFlag(1, 10_000),
    )
    .option('--slurm', 'run the points as a Slurm job array, and wait for it')
    .option(
      '--sbatch <argument>',
      'pass this on to sbatch, as in --sbatch=--partition=short; can repeat',
      collect,
    )
    .addHelpText(
      'after',
      '\nExample:\n  weft sweep farm.weft -o build/sweep -D N=2,4,8 --max-logic-depth 3,5',
    )
    .action(run);

  program
    .command('sweep-task <job> <task>', { hidden: true })
    .action(async (job: string, task: string) =>
      (await import('../sweep/slurm.js')).runTask(job, Number(task)),
    );
}
