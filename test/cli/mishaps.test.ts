// What can go wrong around a command: outputs that are no plain files, and simulators that are killed or cannot write.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith, run, runQuietly, weft } from '../helpers/tools.js';

const WEFT = resolve('dist/weft.js');
const wire = (width: number) =>
  `system s { clock clk; reset rst; input a { valid; ready; data[${width}]; } output b { valid; ready; data[${width}]; } link a -> b; }`;
const inShell = (script: string, folder: string) =>
  run('bash', ['-c', `weft() { "${process.execPath}" "${WEFT}" "$@"; }; ${script}`], folder);

test('--json writes into a pipe, and through a link', () => {
  const folder = folderWith({ 's.weft': wire(8), 'kept.json': '' });
  const piped = inShell(
    'mkfifo pipe; weft sim s.weft --cycles 20 --json pipe > /dev/null & cat pipe; wait',
    folder,
  );
  expect(JSON.parse(piped.stdout).passed).toBe(true);
  symlinkSync('kept.json', join(folder, 'link.json'));
  weft(['sim', 's.weft', '--cycles', '20', '--json', 'link.json'], folder);
  expect(readFileSync(join(folder, 'kept.json'), 'utf8')).toBe(piped.stdout);
  expect([
    lstatSync(join(folder, 'pipe')).isFIFO(),
    lstatSync(join(folder, 'link.json')).isSymbolicLink(),
  ]).toEqual([true, true]);
});

test.each(['--json', '--vcd'])('%s refuses a folder before it simulates', (flag) => {
  const result = weft(['sim', 's.weft', flag, 'taken'], folderWith({ 's.weft': wire(8), 'taken/.keep': '' }));
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('it is a folder') });
});

test.each([
  ['is killed', 'kill -KILL $$', 'stopped by SIGKILL'],
  ['cannot write all its waveforms', '"$REAL" "$@"; printf "b0" >> weft_bench.vcd', 'cut short'],
])('a simulator that %s is reported, and leaves no waveforms', (_, script, message) => {
  const folder = folderWith({ 's.weft': wire(8), 'bin/vvp': `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, 'bin/vvp'), 0o755);
  expect(
    inShell(
      'export REAL=$(command -v vvp) PATH="$PWD/bin:$PATH"; weft sim s.weft --cycles 20 --vcd s.vcd',
      folder,
    ),
  ).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(join(folder, 's.vcd'))).toBe(false);
});

test('SIGTERM ends a simulation, and leaves none of its files', async () => {
  const folder = folderWith({ 's.weft': wire(8), 'tmp/.keep': '' });
  const scratch = () => readdirSync(join(folder, 'tmp'), { recursive: true }).map(String);
  const env = { ...process.env, TMPDIR: join(folder, 'tmp') };
  const child = spawn(process.execPath, [WEFT, 'sim', 's.weft', '--cycles', '100000000'], {
    cwd: folder,
    env,
  });
  await vi.waitUntil(() => scratch().some((name) => name.endsWith('.vvp')), { timeout: 60_000 });
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([143, null]);
  expect(scratch().filter((name) => name.startsWith('weft'))).toEqual([]);
});

test('the widest signal simulates', () => {
  const folder = folderWith({ 's.weft': wire(65_536) });
  expect(runQuietly(process.execPath, [WEFT, 'sim', 's.weft', '--cycles', '20'], folder)).toContain('PASS');
});

test('what is converted into another folder still finds its files', () => {
  const folder = folderWith({
    'parts/s.weft': wire(8),
    'parts/m.sv': 'module m; endmodule',
    'yaml/a.yaml': 'version: 1\ndesign:\n- import: ../parts/s.weft\n',
    'yaml/b.weft': 'module m { file "../parts/m.sv"; } system top { instance u: m; }',
  });
  for (const name of ['a.yaml', 'b.weft']) {
    expect(weft(['convert', `yaml/${name}`, '-o', 'moved.weft', '--force'], folder).status).toBe(0);
    expect(readFileSync(join(folder, 'moved.weft'), 'utf8')).toMatch(/"parts\/\w\.\w+"/);
  }
});

test.each([
  ['check', 's.weft', Buffer.from('import \x93x.weft\x94;', 'latin1'), /straight/],
  ['check', 's.weft', 'const X = True; system s {}', /did you mean `true`/],
  ['import', 'm.v', 'Module m(input clk); endmodule', /lower case/],
  ['sweep -o out', 's.yaml', 'version: 1\nspecification: “x.weft”', /curly quotes/],
])('%s %s names the cause of a slip', (command, name, content, cause) => {
  expect(weft([...command.split(' '), name], folderWith({ [name]: content })).stderr).toMatch(cause);
});

test('a byte-order mark may come before a comment in Windows-1252', () => {
  const folder = folderWith({ 's.weft': Buffer.from(`\xef\xbb\xbf// caf\xe9\n${wire(8)}`, 'latin1') });
  expect(weft(['check', 's.weft'], folder)).toMatchObject({ status: 0, stderr: '' });
});
