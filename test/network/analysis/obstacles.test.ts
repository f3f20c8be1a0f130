import { expect, test } from 'vitest';
import { ROUTER_KINDS } from '../../../src/design/network.js';
import { flow, grid, obstacle, proven } from './flows.js';
import { inCycles, simulate } from './model.js';

test.each(ROUTER_KINDS)(
  '%s refuses an overloaded output or client, but not one flow at full rate',
  (router) => {
    const fabric = grid(router, 3, 3);
    expect(obstacle(fabric, [flow('2,2>0,2'), flow('0,0>1,1', '3/4'), flow('0,1>1,1', '1/2')])).toEqual({
      reason: 'saturated',
      place: { column: 1, row: 1 },
      detail: 'the south output carries 1.25 flits a cycle',
      flows: [1, 2],
    });
    expect(obstacle(fabric, [flow('0,0>1,0', '3/4'), flow('0,0>0,1', '3/4')])?.detail).toBe(
      'the client injects 1.5 flits a cycle',
    );
    expect(obstacle(fabric, [flow('0,0>2,2', '1')])).toBeNull();
    expect(proven(fabric, []).routers).toHaveLength(9);
  },
);

test.each(['hoplite', 'q', 'q*'] as const)('%s gets routes and loads but no bounds', (router) => {
  const { flows, routers } = proven(grid(router, 2, 2), [flow('1,1>0,0')]);
  const route = [
    { column: 1, row: 1 },
    { column: 0, row: 1 },
    { column: 0, row: 0 },
  ];
  expect(flows).toEqual([{ route, unloaded: 3, injection: null, flight: null, inOrder: false }]);
  expect(routers[3].load).toEqual({ east: 0.25, south: 0, north: 0 });
});

test('in HopliteRT a turning flow starves one that injects to the east', () => {
  const flows = [flow('0,0>1,0', '3/4'), flow('1,0>2,0', '1/2')];
  expect(obstacle(grid('rt', 3, 1), flows)).toEqual({
    reason: 'starved',
    place: { column: 1, row: 0 },
    detail: 'a flow needs 0.5 of the cycles to inject at the east output, and others can take 0.75 of them',
    flows: [1, 0],
  });
  expect(obstacle(grid('buf', 3, 1), flows)).toBeNull();
});

test('a FIFO may have 128 entries and no more', () => {
  const withBurst = (burst: number) => [flow('0,1>1,1', '1/4', { burst }), flow('1,0>1,1')];
  expect(proven(grid('buf', 2, 2), withBurst(127)).routers[3].fifoDepths.south).toBe(128);
  expect(obstacle(grid('buf', 2, 2), withBurst(128))).toMatchObject({
    reason: 'deep-fifo',
    detail: 'the south FIFO needs 129 entries, and 128 is the most',
  });
});

test('a stall holds up a flit that is already in the row and meets no column traffic itself', () => {
  const fabric = grid('bp', 4, 2);
  const flows = [
    flow('3,0>3,1', '1/8', { burst: 8 }),
    flow('1,1>3,1', '1/8', { burst: 4 }),
    flow('0,1>2,1', '1/8'),
  ];
  const { flight } = simulate(fabric, flows, 40, inCycles([0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 2, 3], [3]))
    .flows[2];
  const bounds = proven(fabric, flows).flows[2];
  expect(flight).toBeGreaterThan(bounds.unloaded + 3);
  expect(flight).toBeLessThanOrEqual(bounds.flight!);
});

test('a row that may be stalled in every cycle has no bound', () => {
  const flows = [
    flow('1,0>1,1', '1/2'),
    flow('2,0>2,1', '1/2'),
    flow('0,1>1,1', '1/8'),
    flow('0,1>2,1', '1/8'),
  ];
  expect(obstacle(grid('bp', 3, 2), flows)).toMatchObject({ reason: 'starved', place: { row: 1 } });
  expect(obstacle(grid('hybrid', 3, 2, [false, false, false, false, true, false]), flows)).toBeNull();
});
