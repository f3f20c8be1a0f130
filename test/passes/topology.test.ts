import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sample, shapes, specificationOf } from '../../bench/random-system.js';
import { attempt, newJob } from '../../src/compiler/attempt.js';
import { groupBy } from '../../src/support/collections.js';
import { costOf } from '../../src/target/target.js';
import { CROSSBAR } from '../../src/topology/plan.js';
import { PartitionSearch } from '../../src/topology/search.js';
import { Sharing } from '../../src/topology/sharing.js';
import { buildFile, buildText, compileText } from '../helpers/compile.js';
import { partitions } from '../helpers/exhaustive.js';
import { jobBefore } from '../helpers/passes.js';

const mergesOf = ({ domains }) => domains.flatMap((domain) => domain.merges);
const CLOCKED = 'clock c; reset r;';

describe('the search finds unaided', () => {
  test.each([
    [16, 4, true],
    [16, 4, false],
    [32, 4, true],
    [9, 2, true],
    [24, 8, true],
  ])('M + 1 merges for lu_responses, N = %i, M = %i', async (N, M, EXCLUSIVE) => {
    expect(
      mergesOf((await buildFile('examples/workloads/lu_responses.weft', { N, M, EXCLUSIVE })).top).length,
    ).toBe(M + 1);
  });

  test.each([2, 3, 4, 5, 8, 11, 16])(
    'one exclusive merge for each buffer and column of cnn, N = %i',
    async (N) => {
      const merges = mergesOf((await buildFile('examples/workloads/cnn.weft', { N })).top);
      expect(merges.map(({ kind, inputs }) => `${kind} ${inputs}`)).toEqual(
        Array(2 * N).fill(`exclusive ${N}`),
      );
    },
  );

  test('one bus where no link matters, and the crossbar where all do or the user says so', async () => {
    const xbar = (importance, option = '') => `system s {
      ${CLOCKED} ${option} input a[4] { valid; ready; data[32]; address[4]; } output b[12] { valid; ready; data[32]; }
      for i in 0..4 { for j in 0..12 { link a[i] @j -> b[j] with importance = ${importance}; } }
    }`;
    const count = async (text) => mergesOf((await buildText(text)).top).length;
    expect([
      await count(xbar(0)),
      await count(xbar('1/4')),
      await count(xbar(1)),
      await count(xbar(0, 'option topology = crossbar;')),
    ]).toEqual([1, 3, 12, 12]);
  });
});

