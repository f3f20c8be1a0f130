import { compile, type CompileOptions, type Output } from '../src/compiler/compile.js';
import { renderDiagnostic } from '../src/diagnostics/render.js';
import type { SourceFile } from '../src/diagnostics/source.js';
import { diskHost, readSource } from '../src/host/disk.js';

export interface Workload {
  name: string;
  params?: Record<string, number | string>;
  maxLogicDepth?: number;
}

export function pathOf({ name }: Workload): string {
  return name === 'lu' ? 'examples/lu/lu.weft' : `examples/workloads/${name}.weft`;
}

export function labelOf({ name, params = {}, maxLogicDepth }: Workload): string {
  const settings = Object.entries(params).map(([param, value]) => `${param}=${value}`);
  return [name, ...settings, ...(maxLogicDepth ? [`depth ${maxLogicDepth}`] : [])].join(' ');
}

export async function buildSource(source: SourceFile, options: CompileOptions): Promise<Output> {
  const { output, diagnostics } = await compile(source, diskHost, options);
  if (!output) throw new Error(`${diagnostics.map(renderDiagnostic).join('\n')}\n${source.text}`);
  return output;
}

export function build(workload: Workload, options: CompileOptions = {}): Promise<Output> {
  const defines = new Map(
    Object.entries(workload.params ?? {}).map(([name, value]) => [name, String(value)]),
  );
  return buildSource(readSource(pathOf(workload)), {
    defines,
    maxLogicDepth: workload.maxLogicDepth,
    ...options,
  });
}

export function sourcesOf({ files }: Output): string[] {
  return [...files].flatMap(([name, text]) => (name.endsWith('.sv') ? [text] : []));
}
