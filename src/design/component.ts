// What a module or a system shows to those who instantiate it.
import type { Span } from '../diagnostics/source.js';
import type { Direction } from '../syntax/tree.js';
import type { Format } from './format.js';
import type { MemoryPort } from './memory.js';

export interface VerilogPort {
  name: string;
  direction: Direction | 'inout';
  width: number;
}

/** Some bits of a Verilog port. With a width of 0 there is no such port. */
export interface PortBits {
  port: string;
  offset: number;
  width: number;
  span: Span;
}

export interface Signal extends PortBits {
  low: boolean;
}

export interface Clock {
  kind: 'clock';
  name: string;
  direction: Direction;
  /** Null for the implied clock of a component that declares none, and for one that a system keeps inside. */
  port: string | null;
  mhz: number | null;
  /** For a system's input without `mhz`: a clock further in that it drives, and that has one. */
  assumed?: Clock;
  span: Span;
}

export interface Reset {
  kind: 'reset';
  name: string;
  direction: Direction;
  port: string;
  low: boolean;
  /** Null if asynchronous. */
  clock: Clock | null;
  span: Span;
}

export const CONTROL_ROLES = ['valid', 'ready', 'eop', 'sop', 'address'] as const;
export type ControlRole = (typeof CONTROL_ROLES)[number];
export type StreamSignals = { [role in ControlRole]?: Signal } & { data: Map<string, Signal> };

/** A routed-streaming interface. */
export interface Stream extends StreamSignals {
  kind: 'stream';
  /** As in the specification: `s[0]`. */
  name: string;
  direction: Direction;
  clock: Clock;
  protocol: string | null;
  /** Absent for a stream that the compiler made, which is plain. */
  format?: Format;
  logicDepth: number;
  /** A promise that this interface never waits for the component's others. */
  independent: boolean;
  /** The memory-mapped interface of which it is one channel. */
  ofMemory?: MemoryPort;
  importance: number;
  packet: number;
  span: Span;
}

export interface Wire extends PortBits {
  tag: string;
  direction: Direction | 'inout';
}

export interface Conduit {
  kind: 'conduit';
  name: string;
  wires: Map<string, Wire>;
  span: Span;
}

export type Port = Clock | Reset | Stream | MemoryPort | Conduit;

/** A way through a module, from one of its inputs to one of its outputs. */
export interface Path {
  from: Stream;
  to: Stream;
  latency: number;
  /** LUT levels from input to output; null unless the path is combinational. */
  logicDepth: number | null;
  /** LUT levels from the output's `ready` to the input's; null if a register is between them. */
  readyDepth: number | null;
  span: Span;
}

export interface Boundary {
  /** As in the specification. */
  name: string;
  verilogName: string;
  clocks: Clock[];
  resets: Reset[];
  streams: Stream[];
  memoryPorts: MemoryPort[];
  conduits: Conduit[];
  verilogPorts: Map<string, VerilogPort>;
  span: Span;
}

/** The user's RTL, with one set of parameter values. */
export interface Module extends Boundary {
  kind: 'module';
  paths: Path[];
  files: string[];
  /** Only for a module of lib-primitives/. */
  library?: LibraryTraits;
}

/** A Verilog parameter that is a row of words, the first in the lowest bits. */
export interface TableParameter {
  width: number;
  words: bigint[];
}

export interface LibraryTraits {
  /** Flip-flops and LUTs, and the memories by their shape. */
  cost: { luts: number; ffs: number; memories: { words: number; width: number }[] };
  tables: Map<string, TableParameter>;
  /** LUT levels between a stream's `ready` and the registers, where that differs from its `logicDepth`. */
  readyDepths: Map<Stream, number>;
  /** It waits just as its `paths` say, and is not meant to hold a packet. */
  transparent?: boolean;
}

/** Whether a module of the user's makes packets of the single beats that take this path. */
export function framesPackets({ library }: Module, { from, to }: Path): boolean {
  return !library && !to.independent && to.eop !== undefined && from.eop === undefined;
}

/** Every signal of a stream with the name that it has by default: its role or its tag. */
export function namedSignals(stream: StreamSignals): [name: string, signal: Signal][] {
  const controls = CONTROL_ROLES.flatMap((role): [string, Signal][] =>
    stream[role] ? [[role, stream[role]]] : [],
  );
  return [...controls, ...stream.data];
}

export function addressWidth(stream: Stream): number {
  return stream.address?.width ?? 0;
}

export function opposite(direction: Direction): Direction {
  return direction === 'input' ? 'output' : 'input';
}