describe('sharing is safe', () => {
  const clientsAndServers = (promise, eop = '') => `
    module client { clock c; output ask { valid; ready; address; } input answer ${promise} { valid; ready; ${eop} data[64]; } }
    module server { clock c; input ask { valid; ready; } output answer { valid; ready; ${eop} data[64]; address[2]; } }
    system s {
      ${CLOCKED} instance u[4]: client; instance v[2]: server;
      for j in 0..2 { for i in 0..4 { link u[i].ask @j -> v[j].ask; link v[j].answer @i -> u[i].answer with importance = 0; } }
    }`;
  const wideMerges = async (text) =>
    mergesOf((await buildText(text)).top).filter(({ width }) => width >= 64).length;

  test('a link into an instance shares no channel with one downstream of it, unless that input never waits', async () => {
    expect([
      await wideMerges(clientsAndServers('')),
      await wideMerges(clientsAndServers('with independent')),
    ]).toEqual([4, 1]);
  });

  test('two shared channels do not close a circle between two instances that are not downstream of each other', async () => {
    const { top } = await buildText(`
      module stage { clock c; input i { valid; ready; data[64]; } output o { valid; ready; data[64]; } }
      module feeder { clock c; output o { valid; ready; data[64]; } }
      system s {
        ${CLOCKED} instance u[2]: stage; instance f[2]: feeder; input a[2] { valid; ready; data[64]; address; } output b[2] { valid; ready; data[64]; }
        for k in 0..2 {
          link f[k].o -> u[k].i with importance = 0; link a[k] @0 -> u[k].i with importance = 0;
          link u[1 - k].o -> b[k] with importance = 0; link a[k] @1 -> b[k] with importance = 0;
        }
      }`);
    expect(mergesOf(top).map(({ sinks }) => sinks.length)).toEqual([1, 1, 1, 1]);
  });

  test('two inputs of one instance share no channel, since one may wait for the other', async () => {
    const text = (promise) => `
      module zip { clock c; input i[2] ${promise} { valid; ready; data[64]; } }
      system s {
        ${CLOCKED} input a[2] { valid; ready; data[64]; address; } instance u: zip;
        for k in 0..2 { for j in 0..2 { link a[k] @j -> u.i[j] with importance = 0; } }
      }`;
    expect([await wideMerges(text('')), await wideMerges(text('with independent'))]).toEqual([2, 1]);
  });

  test('a multicast packet may wait for itself through a module without a `path`', async () => {
    const { top } = await buildText(`
      module pipe { clock c; input i { valid; ready; eop; } output o { valid; ready; eop; } }
      system s {
        ${CLOCKED} input a[2] { valid; ready; eop; } output b[2] { valid; ready; eop; } instance u: pipe;
        link a[0] -> u.i, b[1]; link u.o -> b[0]; link a[1] -> b[*];
      }`);
    expect(top.domains.flatMap(({ gates }) => gates)).toEqual([['a[0]', 'a[1]']]);
  });

  test('two subsystems can be bridged both ways, unless an address can lead round the circle', async () => {
    const bridged = (address) => `
      system hub { ${CLOCKED} input i[2] { valid; ready; address; } output o[2] { valid; ready; } for k in 0..2 { link i[*] @k -> o[k]; } }
      system s { ${CLOCKED} instance u[2]: hub; for k in 0..2 { link u[k].o[1] -> u[1 - k].i[1] @${address}; } export u[*].i[0] as i; export u[*].o[0] as o; }`;
    expect((await buildText(bridged(0))).warnings).toEqual([]);
    expect((await compileText(bridged(1))).diagnostics.map(({ code }) => code)).toEqual(['deadlock']);
  });

  test('`independent` does not help if a packet could hold the channel while it waits to be fed through it', async () => {
    expect(await wideMerges(clientsAndServers('with independent', 'eop;'))).toBe(4);
  });

  test.each([
    ['two with the same sinks', 'link a[0] -> b[0], b[1]; link a[1] -> b[0], b[1];', 'shared'],
    ['three in a circle', 'for i in 0..3 { link a[i] -> b[i], b[(i + 1) % 3]; }', 'shared'],
    ['two in a line', 'link a[0] -> b[0], b[1]; link a[1] -> b[1], b[2];', 'crossbar'],
  ])('multicast packets, %s', async (_, links, topology) => {
    const { top } = await buildText(
      `system s { ${CLOCKED} option topology = crossbar; input a[3] { valid; ready; eop; } output b[3] { valid; ready; eop; } ${links} }`,
    );
    expect(top.domains[0].topology).toBe(topology);
  });

  test('multicast packets go through one merge when the merges that they would lock are in subsystems', async () => {
    const { top } = await buildText(`
      system inner { ${CLOCKED} input i[2] { valid; ready; eop; } output o { valid; ready; eop; } link i[*] -> o; }
      system s { ${CLOCKED} input a[2] { valid; ready; eop; } instance u[2]: inner; export u[*].o; for k in 0..2 { link a[k] -> u[*].i[k]; } }`);
    expect(mergesOf(top)).toMatchObject([{ inputs: 2 }]);
  });
});

