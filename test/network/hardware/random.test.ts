// Random flow sets in RTL simulation, against the bounds of the analysis.
import { describe, expect, test } from 'vitest';
import { complaints } from '../../../bench/fabric/judge.js';
import { primitiveSources } from '../../../bench/fabric/module.js';
import { simulate } from '../../../bench/fabric/simulate.js';
import {
  type BoundedTrial,
  MANNERS,
  provableFlows,
  randomFabric,
  trialOf,
} from '../../../bench/fabric/traffic.js';
import { ROUTER_KINDS, type RouterKind } from '../../../src/design/network.js';
import { Dice } from '../../../src/sim/dice.js';

const CYCLES = 120;
const CROWDED = [3, 3];
const SHAPES = [[1, 2], [2, 1], [1, 5], [5, 1], [2, 2], [2, 5], [5, 2], CROWDED, [4, 3], [4, 4]];

/** Each shape with each manner of source. */
function trialsOf(router: RouterKind, shapes: number[][]) {
  const dice = new Dice(ROUTER_KINDS.indexOf(router));
  return shapes.flatMap(([columns, rows]) =>
    MANNERS.map((manner) => {
      const fabric = randomFabric(dice, router, columns, rows);
      return trialOf(dice, fabric, provableFlows(dice, fabric, 6 + dice.below(14)), manner, CYCLES);
    }),
  );
}

function complaintsOf(trials: BoundedTrial[]) {
  return simulate(trials).flatMap((trace, at) => {
    expect(trace.sent.flat().length).toBeGreaterThan(5);
    return complaints(trials[at], trials[at].bounds, trace).map((complaint) => `set ${at}: ${complaint}`);
  });
}

test.each(ROUTER_KINDS)('%s delivers every flit of random flow sets within its bounds', (router) => {
  expect(complaintsOf(trialsOf(router, SHAPES))).toEqual([]);
});

describe('the bench notices', () => {
  test.each<[what: string, RouterKind, module: string, from: string, to: string, complaint: string]>([
    ['a dropped flit', 'hoplite', 'router_hoplite', '(!turns || i_north_valid)', '!turns', 'loses a flit'],
    ['a copied flit', 'rt', 'router_output', 'i_valid && is_home', 'i_valid', 'did not send'],
    [
      'a generous regulator',
      'rt',
      'regulator',
      '(BURST - 1) * CYCLES',
      '(BURST + 1) * CYCLES',
      'exceeds its rate',
    ],
    ['a mean regulator', 'buf', 'regulator', "BITS'(FLITS);", "BITS'(1);", 'to inject'],
    [
      'a FIFO that is overtaken',
      'buf-ws',
      'router_corner',
      'flits_q[read_q]',
      'flits_q[write_q]',
      'out of order',
    ],
    ['priorities that are ignored', 'rt*', 'router_rt', '&& i_north_flit[ROW_BITS]', "&& 1'b0", 'flies for'],
    ['a register without reset', 'q', 'router_q', '!rst && to_buffer', 'to_buffer', 'unknown'],
  ])('%s', (_, router, module, from, to, complaint) => {
    const primitives = primitiveSources();
    const file = `weft_${module}.sv`;
    expect(primitives.get(file)).toContain(from);
    primitives.set(file, primitives.get(file).replace(from, to));
    const trials = trialsOf(router, [CROWDED, CROWDED]);
    const found = simulate(trials, primitives).flatMap((trace, at) =>
      complaints(trials[at], trials[at].bounds, trace),
    );
    expect(found.join('\n')).toContain(complaint);
  });

  test.each<[what: string, RouterKind, (trial: BoundedTrial) => void, complaint: string]>([
    [
      'FIFOs that are too shallow',
      'buf',
      ({ routers }) =>
        routers.forEach(({ fifoDepths }) => (fifoDepths.south = Math.min(fifoDepths.south, 1))),
      'weft: a corner FIFO of depth 1 overflowed',
    ],
    [
      'missing skid registers',
      'bp',
      ({ routers }) => routers.forEach((router) => (router.canBeStalled = false)),
      'weft: a stall reached a router that has no skid register',
    ],
    [
      'a route that is shorter than claimed',
      'rt',
      ({ bounds }) => bounds.forEach((flow) => flow.unloaded++),
      'sooner',
    ],
  ])('%s', (_, router, spoil, complaint) => {
    const trials = trialsOf(router, [CROWDED]);
    trials.forEach(spoil);
    expect(complaintsOf(trials).join('\n')).toContain(complaint);
  });
});
