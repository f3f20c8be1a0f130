import { type Command, InvalidArgumentError, Option } from 'commander';
import { resolve } from 'node:path';
import { UsageError } from '../diagnostics/diagnostic.js';
import { checkReplaceable, writeWhole } from '../host/output-file.js';
import { DEFAULT_TRAFFIC, PATTERNS, SIMULATORS, type Traffic } from '../sim/settings.js';
import type { SimulationOptions } from '../sim/simulate.js';
import { compileFile, type CompileFlags, integerFlag, withCompileFlags } from './compile-flags.js';
import { EXIT } from './diagnostics.js';
import { handleTermination } from './interrupt.js';

const LONGEST_PACKET = 65_536;

type SimFlags = CompileFlags & Traffic & SimulationOptions & { json?: string };

function shareFlag(isAllowed: (value: number) => boolean, allowed: string): (text: string) => number {
  return (text) => {
    if (/^\d*\.?\d+$/.test(text) && isAllowed(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be a number ${allowed}.`);
  };
}

function packetFlag(text: string): Traffic['packet'] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  const [shortest, longest] = [Number(first), Number(last)];
  if (shortest >= 1 && shortest <= longest && longest <= LONGEST_PACKET) return { shortest, longest };
  throw new InvalidArgumentError(`It must be a length from 1 to ${LONGEST_PACKET}, or a range such as 1-8.`);
}

async function run(file: string, flags: SimFlags): Promise<void> {
  const build = await compileFile(file, flags);
  if (!build) return;
  handleTermination();
  const { simulate } = await import('../sim/simulate.js');
  const { renderFailure, renderResult } = await import('../sim/render.js');
  const { pattern, load, packet, stall, cycles, seed, unknownAddresses, simulator, vcd, bench, json } = flags;
  if (vcd === '-' || (vcd !== undefined && json !== undefined && resolve(vcd) === resolve(json)))
    throw new UsageError('--vcd needs a file of its own');
  if (json !== undefined && json !== '-') checkReplaceable(json, /^\{\s+"version": \d+,\s+"top"/);
  if (vcd !== undefined) checkReplaceable(vcd, /^\s*\$/);
  const result = await simulate(build, {
    pattern,
    load,
    packet,
    stall,
    cycles,
    seed,
    unknownAddresses,
    simulator,
    vcd,
    bench,
  });
  const asJson = JSON.stringify(result, null, 2);
  console.log(json === '-' ? asJson : renderResult(result));
  for (const failure of result.failures) console.error(renderFailure(failure));
  if (json !== undefined && json !== '-') writeWhole(json, `${asJson}\n`);
  if (!result.passed) process.exitCode = EXIT.errors;
}

export function registerSim(program: Command): void {
  const { pattern, load, packet, stall, cycles, seed } = DEFAULT_TRAFFIC;
  const sim = program
    .command('sim')
    .description('simulate the interconnect under random traffic, and check its guarantees')
    .addOption(new Option('--simulator <name>', 'the simulator to run').choices(SIMULATORS).default('icarus'))
    .addOption(new Option('--pattern <name>', 'where packets go').choices(PATTERNS).default(pattern))
    .option(
      '--load <share>',
      'beats that each source offers in a cycle',
      shareFlag((value) => value > 0 && value <= 1, 'above 0 and up to 1'),
      load,
    )
    .addOption(
      new Option('--packet <beats>', 'the length of packets, or a range of lengths')
        .argParser(packetFlag)
        .default(packet, `${packet.shortest}-${packet.longest}`),
    )
    .option(
      '--stall <share>',
      'the chance that a sink is not ready in a cycle',
      shareFlag((value) => value < 1, 'from 0 to below 1'),
      stall,
    )
    .option('--cycles <count>', 'how long the traffic is measured', integerFlag(1, 100_000_000), cycles)
    .option(
      '--seed <number>',
      'chooses the traffic, and the clocks that have no `mhz`',
      integerFlag(0, 2 ** 31 - 1),
      seed,
    )
    .option(
      '--unknown-addresses',
      'also send addresses that select no link, and check that they are dropped',
      false,
    )
    .option('--json <file>', 'write the result as JSON; - is standard output')
    .option('--vcd <file>', 'write the waveforms')
    .option('--bench <dir>', 'write the build with its self-checking test bench, for any simulator')
    .addHelpText('after', '\nExample:\n  weft sim farm.weft -D N=8 --pattern hotspot --stall 0.25 --seed 7');
  withCompileFlags(sim).action(run);
}
