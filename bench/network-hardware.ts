import { ROUTER_KINDS } from '../src/design/network.js';
import { hasBounds } from '../src/design/network.js';
import { Dice } from '../src/sim/dice.js';
import { largest, must, range } from '../src/support/collections.js';
import { complaints, observe } from './fabric/judge.js';
import { fifosOf, simulate } from './fabric/simulate.js';
import { ROUTER_ROWS, routerSize } from './fabric/sizes.js';
import { type BoundedTrial, MANNERS, provableFlows, randomFabric, trialOf } from './fabric/traffic.js';
import { median, printTable, type Row } from './table.js';

const [SETS, SIDE, FLOWS_TRIED, CYCLES] = [12, 5, 25, 800];

export async function routerSizes(): Promise<void> {
  const rows: Row[] = [
    ['Router', 'Payload', 'Logic cells', 'As memory', 'LUTs / flip-flops', 'Published', 'Ratio'],
  ];
  for (const row of ROUTER_ROWS) {
    const { logic, memory, luts, ffs } = routerSize(row);
    const { published } = row;
    const ratios = published ? [luts / published[0], ffs / published[1]] : [];
    const shown = [[luts, ffs], published ?? [], ratios.map((ratio) => ratio.toFixed(2))];
    rows.push([row.label, row.payloadBits, logic, memory, ...shown.map((figures) => figures.join(' / '))]);
  }
  printTable('Routers: LUTs count memory, and two logic cells with five inputs in all as one', rows);
}

/** The trials are of one set of flows. Each ratio is a bound over the worst that any of them showed. */
function ratiosOf(trials: BoundedTrial[]): { flows: number[]; set: number; fifos: number[] } {
  const traces = simulate(trials);
  const seen = trials.map((trial, at) => {
    const [complaint] = complaints(trial, trial.bounds, must(traces[at]));
    if (complaint) throw new Error(`on ${trial.fabric.router}, ${complaint}`);
    return observe(trial, must(traces[at]));
  });
  const first = must(trials[0]);
  const bounds = first.bounds.map(({ injection, flight }) => must(injection) + must(flight));
  const worst = bounds.map((_, flow) => largest(seen, (flows) => must(flows[flow]).latency));
  return {
    flows: bounds.map((bound, flow) => bound / must(worst[flow])),
    set: Math.max(...bounds) / Math.max(...worst),
    fifos: fifosOf(first).map(
      ({ depth }, at) => depth / largest(traces, ({ fillings }) => must(fillings[at]), 1),
    ),
  };
}

export async function tightness(): Promise<void> {
  const spread = (ratios: number[]): string =>
    ratios.length > 0
      ? [median(ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join(' / ')
      : '';
  const rows: Row[] = [['Router', 'Flows', 'Latency of a flow', 'Worst latency of a set', 'FIFO depth']];
  for (const router of ROUTER_KINDS.filter(hasBounds)) {
    const sets = range(SETS).map((seed) => {
      const dice = new Dice(seed);
      const fabric = randomFabric(dice, router, SIDE, SIDE);
      const flows = provableFlows(dice, fabric, FLOWS_TRIED);
      return ratiosOf(MANNERS.map((manner) => trialOf(dice, fabric, flows, manner, CYCLES)));
    });
    const flows = sets.flatMap((ratios) => ratios.flows);
    const spreads = [flows, sets.map(({ set }) => set), sets.flatMap(({ fifos }) => fifos)].map(spread);
    rows.push([router, flows.length, ...spreads]);
  }
  printTable(`Bound over observed, median / most, in ${SETS} crowded sets on ${SIDE} × ${SIDE}`, rows);
}
