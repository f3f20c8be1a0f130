import { expect, test } from 'vitest';
import { simulate } from '../../src/sim/simulate.js';
import { buildText, compileText } from '../helpers/compile.js';

const system = (sourceSignals, sinkSignals, body, second = 'c') => `system s {
  clock c; clock d; reset r on c;
  input a on c { valid; ${sourceSignals} data[8]; } input e on ${second} { valid; ${sourceSignals} data[8]; }
  output b on c { valid; ${sinkSignals} data[8]; }
  ${body}
}`;

async function mergeAndLatencies(text) {
  const { top } = await buildText(text);
  return [top.domains[0].merges[0].kind, ...top.links.map(({ latency }) => latency)];
}

const STAGGERED = 'topology { merge m; channel a -> m with registers = 2; channel e -> m; channel m -> b; }';

test('without storage before it, an exclusive merge needs no arbiter', async () => {
  expect(
    await mergeAndLatencies(system('ready;', 'ready;', 'link x: a -> b; link y: e -> b; exclusive x, y;')),
  ).toEqual(['exclusive', 0, 0]);
});

test('without stalls, a register on one input is matched on the other', async () => {
  expect(
    await mergeAndLatencies(system('', '', `link x: a -> b; link y: e -> b; exclusive x, y; ${STAGGERED}`)),
  ).toEqual(['exclusive', 2, 2]);
});

test('a buffer that can hold a stalled beat brings the arbiter back, unless the links are drained', async () => {
  const body = (how) => `link x: a -> b; link y: e -> b; exclusive x, y ${how}; ${STAGGERED}`;
  expect(await mergeAndLatencies(system('ready;', 'ready;', body('')))).toEqual(['combinational', 2, 0]);
  expect(await mergeAndLatencies(system('ready;', 'ready;', body('with drained')))).toEqual([
    'exclusive',
    2,
    0,
  ]);
});

test('so do a FIFO and another clock', async () => {
  expect(
    await mergeAndLatencies(
      system('ready;', 'ready;', 'link x: a -> b with fifo = 4; link y: e -> b; exclusive x, y;'),
    ),
  ).toEqual(['combinational', 1, 0]);
  expect(
    await mergeAndLatencies(
      system('ready;', 'ready;', 'link x: a -> b; link y: e -> b; exclusive x, y;', 'd'),
    ),
  ).toEqual(['combinational', 0, null]);
});

test('unequal latencies bring it back too, or are an error if the sources cannot stall', async () => {
  const body = 'link x: a -> b with registers = 1; link y: e -> b with registers = 0; exclusive x, y;';
  expect(await mergeAndLatencies(system('ready;', '', body))).toEqual(['combinational', 1, 0]);
  const { diagnostics } = await compileText(system('', '', body));
  expect(diagnostics.map(({ code, notes }) => [code, notes.length])).toEqual([['infeasible', 3]]);
});

test('links in one operand are not exclusive of each other', async () => {
  const body =
    'input f on c { valid; ready; data[8]; } link x: a -> b; link y: e -> b; link z: f -> b; exclusive {x, y}, z;';
  expect((await mergeAndLatencies(system('ready;', 'ready;', body)))[0]).toBe('registered');
});

test('a register on one exclusive link into a subsystem is matched on the other', async () => {
  const { top } = await buildText(`
    system inner { clock c; input i[2] { valid; data[8]; } output o { valid; data[8]; } for k in 0..2 { link l[k]: i[k] -> o; } exclusive l[*]; }
    system s {
      clock c; reset r; input a[2] { valid; data[8]; } instance u: inner; export u.o;
      link x: a[0] -> u.i[0] with registers = 1; link y: a[1] -> u.i[1]; exclusive x, y;
    }`);
  expect(top.links.filter(({ name }) => name).map(({ latency }) => latency)).toEqual([1, 1]);
});

test('a source without ready passes by the arbiter of the links that it excludes', async () => {
  const body =
    'input f on c { valid; data[8]; } link x: a -> b; link y: e -> b; link z: f -> b; exclusive {x, y}, z;';
  const built = await buildText(system('ready;', '', body));
  expect(built.top.domains[0].merges.map(({ kind }) => kind)).toEqual(['combinational', 'exclusive']);
  expect((await simulate(built)).failures).toEqual([]);
});

test('links that must stay in step merge on their own clock, before they meet one that is drained', async () => {
  const built = await buildText(`system s {
    clock c with mhz = 1; clock d with mhz = 2; reset r; input a[2] on c { valid; data[8]; } input e on d { valid; data[8]; } output b on d { valid; data[8]; }
    for k in 0..2 { link x[k]: a[k] -> b; } link y: e -> b; exclusive x[*]; exclusive y, x with drained;
  }`);
  expect([built.warnings, built.top.domains[0].crossings.length, (await simulate(built)).failures]).toEqual([
    [],
    1,
    [],
  ]);
});

test('a register before the split of one source does not upset the merge behind it', async () => {
  const { top } = await buildText(`
    system inner { input i[2] { valid; ready; } output o { valid; ready; } for k in 0..2 { link l[k]: i[k] -> o; } exclusive l[*]; }
    system s { clock c; reset r; input a { valid; ready; address; } instance u: inner; export u.o; for k in 0..2 { link l[k]: a @k -> u.i[k] with registers = 1; } }`);
  expect(top.domains.flatMap(({ registers }) => registers).length).toBe(1);
});

test('multicast packets that are drained wherever they meet need no common merge', async () => {
  const { top } = await buildText(`system s {
    clock c; reset r; option topology = crossbar; input a[2] { valid; ready; eop; } output b[3] { valid; ready; eop; }
    for k in 0..2 { link l[k]: a[k] -> b[0..2]; } link a[0] -> b[2]; exclusive l[*] with drained;
  }`);
  expect(top.domains[0].gates).toEqual([]);
});
