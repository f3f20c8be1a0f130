// The examples' comments say what the compiler makes of them. These tests hold it to that.
import { describe, expect, test } from 'vitest';
import type { DomainReport, SystemReport } from '../../src/emit/report.js';
import { buildFile } from '../helpers/compile.js';
import { type Parameters, specificationOf } from './harness.js';

async function systemsOf(example: string, parameters: Parameters = {}): Promise<SystemReport[]> {
  const { report, warnings } = await buildFile(specificationOf(example), parameters);
  expect(warnings).toEqual([]);
  return report.systems;
}

function domainOf(system: SystemReport, source: string): DomainReport {
  const domain = system.domains.find(({ sources }) => sources.includes(source));
  if (!domain) throw new Error(`${system.name} has no source ${source}`);
  return domain;
}

function stagesIn({ registers }: DomainReport): number {
  return registers.reduce((sum, { stages }) => sum + stages, 0);
}

test('hello is only wires', async () => {
  const [hello] = await systemsOf('hello');
  expect(hello.estimate).toEqual({ luts: 0, ffs: 0, lutram: 0 });
});

test('diamond is padded on the narrow side', async () => {
  const [diamond] = await systemsOf('diamond');
  expect(diamond.domains.flatMap(({ registers }) => registers)).toMatchObject([{ stages: 2, width: 8 }]);
});

test('two_clocks crosses once each way', async () => {
  const [system] = await systemsOf('two_clocks');
  expect(system.domains.flatMap(({ crossings }) => crossings)).toMatchObject([
    { from: 'io_clk', to: 'core_clk' },
    { from: 'core_clk', to: 'io_clk' },
  ]);
});

test('bus has the topology that was written', async () => {
  const [bus] = await systemsOf('bus');
  expect(domainOf(bus, 'seal[0].sealed')).toMatchObject({
    topology: 'hand-written',
    merges: [{ inputs: 3 }],
    registers: [{ stages: 1 }],
    splits: [{ outputs: 3 }],
  });
});

test('hierarchy has a module for each ceiling', async () => {
  const names = (await systemsOf('hierarchy')).map(({ name }) => name);
  expect(names).toEqual(['channel__1000', 'channel__2000', 'hierarchy']);
});

describe('cnn', () => {
  test.each([2, 3, 4])('has one exclusive merge per buffer and per column, at N = %i', async (N) => {
    const [cnn] = await systemsOf('cnn', { N });
    for (const source of ['walk[0].read', 'image[0].pixels'])
      expect(domainOf(cnn, source).merges).toMatchObject(Array(N).fill({ kind: 'exclusive', inputs: N }));
  });

  test('delays the launch and nothing else', async () => {
    const [cnn] = await systemsOf('cnn');
    expect(cnn.domains.filter((domain) => stagesIn(domain) > 0)).toMatchObject([
      { sources: ['launch'], registers: [{ stages: 3 }] },
    ]);
  });

  test('when systolic, starts the rows from one delay line and holds back a column in memory', async () => {
    const [cnn] = await systemsOf('cnn', { SYSTOLIC: true });
    const rowDelays = cnn.links
      .filter(({ from, to }) => from === 'launch' && to.startsWith('kernel'))
      .map(({ latency }) => latency);
    expect(rowDelays).toEqual([3, 4, 5, 6]);
    expect(stagesIn(domainOf(cnn, 'launch'))).toBe(6);
    expect(domainOf(cnn, 'image[0].pixels').registers.map(({ kind }) => kind)).toContain('memory');
  });
});

describe('lu', () => {
  async function cacheWrites(): Promise<DomainReport> {
    const [element] = await systemsOf('lu');
    return domainOf(element, 'fill.write');
  }

  test('writes the five caches through one merge a page', async () => {
    const { merges } = await cacheWrites();
    expect(merges.map(({ kind, sinks }) => [kind, ...sinks.toSorted()]).sort()).toEqual([
      ['exclusive', 'current[0].write', 'left[0].write', 'top.write'],
      ['exclusive', 'current[1].write', 'left[1].write'],
    ]);
  });

  test("takes the marshaller's writes across clocks once", async () => {
    const { crossings } = await cacheWrites();
    expect(crossings).toMatchObject([{ from: 'network_clk', to: 'compute_clk' }]);
  });

  test('shares M + 1 merges among the responses', async () => {
    const lu = (await systemsOf('lu', { N: 16, M: 4 })).at(-1);
    expect(domainOf(lu, 'memory[0].response').merges).toHaveLength(5);
  });

  test.each([
    { N: 1, M: 1, BROADCAST: true },
    { N: 4, M: 1, BROADCAST: true },
    { N: 16, M: 4, BROADCAST: true },
    { N: 8, M: 2, BROADCAST: true, EXCLUSIVE: false, IMPORTANCE: 0.25 },
    { N: 8, M: 2, BROADCAST: false },
  ])('has all its links with %j', async (parameters) => {
    const { N, M, BROADCAST } = parameters;
    const pairs = N + M - 1;
    const reads = BROADCAST ? 2 * pairs + N + M + N * M : 2 * N * M;
    const lu = (await systemsOf('lu', parameters)).at(-1);
    expect(lu.links).toHaveLength(2 * N + M + pairs + reads);
  });
});
