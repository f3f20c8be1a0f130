// Random systems of everyday shape with no modules inside, so that synthesis sees the interconnect alone.
import fc from 'fast-check';
import { clog2 } from '../src/support/bits.js';
import { range } from '../src/support/collections.js';

export interface Shape {
  sources: number;
  sinks: number;
  width: number;
  packets: boolean;
  sinksStall: boolean;
  sinksSeeAddress: boolean;
  /** One to a source and sink, from 0 to 9: below `density`, they are linked. */
  draws: number[];
  density: number;
  multicasts: number;
  importance: number;
  exclusive: boolean;
  clocks: number;
}

const MOST_PORTS = 10;

export const shapes: fc.Arbitrary<Shape> = fc.record({
  sources: fc.integer({ min: 1, max: MOST_PORTS }),
  sinks: fc.integer({ min: 2, max: MOST_PORTS }),
  width: fc.constantFrom(4, 8, 16, 32, 32, 64),
  packets: fc.boolean(),
  sinksStall: fc.constantFrom(true, true, true, false),
  sinksSeeAddress: fc.boolean(),
  draws: fc.array(fc.nat(9), { minLength: MOST_PORTS ** 2, maxLength: MOST_PORTS ** 2 }),
  density: fc.constantFrom(3, 5, 7, 10),
  multicasts: fc.constantFrom(0, 0, 1, 2),
  importance: fc.constantFrom(1, 1, 1, 0.5, 0),
  exclusive: fc.constantFrom(false, false, false, true),
  clocks: fc.constantFrom(1, 1, 1, 2),
});

export function sample<T>(arbitrary: fc.Arbitrary<T>, count: number, seed: number): T[] {
  return fc.sample(arbitrary, { numRuns: count, seed, unbiased: true });
}

export function specificationOf(shape: Shape): string {
  const { sources, sinks, draws, density, clocks } = shape;
  const common = `valid; data[${shape.width}];${shape.packets ? ' eop;' : ''}`;
  const seen = (source: number): string => (shape.sinksSeeAddress ? ` @${source}` : '');
  const linked = (source: number, sink: number): boolean =>
    (draws[source * MOST_PORTS + sink] ?? 0) < density ||
    source === sink % sources ||
    sink === source % sinks;
  const links = range(sources).flatMap((source) => {
    const reached = range(sinks).filter((sink) => linked(source, sink));
    const link = (address: number, targets: number[]): string =>
      `link l[${source}][${address}]: s${source} @${address} -> ${targets.map((sink) => `m${sink}${seen(source)}`).join(', ')} with importance = ${shape.importance};`;
    return [
      ...reached.map((sink) => link(sink, [sink])),
      ...(source < shape.multicasts ? [link(sinks, reached)] : []),
    ];
  });
  return [
    'system random {',
    `clock clk[${clocks}]; reset rst on clk[0];`,
    ...range(sources).map(
      (at) =>
        `input s${at} on clk[${at % clocks}] { ${common} ready; address[${clog2(sinks + Number(at < shape.multicasts))}]; }`,
    ),
    ...range(sinks).map(
      (at) =>
        `output m${at} on clk[${(at >> 1) % clocks}] { ${common}${shape.sinksStall ? ' ready;' : ''}${shape.sinksSeeAddress ? ` address[${clog2(sources)}];` : ''} }`,
    ),
    ...links,
    ...(shape.exclusive ? ['exclusive l[*] with drained;'] : []),
    '}',
  ].join('\n');
}
