import { buildTopology } from '../topology/gates.js';
import type { Pass } from './pass.js';

/** Expects an empty netlist. Leaves sources, splits, merges and sinks, and a path for every route. */
export const topology: Pass = {
  name: 'topology',
  summary: 'builds the merges and splits, and routes the links over them',
  run({ netlist, choices, setting, drawnPaths }) {
    for (const [domain, plan] of choices.plans) buildTopology(netlist, domain, plan, setting, drawnPaths);
  },
};
