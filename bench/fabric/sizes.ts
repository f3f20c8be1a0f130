// Single routers of an 8 × 8 grid under synth_xilinx, counted the way a vendor's report counts.
import { diskHost } from '../../src/host/disk.js';
import { must, sum } from '../../src/support/collections.js';
import { primitiveSources } from './module.js';
import { runOn } from './tools.js';

export interface RouterRow {
  label: string;
  module: string;
  payloadBits: number;
  /** Those of the priority tag, which come on top of the payload. */
  tagBits?: number;
  parameters?: Record<string, number>;
  /** On a Virtex-7, in the paper that the module credits. */
  published?: [luts: number, ffs: number];
}

export interface RouterSize {
  /** The LUT cells of Yosys, inverters included. */
  logic: number;
  /** The LUTs that the memory cells take. */
  memory: number;
  /** Both together, where two functions of five signals in all share one fracturable LUT. */
  luts: number;
  ffs: number;
}

interface Cell {
  type: string;
  connections: Record<string, (number | string)[]>;
}

const ADDRESS_BITS = 3;
const FRACTURED_INPUTS = 5;

function rt(payloadBits: number, published: [number, number]): RouterRow {
  return { label: 'RT', module: 'weft_router_rt', payloadBits, published };
}

function buf(depth: number, payloadBits: number, published: [number, number]): RouterRow {
  const parameters = { SOUTH_DEPTH: depth };
  return { label: `Buf W→S, depth ${depth}`, module: 'weft_router_buf', payloadBits, parameters, published };
}

function uphillBuf(depth: number, payloadBits: number, published: [number, number]): RouterRow {
  const parameters = { SOUTH_DEPTH: depth, UPHILL: 1, UP_DEPTH: depth };
  return { ...buf(depth, payloadBits, published), label: `Buf W→S+N, depth ${depth}`, parameters };
}

function q(label: string, AGES: number): RouterRow {
  return {
    label,
    module: 'weft_router_q',
    payloadBits: 32,
    tagBits: 8,
    parameters: { TAG_BITS: 8, CLASSES: 4, AGES },
  };
}

export const ROUTER_ROWS: RouterRow[] = [
  { label: 'Hoplite', module: 'weft_router_hoplite', payloadBits: 64, published: [89, 149] },
  rt(32, [59, 86]),
  rt(64, [86, 146]),
  { ...rt(64, [88, 139]), label: 'RT*', tagBits: 1, parameters: { STAR: 1 } },
  buf(32, 32, [161, 91]),
  buf(64, 32, [197, 95]),
  buf(64, 64, [325, 159]),
  buf(128, 64, [482, 160]),
  uphillBuf(64, 32, [262, 142]),
  uphillBuf(64, 64, [413, 238]),
  uphillBuf(128, 64, [562, 240]),
  { label: 'BP', module: 'weft_router_bp', payloadBits: 32, published: [189, 167] },
  {
    label: 'Buf+BP, depth 32',
    module: 'weft_router_bp',
    payloadBits: 32,
    parameters: { STALLS: 0, DEPTH: 32 },
    published: [247, 175],
  },
  q('Q', 0),
  q('Q*', 1),
];

/** Pairs greedily, and only functions that have an input in common. */
export function fracturedPairs(functions: Set<number | string>[]): number {
  const single = functions.filter(({ size }) => size <= FRACTURED_INPUTS).sort((a, b) => a.size - b.size);
  let pairs = 0;
  for (let widest = single.pop(); widest; widest = single.pop()) {
    const inputs = widest;
    const partner = single.findLastIndex((other) => {
      const { size } = new Set([...inputs, ...other]);
      return size <= FRACTURED_INPUTS && size < inputs.size + other.size;
    });
    if (partner >= 0) pairs += single.splice(partner, 1).length;
  }
  return pairs;
}

function inputsOf({ connections }: Cell): (number | string)[] {
  return Object.entries(connections).flatMap(([port, bits]) => (port === 'O' ? [] : bits));
}

function sizeOfCells(cells: Cell[]): RouterSize {
  const { lutram } = diskHost.target('xc7').cells;
  const ofType = (type: RegExp): Cell[] => cells.filter((cell) => type.test(cell.type));
  const logic = ofType(/^(LUT\d|INV)$/);
  const memory = sum(ofType(/^(RAM|SRL)/), ({ type }) => must(lutram[type], `the size of ${type}`));
  // A LUT that feeds a wide multiplexer or a carry chain has a fixed place, so it is left alone.
  const pinned = new Set(ofType(/^(MUXF|CARRY)/).flatMap(inputsOf));
  const movable = logic.filter(({ connections }) => !pinned.has(must(connections.O?.[0])));
  const pairs = fracturedPairs(movable.map((cell) => new Set(inputsOf(cell))));
  return { logic: logic.length, memory, luts: logic.length - pairs + memory, ffs: ofType(/^FD/).length };
}

export function routerSize({ module, payloadBits, tagBits = 0, parameters }: RouterRow): RouterSize {
  const place = { COLUMN_BITS: ADDRESS_BITS, ROW_BITS: ADDRESS_BITS, COLUMN: 2, ROW: 5 };
  const settings = Object.entries({ W: ADDRESS_BITS + tagBits + payloadBits, ...place, ...parameters });
  const script = [
    'read_verilog -sv -defer design.sv',
    `hierarchy -top ${module} ${settings.map(([name, value]) => `-chparam ${name} ${value}`).join(' ')}`,
    // The published FIFOs are in LUT RAM too.
    'synth_xilinx -flatten -noiopad -nobram',
    'json -o netlist.json A:top',
  ];
  const json = runOn(
    [...primitiveSources().values()],
    [
      ['yosys', '-q', '-p', script.join('; ')],
      ['cat', 'netlist.json'],
    ],
  );
  const { modules } = JSON.parse(json) as { modules: Record<string, { cells: Record<string, Cell> }> };
  return sizeOfCells(Object.values(modules).flatMap(({ cells }) => Object.values(cells)));
}
