// The simulator's one entry: a build in; failures and statistics out.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Output } from '../compiler/compile.js';
import { UsageError } from '../diagnostics/diagnostic.js';
import { describeFailure } from '../host/disk.js';
import { writeOutputFolder } from '../host/output-folder.js';
import { BENCH_FILE, benchText, WAVES_FILE } from './bench/bench.js';
import { findings } from './findings.js';
import { planFor } from './plan/plan.js';
import type { SimulationResult } from './result.js';
import { DEFAULT_TRAFFIC, type Simulator, type Traffic } from './settings.js';
import { runSimulator } from './simulators.js';
import { Transcript } from './transcript.js';

export interface SimulationOptions extends Partial<Traffic> {
  simulator?: Simulator;
  /** A file for the waveforms. */
  vcd?: string;
  /** A folder for the build and its bench. It is written before the simulator starts. */
  bench?: string;
}

function keepWaves(folder: string, path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    copyFileSync(join(folder, WAVES_FILE), path);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${describeFailure(error)}`);
  }
}

/** Throws a UsageError if the simulator is missing or a file cannot be written. Calls can overlap. */
export async function simulate(build: Output, options: SimulationOptions = {}): Promise<SimulationResult> {
  const { simulator = 'icarus', vcd, bench, ...given } = options;
  const traffic = { ...DEFAULT_TRAFFIC, ...given };
  const plan = planFor(build, traffic);
  const files = new Map(build.files).set(BENCH_FILE, benchText(plan));
  if (bench !== undefined) writeOutputFolder(bench, files);

  const transcript = new Transcript(traffic.unknownAddresses);
  const folder = mkdtempSync(join(tmpdir(), 'weft-sim-'));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    const tail = await runSimulator(simulator, folder, vcd !== undefined, (line) => transcript.read(line));
    if (!transcript.passed && !transcript.failure)
      throw new Error(`the simulation ended without a verdict:\n${tail}`);
    if (vcd !== undefined) keepWaves(folder, vcd);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }

  const { failures, notes, links } = findings(transcript, plan);
  return {
    version: 1,
    top: build.design.top.verilogName,
    simulator,
    traffic,
    passed: failures.length === 0,
    failures,
    notes,
    clocks: plan.clocking.clocks.map(({ name, period }) => ({ name, mhz: 1e6 / period })),
    links,
    dropped: transcript.unknownAddresses,
  };
}
