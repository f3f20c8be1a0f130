// Measures area and depth in the JSON netlist that Yosys writes.
import { getOrCreate, largest } from '../support/collections.js';
import { topologicalOrder } from '../support/graph.js';
import { type Area, type Device, isThinLut } from '../target/target.js';

type Bit = number | string;

interface Cell {
  type: string;
  port_directions?: Record<string, string>;
  connections: Record<string, Bit[]>;
}

export interface MappedModule {
  ports: Record<string, { direction: string; bits: Bit[] }>;
  cells: Record<string, Cell>;
}

/** Ports of memory cells that select the word read, in the naming of several vendors. */
const READ_ADDRESS = /^(ADDR[A-C]|DPRA\d*|RAD|B1ADDR|RD_ADDR)$/;

function bitsOf(cell: Cell, direction: string, port = /./): number[] {
  return Object.entries(cell.connections).flatMap(([name, bits]) =>
    cell.port_directions?.[name] === direction && port.test(name)
      ? bits.filter((bit) => typeof bit === 'number')
      : [],
  );
}

export class MappedNetlist {
  readonly area: Area = { luts: 0, ffs: 0, lutram: 0 };
  /** The outputs and inputs of flip-flops and memories. */
  readonly launches: number[] = [];
  readonly captures: number[] = [];
  private readonly fanOut = new Map<number, { to: number; thin: boolean; levels: number }[]>();
  private readonly order: number[];

  constructor(
    private readonly module: MappedModule,
    device: Device,
  ) {
    const [isLut, isFlop] = [new RegExp(device.cells.lut), new RegExp(device.cells.ff)];
    for (const cell of Object.values(module.cells)) {
      const [inputs, outputs] = [bitsOf(cell, 'input'), bitsOf(cell, 'output')];
      const memory = Object.hasOwn(device.cells.lutram, cell.type)
        ? device.cells.lutram[cell.type]
        : undefined;
      if (isFlop.test(cell.type) || memory !== undefined) {
        this.area.lutram += memory ?? 0;
        this.area.ffs += memory === undefined ? 1 : 0;
        this.launches.push(...outputs);
        this.captures.push(...inputs);
        if (memory) this.addLogic(bitsOf(cell, 'input', READ_ADDRESS), outputs, 1, false);
      } else {
        const lut = isLut.test(cell.type);
        this.area.luts += Number(lut);
        this.addLogic(inputs, outputs, Number(lut), isThinLut(device, new Set(inputs).size));
      }
    }
    this.order = topologicalOrder(this.fanOut.keys(), (bit) =>
      (this.fanOut.get(bit) ?? []).map(({ to }) => to),
    );
  }

  private addLogic(inputs: number[], outputs: number[], levels: number, thin: boolean): void {
    for (const input of inputs)
      for (const to of outputs) getOrCreate(this.fanOut, input, () => []).push({ to, levels, thin });
  }

  portBits(accept: (name: string, direction: string) => boolean): number[] {
    return Object.entries(this.module.ports).flatMap(([name, { direction, bits }]) =>
      accept(name, direction) ? bits.filter((bit) => typeof bit === 'number') : [],
    );
  }

  /** The most LUT levels from any of `starts` to any of `ends`; undefined without a path. */
  depth(starts: number[], ends: number[], thinLevels = 1): number | undefined {
    const arrival = new Map(starts.map((bit) => [bit, 0]));
    for (const bit of this.order) {
      const time = arrival.get(bit);
      if (time === undefined) continue;
      for (const { to, levels, thin } of this.fanOut.get(bit) ?? []) {
        arrival.set(to, Math.max(arrival.get(to) ?? 0, time + levels * (thin ? thinLevels : 1)));
      }
    }
    const deepest = largest(ends, (bit) => arrival.get(bit) ?? -1, -1);
    return deepest < 0 ? undefined : deepest;
  }

  /** The deepest path between any ports and registers. */
  longestPath(): number {
    const starts = [...this.launches, ...this.portBits((_, direction) => direction === 'input')];
    return (
      this.depth(starts, [...this.captures, ...this.portBits((_, direction) => direction === 'output')]) ?? 0
    );
  }
}
