// Small pieces of SystemVerilog text.
import type { BenchClock, BenchReset } from '../plan/clocking.js';

export type Values = Record<string, string | number | boolean>;

export const HIGH = "1'b1";
export const LOW = "1'b0";

function valueText(value: Values[string]): string {
  return typeof value === 'boolean' ? (value ? HIGH : LOW) : String(value);
}

export function time(picoseconds: number): string {
  return `64'd${BigInt(picoseconds)}`;
}

export function range(width: number): string {
  return width > 1 ? `[${width - 1}:0] ` : '';
}

/** The first part is the most significant. */
export function concatenation(parts: string[]): string {
  return parts.length === 1 ? parts.join('') : `{${parts.join(', ')}}`;
}

export function anyOf(terms: string[]): string {
  return terms.join(' || ') || LOW;
}

export function call(task: string, ...values: Values[string][]): string {
  return `${task}(${values.map(valueText).join(', ')});`;
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => (line && !line.startsWith('`') ? `  ${line}` : line));
}

export function commaSeparated(entries: string[]): string[] {
  return indented(entries.map((entry, at) => (at < entries.length - 1 ? `${entry},` : entry)));
}

export function instantiation(module: string, name: string, parameters: Values, ports: Values): string[] {
  const named = (values: Values): string[] =>
    Object.entries(values).map(([key, value]) => `.${key}(${valueText(value)})`);
  const given = named(parameters);
  const head = `${module} ${given.length > 0 ? `#(${given.join(', ')}) ` : ''}${name} (`;
  const line = `${head}${named(ports).join(', ')});`;
  if (line.length <= 110) return [line];
  return [
    ...(head.length <= 110 ? [head] : [`${module} #(`, ...commaSeparated(given), `) ${name} (`]),
    ...commaSeparated(named(ports)),
    ');',
  ];
}

export function clockWire({ id }: BenchClock): string {
  return `clock_${id}`;
}

export function resetWire({ id }: BenchReset): string {
  return `reset_${id}`;
}
