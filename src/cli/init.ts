import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../diagnostics/diagnostic.js';
import { PACKAGE_ROOT, readSource } from '../host/disk.js';
import { writeWhole } from '../host/output-file.js';
import { listed } from '../support/text.js';

const TEMPLATE = join(PACKAGE_ROOT, 'template');

function run(folder: string): void {
  const files = readdirSync(TEMPLATE, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort()
    .map((source) => ({ source, target: join(folder, relative(TEMPLATE, source)) }));
  const present = files.map(({ target }) => target).filter((target) => existsSync(target));
  if (present.length > 0)
    throw new UsageError(`init would replace ${listed(present)}; choose another folder`);
  for (const { source, target } of files) writeWhole(target, readSource(source).text);
  console.log(`wrote ${listed(
    files.map(({ target }) => target),
    Infinity,
  )}
In that folder, try:
  weft build design.weft --html
  weft sim design.weft
  make test`);
}

export function registerInit(program: Command): void {
  program
    .command('init')
    .description('start a project: a specification, its RTL, a bench and a Makefile')
    .argument('[dir]', 'the folder to write', '.')
    .addHelpText('after', '\nExample:\n  weft init my-project')
    .action(run);
}
