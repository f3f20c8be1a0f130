// The compiler's view of the file system.
import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Host } from '../compiler/compile.js';
import { UsageError } from '../diagnostics/diagnostic.js';
import { limitOf } from '../diagnostics/limits.js';
import type { SourceFile } from '../diagnostics/source.js';
import { suggest } from '../diagnostics/suggest.js';
import { VARIANTS } from '../primitives/catalog.js';
import { getOrCreate, memoized } from '../support/collections.js';
import { readTarget } from '../target/model-file.js';
import type { Target } from '../target/target.js';
import { luaEngine } from './lua.js';

function findPackageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'lib-primitives')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export const PACKAGE_ROOT = findPackageRoot();

const CAUSES = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of its path is a file, not a folder'],
  ['EEXIST', 'a file is in the way'],
  ['ELOOP', 'its symbolic links go in a circle'],
  ['ENAMETOOLONG', 'its name is too long'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'your disk quota is used up'],
  ['EFBIG', 'a file would be larger than is allowed'],
]);

export function describeFailure(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code) ?? message;
}

/** Where it differs from Latin-1, from 0x80 on. Some versions of Node's TextDecoder take the two for the same. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-8, UTF-16 by its byte-order mark or its zero bytes, and else Windows-1252. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes)
      .toString('latin1')
      .replace(/^\xef\xbb\xbf/, '')
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
}

/** The path of what comes from standard input. */
export const STANDARD_INPUT = '<stdin>';

/** No file within the limit of characters has more. A device or a pipe may never end. */
const MOST_BYTES = 3 * limitOf('characters in a file');
const CHUNK_BYTES = 1 << 16;

function readBounded(path: string): Buffer {
  const descriptor = path === STANDARD_INPUT ? 0 : openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= MOST_BYTES;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new Error(`it has more than ${limitOf('characters in a file').toLocaleString('en-US')} characters`);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

export function readPart(path: string, position: number, length: number): string {
  const part = Buffer.alloc(length);
  const descriptor = openSync(path, 'r');
  try {
    return part.toString('utf8', 0, readSync(descriptor, part, { position }));
  } finally {
    closeSync(descriptor);
  }
}

export function readSource(path: string): SourceFile {
  try {
    return { path, text: decode(readBounded(path)) };
  } catch (error) {
    const hint = /^[“‘„]|[”’]$/.test(basename(path)) ? '; curly quotes count as part of its name' : '';
    throw new UsageError(`cannot read ${path}: ${describeFailure(error)}${hint}`);
  }
}

export function targetNames(): string[] {
  return readdirSync(join(PACKAGE_ROOT, 'targets'))
    .flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? [])
    .sort();
}

const shipped = new Map<string, SourceFile>();

/** A file of the package itself. */
export function readShipped(...parts: string[]): SourceFile {
  const path = join(PACKAGE_ROOT, ...parts);
  return getOrCreate(shipped, path, () => readSource(path));
}

export function isDeviceFile(name: string): boolean {
  return /\.ya?ml$/i.test(name);
}

/** The file of a device model, by its path or by the name of a built-in one. */
export function deviceFile(name: string): SourceFile {
  if (isDeviceFile(name)) return readSource(name);
  if (!targetNames().includes(name))
    throw new UsageError(`there is no device model \`${name}\`; ${suggest(name, targetNames())}`);
  return readShipped('targets', `${name}.yaml`);
}

/** The bundle holds the built-in models by their text, parsed already, which saves a fifth of a small build's time. */
declare const PARSED_MODELS: string | undefined;

const targetIn = memoized((file: SourceFile): Target => {
  const known =
    typeof PARSED_MODELS === 'string'
      ? (JSON.parse(PARSED_MODELS) as [text: string, content: unknown][])
      : [];
  return readTarget(file, [...VARIANTS.keys()], known.find(([text]) => text === file.text)?.[1]);
});

export const diskHost: Host = {
  read: (path) => readSource(path).text,
  identify: (path) => (existsSync(path) ? realpathSync(path) : resolve(path)),
  primitive: (name) => readShipped('lib-primitives', `${name}.sv`).text,
  lua: luaEngine((name) => readShipped('src/frontends/lua', `${name}.lua`).text),
  target: (name) => targetIn(deviceFile(name)),
};
