// The simulator's one entry: a build in; failures and statistics out.
import { statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import type { Output } from '../compiler/compile.js';
import { UsageError } from '../diagnostics/diagnostic.js';
import { describeFailure, readPart } from '../host/disk.js';
import { writeWhole } from '../host/output-file.js';
import { writeOutputFolder } from '../host/output-folder.js';
import { inScratchFolder } from '../host/scratch.js';
import type { GeneratorResult } from './generators/result.js';
import { filesForBenches, generatorBenches } from './generators/run.js';
import { MEMORY_BENCH, memoryBenchText } from './memory/bench.js';
import { memoryFindings, MemoryTranscript } from './memory/findings.js';
import { memoryPlanFor } from './memory/plan.js';
import { type Plan, planFor } from './plan/plan.js';
import type { SimulationResult } from './result.js';
import { DEFAULT_TRAFFIC, type Simulator, type Traffic } from './settings.js';
import { runSimulator } from './simulators.js';
import { BENCH_TOP, benchText } from './streams/bench.js';
import { findings } from './streams/findings.js';
import { Transcript } from './transcript.js';

const SPARE_BYTES = 1 << 16;

export interface SimulationOptions extends Partial<Traffic> {
  simulator?: Simulator;
  /** A file for the waveforms. Later benches write `NAME.memory.vcd` and `NAME.generator.vcd` beside it. */
  vcd?: string;
  /** A folder for the build and its benches. It is written before the simulator starts. */
  bench?: string;
}

type Findings = Partial<Pick<SimulationResult, 'links' | 'dropped'>> &
  Pick<SimulationResult, 'failures' | 'notes'> & {
    memory?: SimulationResult['memory'] | null;
    generators?: GeneratorResult[];
  };

interface Bench {
  /** Its module, and the stem of its files. */
  top: string;
  text: string;
  transcript: Transcript;
  findings(): Findings;
}

function streamBench(plan: Plan): Bench {
  const transcript = new Transcript(plan.traffic.unknownAddresses);
  return {
    top: BENCH_TOP,
    text: benchText(plan),
    transcript,
    findings: () => ({ ...findings(transcript, plan), dropped: transcript.unknownAddresses }),
  };
}

function memoryBench(streams: Plan, report: Output['report']): Bench {
  const plan = memoryPlanFor(streams, report);
  const transcript = new MemoryTranscript(false);
  return {
    top: MEMORY_BENCH,
    text: memoryBenchText(plan),
    transcript,
    findings: () => memoryFindings(transcript, plan),
  };
}

function benchesFor(build: Output, plan: Plan): Bench[] {
  const hasMaps = plan.scopes.some(({ system }) => system.memoryEndpoints.length > 0);
  return [
    ...(plan.hops.length > 0 || !hasMaps ? [streamBench(plan)] : []),
    ...(hasMaps ? [memoryBench(plan, build.report)] : []),
    ...generatorBenches(build, plan),
  ];
}

/** Simulators go on without a word when they cannot write. Then the file ends in mid-line, or there is still no room. */
function keepWaves(from: string, path: string): void {
  try {
    writeFileSync(`${from}.room`, Buffer.alloc(SPARE_BYTES));
    if (readPart(from, Math.max(0, statSync(from).size - 1), 1) !== '\n')
      throw new Error('they were cut short');
  } catch (error) {
    throw new UsageError(
      `cannot write the waveforms to ${tmpdir()}: ${describeFailure(error)}; set TMPDIR to a folder with more room`,
    );
  }
  writeWhole(path, { copyOf: from });
}

function besideWaves(path: string, { top }: Bench): string {
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.${top.replace(/^weft_|_bench$/g, '')}${extension}`;
}

async function run(
  { top, transcript }: Bench,
  files: Output['files'],
  simulator: Simulator,
  vcd?: string,
): Promise<void> {
  await inScratchFolder(files, async (folder) => {
    const tail = await runSimulator(simulator, folder, top, vcd !== undefined, (line) =>
      transcript.read(line),
    );
    if (!transcript.passed && !transcript.failure)
      throw new Error(`the simulation ended without a verdict:\n${tail}`);
    if (vcd !== undefined) keepWaves(join(folder, `${top}.vcd`), vcd);
  });
}

/** Throws a UsageError if the simulator is missing or a file cannot be written. Calls can overlap. */
export async function simulate(build: Output, options: SimulationOptions = {}): Promise<SimulationResult> {
  const { simulator = 'icarus', vcd, bench, ...given } = options;
  const traffic = { ...DEFAULT_TRAFFIC, ...given };
  const plan = planFor(build, traffic);
  const benches = benchesFor(build, plan);
  const files = new Map([
    ...filesForBenches(build),
    ...benches.map(({ top, text }) => [`${top}.sv`, text] as const),
  ]);
  if (bench !== undefined) writeOutputFolder(bench, files);

  for (const [at, next] of benches.entries())
    await run(next, files, simulator, at > 0 && vcd !== undefined ? besideWaves(vcd, next) : vcd);

  const found = benches.map((next) => next.findings());
  const failures = found.flatMap((part) => part.failures);
  const memory = found.find((part) => part.memory)?.memory;
  const generators = found.at(-1)?.generators;
  return {
    version: 1,
    top: build.design.top.verilogName,
    simulator,
    traffic,
    passed: failures.length === 0,
    failures,
    notes: found.flatMap(({ notes }) => notes),
    clocks: plan.clocking.clocks.map(({ name, period }) => ({ name, mhz: 1e6 / period })),
    links: found[0]?.links ?? [],
    dropped: found[0]?.dropped ?? 0,
    ...(memory ? { memory } : {}),
    ...(generators ? { generators } : {}),
  };
}
