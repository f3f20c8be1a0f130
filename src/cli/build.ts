import { relative } from 'node:path';
import type { Command } from 'commander';
import { writeOutputFolder } from '../host/output-folder.js';
import { plural } from '../support/text.js';
import { compileFile, type CompileFlags, withCompileFlags } from './common.js';
import { summary } from './summary.js';

export function registerBuild(program: Command): void {
  const build = program
    .command('build')
    .description('generate SystemVerilog, file lists and a report')
    .requiredOption('-o, --output <dir>', 'the folder to write')
    .addHelpText('after', '\nExample:\n  weft build farm.weft -o build/farm -D N=8');
  withCompileFlags(build).action(async (file: string, flags: CompileFlags & { output: string }) => {
    const output = await compileFile(file, flags, { userFilePath: (path) => relative(flags.output, path) });
    if (!output) return;
    writeOutputFolder(flags.output, output.files);
    console.log(`${summary(output.report)}\nwrote ${plural(output.files.size, 'file')} to ${flags.output}`);
  });

  const check = program
    .command('check')
    .description('compile a specification, and write nothing')
    .addHelpText('after', '\nExample:\n  weft check farm.weft -D N=8');
  withCompileFlags(check).action(async (file: string, flags: CompileFlags) => {
    const output = await compileFile(file, flags);
    if (output) console.log(summary(output.report));
  });
}
