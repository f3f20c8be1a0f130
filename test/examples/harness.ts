// Builds a scratch copy of an example, in which a fault can be planted, and runs the HDL tools on it.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import type { CompileOptions } from '../../src/compiler/compile.js';
import { buildFile } from '../helpers/compile.js';

export const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));

export type Parameters = Record<string, number | boolean>;

/** Replaces the one occurrence of `from` in a file of the example. */
export interface Fault {
  file: string;
  from: string;
  to: string;
}

export interface Variant {
  /** For the specification and its bench alike. */
  shared?: Parameters;
  specification?: Parameters;
  bench?: Parameters;
  options?: CompileOptions;
  fault?: Fault;
}

export interface Run {
  status: number | null;
  output: string;
}

export function specificationOf(example: string): string {
  return join(EXAMPLES, example, `${example}.weft`);
}

function plant(folder: string, { file, from, to }: Fault): void {
  const parts = readFileSync(join(folder, file), 'utf8').split(from);
  expect(parts, `${file} must hold "${from}" once`).toHaveLength(2);
  writeFileSync(join(folder, file), parts.join(to));
}

export async function buildExample(example: string, variant: Variant = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'weft-example-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(join(EXAMPLES, example), folder, { recursive: true });
  if (variant.fault) plant(folder, variant.fault);

  const { files, warnings } = await buildFile(
    join(folder, `${example}.weft`),
    { ...variant.shared, ...variant.specification },
    variant.options,
  );
  for (const [name, text] of files) writeFileSync(join(folder, name), text);

  function run(tool: string, ...args: string[]): Run {
    const { error, status, stdout, stderr } = spawnSync(tool, args, { cwd: folder, encoding: 'utf8' });
    if (error) throw error;
    return { status, output: stdout + stderr };
  }

  const fileLists = ['-f', 'files.f', '-f', 'user_files.f'];
  return {
    warnings,

    simulate(seeds: number[]): Run[] {
      const overrides = Object.entries({ ...variant.shared, ...variant.bench }).map(
        ([name, value]) => `-Ptb.${name}=${Number(value)}`,
      );
      expect(run('iverilog', '-g2012', ...overrides, ...fileLists, 'tb.sv')).toEqual({
        status: 0,
        output: '',
      });
      return seeds.map((seed) => run('vvp', '-n', 'a.out', `+seed=${seed}`));
    },

    lint: () => run('verilator', '--lint-only', '-Wall', '--top-module', example, ...fileLists),

    readWithYosys(): Run {
      const sources = (files.get('files.f') + files.get('user_files.f')).replaceAll('\n', ' ');
      const script = `read_verilog -sv ${sources}; hierarchy -check -top ${example}; proc; check -assert`;
      return run('yosys', '-q', '-p', script);
    },
  };
}
