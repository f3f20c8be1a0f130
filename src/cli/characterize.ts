import type { Command } from 'commander';
import { Diagnostics } from '../diagnostics/diagnostic.js';
import { deviceFile, diskHost } from '../host/disk.js';
import { writeWhole } from '../host/output-file.js';
import { readDevice, writeTarget } from '../target/model-file.js';
import { EXIT, printDiagnostics } from './diagnostics.js';
import { handleTermination } from './interrupt.js';
import { Progress } from './progress.js';

const HEADER = `A device model for weft. \`weft characterize\` makes the measurements from the description above them.
An area is [LUTs, flip-flops, LUTs as memory]; a depth is in LUT levels.`;

async function run(name: string, { output }: { output: string }): Promise<void> {
  const diagnostics = new Diagnostics();
  const device = diagnostics.attempt(() => readDevice(deviceFile(name)));
  printDiagnostics(diagnostics.all, {});
  if (!device) return void (process.exitCode = EXIT.errors);
  handleTermination();
  const { characterize } = await import('../characterize/characterize.js');
  const progress = new Progress();
  const measuring = characterize(
    device,
    (primitive) => diskHost.primitive(primitive),
    (started, total, variant) => progress.show(`synthesizing ${variant}, ${started} of ${total}`),
  );
  writeWhole(output, writeTarget(await measuring.finally(() => progress.clear()), HEADER));
  console.log(`wrote ${output}`);
}

export function registerCharacterize(program: Command): void {
  program
    .command('characterize')
    .description('make a device model by synthesizing the primitives with Yosys')
    .argument('<device>', "a .yaml file that describes the device, or a built-in target's name")
    .requiredOption('-o, --output <file>', 'the device model to write')
    .addHelpText('after', '\nExample:\n  weft characterize gowin.yaml -o gowin.yaml')
    .action(run);
}
