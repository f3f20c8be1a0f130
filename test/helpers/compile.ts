import { expect } from 'vitest';
import { compile, type CompileOptions } from '../../src/compiler/compile.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';
import { diskHost, readSource } from '../../src/host/disk.js';

export function compileText(text: string, options: CompileOptions = {}) {
  return compile({ path: 'test.weft', text }, diskHost, { verify: true, ...options });
}

function succeeded(result) {
  const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map(renderDiagnostic).join('\n')).toBe('');
  const top = result.output.report.systems.at(-1);
  return { ...result.output, top, warnings: result.diagnostics.map(({ code }) => code) };
}

/** Compiles a specification that must have no errors; `top` is the report of its top system. */
export async function buildText(text: string, options: CompileOptions = {}) {
  return succeeded(await compileText(text, options));
}

export async function buildFile(path: string, params = {}, options: CompileOptions = {}) {
  const defines = new Map(Object.entries(params).map(([name, value]) => [name, String(value)]));
  return succeeded(await compile(readSource(path), diskHost, { verify: true, defines, ...options }));
}