/** Whether each transmission keeps its share of throughput, worked out from the links alone. */
function isAcceptable({ links }, groups, exclusive) {
  const transmissions = [...groupBy(links, (link) => link.name).values()];
  const contention = (own, sets) => {
    const reaches = (transmission, set) => transmission.some(({ to }) => set.includes(to));
    return transmissions.filter(
      (other) =>
        !exclusive &&
        other[0].from !== own[0].from &&
        sets.some((set) => reaches(own, set) && reaches(other, set)),
    ).length;
  };
  const alone = groups.flat().map((sink) => [sink]);
  return transmissions.every((own) => contention(own, alone) >= own[0].importance * contention(own, groups));
}

describe('against an exhaustive search', () => {
  const small = (sinks) =>
    shapes.map((shape) => ({ ...shape, sources: 2 + (shape.sources % 3), sinks, packets: false, clocks: 1 }));
  const importances = fc.constantFrom(0, 0.3, 0.5, 0.7, 1);

  test('that compiles every acceptable partition of up to four merges, the result is the smallest', async () => {
    let shared = 0;
    for (const [shape, importance] of sample(fc.tuple(small(4), importances), 40, 6)) {
      const text = specificationOf({ ...shape, importance });
      const { setting, choices, drawnPaths } = await jobBefore('topology', text);
      if (choices.plans.size > 1) continue;
      const [domain] = choices.plans.keys();
      const sinks = [...new Set(domain.routes.map(({ sink }) => sink))].filter(
        (sink) => domain.routes.filter((route) => route.sink === sink).length > 1,
      );
      let best = Infinity;
      for (const groups of [...partitions(sinks)].filter((sets) =>
        isAcceptable(setting.system, sets, shape.exclusive),
      )) {
        const plans = new Map([[domain, { gates: [], groups: groups.filter((group) => group.length > 1) }]]);
        best = Math.min(
          best,
          (await attempt(newJob(setting, drawnPaths, { ...choices, plans }), { verify: true })).result.cost,
        );
      }
      const { top } = await buildText(text);
      shared += Number(top.domains[0].topology === 'shared');
      const chosen = mergesOf(top).map((merge) => sinks.filter((sink) => merge.sinks.includes(sink.name)));
      expect(isAcceptable(setting.system, chosen, shape.exclusive), text).toBe(true);
      // The report rounds its three figures, and a finalist can also gain from other trees.
      expect(costOf(top.estimate), text).toBeLessThanOrEqual(best + 1.5);
    }
    expect(shared).toBeGreaterThan(10);
  });

  test('of seven merges, the heuristic for larger cases comes within a few percent', async () => {
    const ratios = [];
    for (const [shape, importance] of sample(fc.tuple(small(7), importances), 60, 7)) {
      const { setting, choices } = await jobBefore('topology', specificationOf({ ...shape, importance }));
      const sharing = new Sharing([...choices.plans.keys()][0], CROSSBAR, setting);
      const search = new PartitionSearch(sharing);
      const best = Math.min(...search.partitions([], sharing.start).map((groups) => search.costOf(groups)));
      if (best > 0) ratios.push(search.costOf(search.heuristic(sharing.start)) / best);
    }
    expect(ratios.filter((ratio) => ratio < 1 + 1e-9).length / ratios.length).toBeGreaterThanOrEqual(0.9);
    expect(Math.max(...ratios)).toBeLessThan(1.2);
  });
});

test('lowering importance never makes the estimate larger, and the search never loses to the crossbar', async () => {
  for (const shape of sample(shapes, 25, 8).map((drawn) => ({
    ...drawn,
    sources: 2 + (drawn.sources % 4),
    sinks: 2 + (drawn.sinks % 7),
  }))) {
    let previous = costOf(
      (await buildText(specificationOf(shape), { disabled: new Set(['topology-search']) })).top.estimate,
    );
    for (const importance of [1, 0.8, 0.6, 0.5, 0.3, 0.1, 0]) {
      const text = specificationOf({ ...shape, importance });
      const cost = costOf((await buildText(text)).top.estimate);
      expect(cost, text).toBeLessThanOrEqual(previous + 1);
      previous = cost;
    }
  }
});
