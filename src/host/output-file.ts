// Writes single files that a flag names.
import {
  copyFileSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../diagnostics/diagnostic.js';
import { describeFailure, readPart } from './disk.js';
import { makeFolder } from './folders.js';

/** So that a reader sees all of the old or all of the new. A pipe or a device is written to, and a link is followed. */
export function writeWhole(path: string, content: string | { copyOf: string }): void {
  let staged: string | undefined;
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile())
      return writeFileSync(path, typeof content === 'string' ? content : readFileSync(content.copyOf));
    const target = status ? realpathSync(path) : path;
    makeFolder(dirname(target));
    staged = `${target}.${process.pid}.tmp`;
    if (typeof content === 'string') writeFileSync(staged, content);
    else copyFileSync(content.copyOf, staged);
    renameSync(staged, target);
  } catch (error) {
    if (staged && existsSync(staged)) rmSync(staged);
    throw new UsageError(`cannot write ${path}: ${describeFailure(error)}`);
  }
}

const HEAD_BYTES = 200;

/** The first bytes of what is at a path, or nothing if that is a pipe, a device or not there. */
function headOf(path: string): string {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile() && !status?.isDirectory()) return '';
    return readPart(path, 0, HEAD_BYTES);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${describeFailure(error)}`);
  }
}

/** A slip in a flag must not cost the user a file. `start` matches what weft writes there. */
export function checkReplaceable(path: string, start: RegExp): void {
  const head = headOf(path);
  if (head !== '' && !start.test(head))
    throw new UsageError(`${path} was not written by weft, which would replace it`);
}
