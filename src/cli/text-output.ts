// Where a command that makes .weft text puts it.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { UsageError } from '../diagnostics/diagnostic.js';
import { writeWhole } from '../host/output-file.js';

export interface TextFlags {
  output?: string;
  force?: boolean;
}

export function withTextFlags(command: Command): Command {
  return command
    .option('-o, --output <file>', 'write to a file, not to standard output')
    .option('--force', 'replace that file if it exists');
}

export function writeText(text: string, { output, force }: TextFlags): void {
  if (output === undefined) return void process.stdout.write(text);
  // People go on to edit such a file.
  if (existsSync(output) && !force)
    throw new UsageError(`${output} exists already; add --force to replace it`);
  writeWhole(output, text);
}
