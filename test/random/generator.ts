// Random specifications that cover the language.
import fc from 'fast-check';
import type { SimulationOptions } from '../../src/sim/simulate.js';
import type { Script } from './dataflow/script.js';
import { OWN_PROTOCOL } from './faces.js';
import { networks, type NetworksSketch, type Sketch, sketch } from './sketch.js';
import { HELPER_MODULES, type Subsystem, SystemWriter } from './system.js';
import { TIMER } from './timing.js';

export interface RandomSystem {
  text: string;
  target: string;
  traffic: SimulationOptions;
  /** Its constraints were written to conflict. */
  contradictory: boolean;
  /** What its modules do, if they are not left to the models of `weft sim`. */
  script?: Script;
}

function specificationOf([free, nets]: [Sketch, NetworksSketch]): RandomSystem {
  const drawn = nets?.bounded ? { ...free, clocks: 1 as const, packets: false } : free;
  // A source that can neither wait nor pause would overflow a crossing, and nothing could be checked.
  const whole =
    drawn.mayLackValid && drawn.handshakes !== 'sources have ready'
      ? { ...drawn, clocks: 1 as const }
      : drawn;
  const definitions: string[] = [];
  let pending: Subsystem[] = [];
  for (const [at, { system, clock, twice, nested }] of (whole.subsystems ?? []).entries()) {
    const inner = nested && pending.every((other) => clock === null || other.clock !== null) ? pending : [];
    const setting = clock === null ? whole : { ...whole, clocks: 1 as const, mhz: null };
    const written = new SystemWriter(`part${at}`, system, setting, false, nets?.subsystems ?? []).write(
      inner,
    );
    definitions.push(...written.definitions);
    pending = [
      ...(inner.length > 0 ? [] : pending),
      ...Array<Subsystem>(twice ? 2 : 1).fill({ ...written, clock }),
    ];
  }
  const body = [
    ...definitions,
    ...new SystemWriter('top', whole.top, whole, true, nets?.top ?? []).write(pending).definitions,
  ].join('\n');
  const shared = [OWN_PROTOCOL, TIMER, ...HELPER_MODULES].filter((text) =>
    body.includes(`: ${/ (\w+\()/.exec(text)[1]}`),
  );
  return {
    text: `${[...shared, body].join('\n')}\n`,
    target: whole.target,
    traffic: { ...whole.traffic },
    contradictory: whole.contradictory,
  };
}

export const randomSystem: fc.Arbitrary<RandomSystem> = fc.tuple(sketch, networks).map(specificationOf);

/** Makes fast-check draw system `index` of the series `seed`, whichever others are drawn. */
export function drawing(seed: number, index: number) {
  return { seed: Math.imul(Math.imul(seed, 1_000_003) + index, 0x9e3779b1), numRuns: 1, unbiased: true };
}

export function systemAt(seed: number, index: number, family = randomSystem): RandomSystem {
  return fc.sample(family, drawing(seed, index))[0];
}

export function hasNetwork({ text }: RandomSystem) {
  return /^ *network /m.test(text);
}
