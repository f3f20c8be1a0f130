import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import type { Command } from 'commander';
import { Diagnostics, refuse } from '../diagnostics/diagnostic.js';
import { formatOf, parseFile } from '../frontends/formats.js';
import { besideFile, loadAny } from '../frontends/load.js';
import { printWeft } from '../frontends/weft/print.js';
import { diskHost } from '../host/disk.js';
import type { Statement } from '../syntax/tree.js';
import { type InputFlags, readInput, withInputFlags } from './compile-flags.js';
import { printDiagnostics } from './diagnostics.js';
import { type TextFlags, withTextFlags, writeText } from './text-output.js';

/** Makes the relative paths that are plain strings lead to the same files from `folder`. */
function movedTo(folder: string, statement: Statement): Statement {
  const moved = (path: string): string =>
    isAbsolute(path) ? path : relative(folder, besideFile(statement.span, path));
  const all = (statements: Statement[]): Statement[] => statements.map((inner) => movedTo(folder, inner));
  if (statement.kind === 'import') return { ...statement, path: moved(statement.path) };
  if (
    statement.kind === 'file' &&
    statement.value.kind === 'literal' &&
    typeof statement.value.value === 'string'
  )
    return { ...statement, value: { ...statement.value, value: moved(statement.value.value) } };
  if (statement.kind === 'if')
    return { ...statement, then: all(statement.then), otherwise: all(statement.otherwise) };
  return statement.kind === 'for' || statement.kind === 'module'
    ? { ...statement, body: all(statement.body) }
    : statement;
}

async function run(file: string, flags: InputFlags & TextFlags): Promise<void> {
  const root = readInput(file);
  const { format = formatOf(root), define: defines } = flags;
  const diagnostics = new Diagnostics();
  let statements: Statement[] = [];
  try {
    if (!root.text.trim()) refuse('no-system', { file: root, start: 0, end: 0 }, 'this file is empty');
    const onPrint = (text: string): void => void process.stderr.write(text);
    statements =
      format === 'lua'
        ? (await loadAny(root, diskHost, { format, defines, onPrint }, diagnostics)).statements
        : parseFile(root, format, diagnostics);
  } catch (error) {
    diagnostics.absorb(error);
  }
  const { output } = flags;
  // A pipe or a device is in no folder that paths could start from.
  if (output !== undefined && (!existsSync(output) || statSync(output).isFile()))
    statements = statements.map((statement) => movedTo(dirname(output), statement));
  if (printDiagnostics(diagnostics.all, flags)) writeText(printWeft(statements), flags);
}

export function registerConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('print a specification in YAML, JSON or Lua as .weft text')
    .addHelpText('after', '\nExample:\n  weft convert design.lua -D N=8 -o design.weft');
  withTextFlags(withInputFlags(command)).action(run);
}
