import { availableParallelism } from 'node:os';
import { primitiveFiles } from '../compiler/files.js';
import { VARIANTS } from '../primitives/catalog.js';
import type { Variant } from '../primitives/primitive.js';
import { groupBy, must, range } from '../support/collections.js';
import {
  addAreas,
  ARC_NAMES,
  type ArcName,
  type Area,
  type Depths,
  type Device,
  type Measurement,
  NO_AREA,
  scaleArea,
  type Target,
} from '../target/target.js';
import type { MappedNetlist } from './mapped-netlist.js';
import { PROBE_WIDTHS, probeDesign, probesOf } from './probes.js';
import { synthesize } from './yosys.js';

function depthsOf(netlists: MappedNetlist[]): Depths {
  const depthOf = (netlist: MappedNetlist, arc: ArcName): number | undefined => {
    const ports = (pattern: RegExp): number[] => netlist.portBits((name) => pattern.test(name));
    const [forwardIn, forwardOut] = [ports(/^i_(?!ready)/), ports(/^o_(?!ready)/)];
    const [readyIn, readyOut] = [ports(/^o_ready/), ports(/^i_ready/)];
    const { launches, captures } = netlist;
    const ends: Record<ArcName, [number[], number[]]> = {
      through: [forwardIn, forwardOut],
      capture: [forwardIn, captures],
      launch: [launches, forwardOut],
      readyThrough: [readyIn, readyOut],
      readyCapture: [readyIn, captures],
      readyLaunch: [launches, readyOut],
      validToReady: [forwardIn, readyOut],
      inner: [launches, captures],
    };
    // A path that starts and ends inside has no neighbour to share a LUT with.
    return netlist.depth(...ends[arc], arc === 'inner' ? 1 : 0.5);
  };
  return Object.fromEntries(
    ARC_NAMES.flatMap((arc) => {
      const found = netlists.flatMap((netlist) => depthOf(netlist, arc) ?? []);
      return found.length > 0 ? [[arc, Math.max(...found)]] : [];
    }),
  );
}

function atLeastZero({ luts, ffs, lutram }: Area): Area {
  return { luts: Math.max(0, luts), ffs: Math.max(0, ffs), lutram: Math.max(0, lutram) };
}

function measurementOf(size: number, netlists: MappedNetlist[]): Measurement {
  const [narrow, wide] = [must(netlists[0]).area, netlists[1]?.area];
  const [fewer, more] = PROBE_WIDTHS;
  const perBit = wide
    ? atLeastZero(scaleArea(addAreas([wide, scaleArea(narrow, -1)]), 1 / (more - fewer)))
    : NO_AREA;
  return {
    size,
    fixed: atLeastZero(addAreas([narrow, scaleArea(perBit, -fewer)])),
    perBit,
    depths: depthsOf(netlists),
  };
}

/** A primitive can be as shallow as any larger one. Where it came out deeper, the mapper had slack and spent it on area. */
function smoothed(rows: Measurement[]): Measurement[] {
  return rows.map((row, at) => {
    const least = (arc: string, own: number): number =>
      Math.min(own, ...rows.slice(at).map(({ depths }) => depths[arc as ArcName] ?? own));
    return {
      ...row,
      depths: Object.fromEntries(Object.entries(row.depths).map(([arc, depth]) => [arc, least(arc, depth)])),
    };
  });
}

async function measure(
  name: string,
  variant: Variant,
  device: Device,
  readPrimitive: (name: string) => string,
): Promise<Measurement[]> {
  const probes = probesOf(name, variant);
  // Only those in use: even a module that is left out changes the order in which Yosys sees the cells.
  const sources = primitiveFiles(variant.body.match(/\bweft_\w+/g) ?? [], readPrimitive).map(
    ([, text]) => text,
  );
  const mapped = await synthesize([...sources, probeDesign(probes)], 'probes', device);
  return smoothed(
    [...groupBy(probes, (probe) => probe.size)].map(([size, same]) =>
      measurementOf(
        size,
        same.map((probe) => mapped(probe.module)),
      ),
    ),
  );
}

/** Synthesizes every variant of every primitive for a device, one on each core. */
export async function characterize(
  device: Device,
  readPrimitive: (name: string) => string,
  onProgress: (started: number, total: number, variant: string) => void,
  variants = VARIANTS,
): Promise<Target> {
  const measurements = new Map<string, Measurement[]>();
  const queue = variants.entries();
  const failures: unknown[] = [];
  const work = async (): Promise<void> => {
    for (const [name, variant] of queue) {
      if (failures.length > 0) return;
      // Its place is taken now, so that the order does not depend on which ends first.
      onProgress(measurements.set(name, []).size, variants.size, name);
      measurements.set(name, await measure(name, variant, device, readPrimitive));
    }
  };
  await Promise.all(
    range(availableParallelism()).map(() => work().catch((error: unknown) => failures.push(error))),
  );
  if (failures.length > 0) throw failures[0];
  return { ...device, measurements };
}
