import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

/** A folder with these files, which is removed when the test ends. */
export function folderWith(files: Map<string, string> | Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'weft-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of files instanceof Map ? files : Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A tool that is not installed fails the test. */
export function run(command: string, args: string[], cwd: string) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

export function weft(args: string[], cwd = '.') {
  return run(process.execPath, [resolve('dist/weft.js'), ...args], cwd);
}

/** Runs a tool that must succeed without a word on standard error, and returns what it printed. */
export function runQuietly(command: string, args: string[], cwd: string) {
  const { status, stdout, stderr } = run(command, args, cwd);
  expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Simulates generated files with some more SystemVerilog, whose top module is `bench`, and returns the lines printed. */
export function runBench(files: Map<string, string>, bench: string) {
  const folder = folderWith(new Map([...files, ['bench.sv', bench]]));
  runQuietly('iverilog', ['-g2012', '-s', 'bench', '-o', 'bench', '-f', 'files.f', 'bench.sv'], folder);
  return runQuietly('vvp', ['-n', 'bench'], folder).trim().split('\n');
}

/** Requires that Verilator with all warnings, Icarus and Yosys accept generated files, with the user's RTL by module name. */
export function expectAcceptedByAllTools(
  files: Map<string, string>,
  top: string,
  modules: Record<string, string> = {},
) {
  const own = Object.entries(modules).map(([name, text]): [string, string] => [`${name}.sv`, text]);
  const folder = folderWith(new Map([...files, ...own]));
  const sources = [...files.get('files.f').trim().split('\n'), ...own.map(([name]) => name)];
  runQuietly('verilator', ['--lint-only', '-Wall', '--top-module', top, ...sources], folder);
  expect(runQuietly('iverilog', ['-g2012', '-s', top, '-o', 'design', ...sources], folder)).toBe('');
  const script = `read_verilog -sv ${sources.join(' ')}; hierarchy -check -top ${top}; proc; flatten; check -assert`;
  expect(runQuietly('yosys', ['-q', '-p', script], folder)).toBe('');
}
