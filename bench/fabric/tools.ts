import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs commands in a folder that holds the sources as `design.sv`, and returns what the last one printed. */
export function runOn(sources: string[], commands: [program: string, ...args: string[]][]): string {
  const cwd = mkdtempSync(join(tmpdir(), 'weft-fabric-'));
  try {
    writeFileSync(join(cwd, 'design.sv'), sources.join('\n'));
    let printed = '';
    for (const [program, ...args] of commands)
      printed = execFileSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });
    return printed;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
