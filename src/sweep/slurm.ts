// Measures points as a Slurm job array. The cluster must see the same files and the same weft as this machine.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { UsageError } from '../diagnostics/diagnostic.js';
import { PACKAGE_ROOT } from '../host/disk.js';
import { writeWhole } from '../host/output-file.js';
import { Journal } from './journal.js';
import type { Point, Work } from './plan.js';
import { measureAll } from './threads.js';

interface Job {
  directory: string;
  output: string;
  run: string;
  work: Work;
  points: Point[];
  tasks: number;
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Resolves when every task has ended, well or not. `options` go to sbatch as they are. */
export async function submit(
  journal: Journal,
  work: Work,
  points: Point[],
  mostTasks: number,
  options: string[],
): Promise<void> {
  const { output, run } = journal;
  const job: Job = {
    directory: process.cwd(),
    output,
    run,
    work,
    points,
    tasks: Math.min(mostTasks, points.length),
  };
  const [folder, jobFile] = [resolve(journal.folder), resolve(journal.folder, `job-${run}.json`)];
  const command = [process.execPath, join(PACKAGE_ROOT, 'dist/weft.js'), 'sweep-task', jobFile]
    .map(shellWord)
    .join(' ');
  writeWhole(jobFile, JSON.stringify(job));
  // The script opens its own log, since Slurm would give a meaning to any % in the folder's name.
  const script = `#!/bin/sh\nexec ${command} "$SLURM_ARRAY_TASK_ID" >${shellWord(join(folder, 'task-'))}"$SLURM_ARRAY_TASK_ID.log" 2>&1\n`;
  writeWhole(join(folder, 'job.sh'), script);
  const fixed = [
    '--wait',
    '--parsable',
    '--job-name=weft-sweep',
    '--output=/dev/null',
    `--array=0-${job.tasks - 1}`,
  ];
  try {
    await promisify(execFile)('sbatch', [...fixed, ...options, join(folder, 'job.sh')]);
  } catch (error) {
    const { code, stdout, stderr } = error as { code?: unknown; stdout?: string; stderr?: string };
    if (code === 'ENOENT')
      throw new UsageError('`sbatch` was not found; run --slurm where jobs can be submitted');
    // With a job number it was submitted, and the points of a task that failed become rows.
    if (!stdout?.trim()) throw new UsageError(`Slurm refused the job: ${stderr?.trim()}`);
  }
}

export async function runTask(jobFile: string, task: number): Promise<void> {
  const { directory, output, run, work, points, tasks } = JSON.parse(readFileSync(jobFile, 'utf8')) as Job;
  process.chdir(directory);
  const journal = new Journal(output, work, run);
  const own = points.filter((_, at) => at % tasks === task);
  const threads = Number(process.env['SLURM_CPUS_PER_TASK'] ?? 1);
  await measureAll(work, own, threads, (point, measured) => journal.add(`${run}-${task}`, point, measured));
}
