// The area and logic depth of a network, by formulas that are fitted to what Yosys makes of it.
import { bitLength, clog2 } from '../../support/bits.js';
import { groupBy, largest, sum } from '../../support/collections.js';
import { addAreas, type Area, NO_AREA, type Target, treeLevels } from '../../target/target.js';
import type { Fabric, Flow, RouterBounds } from '../fabric.js';
import {
  arbitratesByTag,
  flitBits,
  indexOf,
  type Layout,
  layoutOf,
  needsRegulator,
  stallsRow,
} from './layout.js';
import { type PayloadShape, stretchesOf } from './payload.js';

export type SizedFlow = PayloadShape & { flow: Flow };

/** In LUT levels. */
export interface FabricDepth {
  /** From register to register. */
  inner: number;
  /** From a flow's `valid` or payload to a register. */
  capture: number;
  /** From a register to a flow's `ready`. */
  readyLaunch: number;
  validToReady: number;
}

/** The LUTs for one bit of a multiplexer. */
function muxLuts({ lutInputs }: Target, ways: number): number {
  return lutInputs >= 6 ? Math.ceil((ways - 1) / 3) : Math.ceil(((ways - 1) * 2) / 3);
}

function logic(luts: number, ffs: number): Area {
  return { ...NO_AREA, luts, ffs };
}

/** A direction of a column: its multiplexer, its register and any FIFO. */
function cornerArea(target: Target, width: number, depth: number): Area {
  if (depth === 0) return logic(width + 3, width + 2);
  const pointers = 2 * clog2(depth);
  const control = logic(width * muxLuts(target, 4) + 8 + 2 * pointers, width + 3 + pointers);
  const hasLutRam = Object.keys(target.cells.lutram).length > 0;
  const storage =
    hasLutRam && depth > 1
      ? { ...NO_AREA, lutram: 4 * Math.ceil(width / (depth > 32 ? 3 : 6)) * Math.ceil(depth / 64) }
      : logic(width * muxLuts(target, depth), width * depth);
  return addAreas([control, storage]);
}

function routerArea(
  fabric: Fabric,
  layout: Layout,
  bounds: RouterBounds,
  index: number,
  target: Target,
): Area {
  const width = flitBits(layout);
  const wide = width + layout.columnBits;
  const east = (ways: number): Area => logic(wide * muxLuts(target, ways) + 4, wide + 1);
  const south = (ways: number): Area => logic(width * muxLuts(target, ways) + 4, width + 2);
  const { fifoDepths, canBeStalled } = bounds;
  switch (fabric.router) {
    case 'hoplite':
      return addAreas([east(2), south(3)]);
    case 'rt':
    case 'rt*':
      return addAreas([east(3), south(3)]);
    case 'buf':
    case 'buf-ws': {
      const climbs = fabric.router === 'buf' && index >= fabric.columns;
      const up = climbs ? cornerArea(target, width, fifoDepths.north) : NO_AREA;
      return addAreas([east(2), cornerArea(target, width, fifoDepths.south), up]);
    }
    case 'bp':
    case 'hybrid': {
      const column = stallsRow(fabric, index) ? south(3) : cornerArea(target, width, fifoDepths.south);
      return addAreas([east(2), column, canBeStalled ? logic(wide + 3, wide + 1) : NO_AREA]);
    }
    case 'q':
    case 'q*':
      return addAreas([east(4), south(4), east(3), logic(30 + 12 * layout.priorityBits, 0)]);
  }
}

function bucketBits(flow: Flow): number {
  return needsRegulator(flow)
    ? bitLength(BigInt(Math.max(1, flow.burst - 1)) * flow.rate.denominator) + 1
    : 0;
}

function clientArea(flows: SizedFlow[], target: Target): Area {
  const buckets = sum(flows, ({ flow }) => bucketBits(flow));
  const payload = sum(stretchesOf(flows), ({ width, sources }) => width * muxLuts(target, sources.length));
  return logic(Math.ceil(1.5 * buckets) + 4 * flows.length + payload, buckets);
}

export function fabricArea(
  fabric: Fabric,
  routers: RouterBounds[],
  flows: SizedFlow[],
  target: Target,
): Area {
  const layout = layoutOf(fabric, flows);
  const clients = groupBy(flows, ({ flow }) => indexOf(fabric, flow.from));
  return addAreas([
    ...routers.map((bounds, index) => routerArea(fabric, layout, bounds, index, target)),
    ...[...clients.values()].map((own) => clientArea(own, target)),
  ]);
}

export function fabricDepth(fabric: Fabric, flows: SizedFlow[], target: Target): FabricDepth {
  const { columnBits, priorityBits } = layoutOf(fabric, flows);
  const rivals = largest(
    groupBy(flows, ({ flow }) => indexOf(fabric, flow.from)).values(),
    (own) => own.length,
    1,
  );
  const validToReady = treeLevels(target, 2 * rivals - 1);
  const free =
    treeLevels(target, columnBits + 4) +
    (arbitratesByTag(fabric.router) ? treeLevels(target, 3 * priorityBits) : 0);
  const capture = validToReady + 2;
  return { inner: free + capture, capture, readyLaunch: free + validToReady, validToReady };
}
