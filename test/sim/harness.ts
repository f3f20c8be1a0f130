import { expect } from 'vitest';
import type { Output } from '../../src/compiler/compile.js';
import { renderFailure } from '../../src/sim/render.js';
import { simulate, type SimulationOptions } from '../../src/sim/simulate.js';

/** Simulates a build that must pass, with beats on every link. */
export async function expectAllChecked(build: Output, options: SimulationOptions = {}) {
  const result = await simulate(build, { cycles: 200, ...options });
  expect(result.failures.map(renderFailure)).toEqual([]);
  expect(result.links.filter(({ checked }) => checked === 0).map(({ link }) => link)).toEqual([]);
  return result;
}

/** The build, with the first match in one of its files replaced. */
export function planted(build: Output, file: string, from: string | RegExp, to: string): Output {
  const text = build.files.get(file);
  expect(text).toMatch(from);
  return { ...build, files: new Map(build.files).set(file, text.replace(from, to)) };
}

export async function firstFailure(build: Output, options: SimulationOptions = {}) {
  const { passed, failures } = await simulate(build, { cycles: 200, ...options });
  expect(passed).toBe(false);
  return failures[0];
}

export const STREAM = '{ valid; ready; eop; data[16]; }';

/** A system on one clock. */
export function system(body: string) {
  return `system top { clock clk; reset rst; ${body} }`;
}
