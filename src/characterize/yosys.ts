import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { UsageError } from '../diagnostics/diagnostic.js';
import type { Device } from '../target/target.js';
import { type MappedModule, MappedNetlist } from './mapped-netlist.js';

async function runYosys(folder: string): Promise<void> {
  try {
    await promisify(execFile)('yosys', ['-q', '-q', '-s', 'script.ys'], { cwd: folder, maxBuffer: 2 ** 28 });
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    if (code === 'ENOENT')
      throw new UsageError('Yosys is not installed; on Debian or Ubuntu, run `apt-get install yosys`');
    throw new UsageError(`Yosys failed: ${stderr?.trim().split('\n').at(-1) ?? String(error)}`);
  }
}

/** Maps SystemVerilog sources for a device, and returns a way to look at each module that is left. */
export async function synthesize(
  sources: string[],
  top: string,
  device: Device,
): Promise<(module: string) => MappedNetlist> {
  const folder = await mkdtemp(join(tmpdir(), 'weft-yosys-'));
  try {
    await writeFile(join(folder, 'design.sv'), sources.join('\n'));
    const script = [
      'read_verilog -sv design.sv',
      `hierarchy -top ${top}`,
      device.synthesis,
      'opt_clean -purge',
      'write_json design.json',
    ];
    await writeFile(join(folder, 'script.ys'), script.join('\n'));
    await runYosys(folder);
    const { modules } = JSON.parse(await readFile(join(folder, 'design.json'), 'utf8')) as {
      modules: Record<string, MappedModule>;
    };
    return (name) => {
      const module = modules[name];
      if (!module)
        throw new UsageError(`the synthesis script of ${device.name} did not keep the module ${name}`);
      return new MappedNetlist(module, device);
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
