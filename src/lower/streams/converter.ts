// Chooses the stages of a weft_resize for a conversion, and describes it to the passes.
import type { Conversion, Side } from '../../design/conversion.js';
import { tagWidth } from '../../design/format.js';
import type { Lookahead } from '../../design/system.js';
import { gcd } from '../../support/bits.js';
import { must, sum } from '../../support/collections.js';
import type { Slice, StreamPorts } from '../library.js';
import type { Blueprint } from './adapter.js';
import { estimate } from './estimate.js';
import { hasFifo, type Route } from './routes.js';

export interface Stages {
  /** Symbols that move together. */
  unit: number;
  narrows: boolean;
  widens: boolean;
  packs: boolean;
  holdsBack: boolean;
  /** Registers in the closing of holes, which is too deep to share a cycle with the packing. */
  registers: number;
}

/** All that a converter's hardware depends on, but for its address. Routes can share one if this is the same. */
export interface Shape {
  conversion: Omit<Conversion, 'address' | 'pads'>;
  stages: Stages;
  flags: [tag: string, width: number][];
  empties: [input: number, output: number];
  strobes: [input: boolean, output: boolean];
  /** False if the source cannot wait, so that the converter has no `ready` either. */
  handshakes: boolean;
}

/** The cheapest that do the job. Symbols move one by one only where holes must be closed. */
function stagesOf(conversion: Conversion, canWait: boolean): Stages {
  const { from, to, repacks, sparse, dense, framed, channelled, address, id } = conversion;
  const compacts = repacks && sparse && dense;
  const unit = compacts ? 1 : Number(gcd(BigInt(from.symbols), BigInt(to.symbols)));
  const holdsBack = compacts && framed;
  // The widener takes a cycle to give up a part word.
  const widens =
    from.symbols === unit &&
    to.symbols > unit &&
    !holdsBack &&
    !channelled &&
    (canWait || address + id === 0);
  const narrows = to.symbols === unit && from.symbols > unit;
  const packs = holdsBack || (to.symbols > unit && !widens);
  const loose = packs && sparse && !narrows ? from.symbols / unit : 0;
  return { unit, narrows, widens, packs, holdsBack, registers: Number(loose > 2) + Number(loose > 8) };
}

/** Whether a converter has to stall its source at times, although its sink never stalls. */
export function stallsByItself({ from, to, channelled }: Conversion): boolean {
  return from.symbols > to.symbols || channelled;
}

export function hasHandshakes(route: Route): boolean {
  return route.from.stream.ready !== undefined || hasFifo(route);
}

export function shapeOf(route: Route): Shape {
  const [source, sink] = [route.from.stream, route.to.stream];
  const whole = must(route.conversion);
  const handshakes = hasHandshakes(route);
  const conversion: Shape['conversion'] & Partial<Conversion> = { ...whole };
  delete conversion.address;
  delete conversion.pads;
  return {
    conversion,
    stages: stagesOf(whole, handshakes),
    flags: whole.flags.map((tag) => [tag, tagWidth(sink, tag)]),
    empties: [
      whole.from.marker === 'empty' ? tagWidth(source, 'empty') : 1,
      whole.to.marker === 'empty' ? tagWidth(sink, 'empty') : 1,
    ],
    strobes: [source.data.has('tstrb') && sink.data.has('tstrb'), sink.data.has('tstrb')],
    handshakes,
  };
}

export function lookaheadOf({ stages: { widens, packs, holdsBack }, conversion }: Shape): Lookahead {
  const symbols = widens || packs ? conversion.to.symbols + Number(holdsBack) : 0;
  return { symbols, beats: Math.ceil(symbols / conversion.from.symbols) };
}

/** The payload ports of one side, with their widths. */
function widthsOf(shape: Shape, side: 'i' | 'o', address: number): Record<string, number> {
  const { symbol, user, id, from, to } = shape.conversion;
  const { symbols } = side === 'i' ? from : to;
  const widths = {
    data: symbols * symbol,
    keep: symbols,
    strobe: symbols,
    user: symbols * (user || 1),
    empty: shape.empties[side === 'i' ? 0 : 1],
    last: 1,
    key: id + address || 1,
    flags: sum(shape.flags, ([, width]) => width) || 1,
  };
  return Object.fromEntries(Object.entries(widths).map(([name, width]) => [`${side}_${name}`, width]));
}

function portsOf(shape: Shape, side: 'i' | 'o', address: number | null): StreamPorts {
  const { user, id, framed, from, to } = shape.conversion;
  const { marker }: Side = side === 'i' ? from : to;
  const widths = widthsOf(shape, side, address ?? 0);
  const part = (name: string, offset = 0, width = must(widths[`${side}_${name}`])): Slice => ({
    port: `${side}_${name}`,
    offset,
    width,
  });
  const data = new Map([['data', part('data')]]);
  if (marker) data.set(marker, part(marker === 'tkeep' ? 'keep' : 'empty'));
  if (shape.strobes[side === 'i' ? 0 : 1]) data.set('tstrb', part('strobe'));
  if (user > 0) data.set('tuser', part('user'));
  if (id > 0) data.set('tid', part('key', 0, id));
  let offset = 0;
  for (const [tag, width] of shape.flags) data.set(tag, part('flags', (offset += width) - width, width));
  return {
    valid: `${side}_valid`,
    ...(shape.handshakes ? { ready: `${side}_ready` } : {}),
    eop: framed ? part('last') : undefined,
    address: address === null ? undefined : part('key', id, address),
    data,
  };
}

/** `address` is the bits that it carries from its links in to its links out; null for none. */
export function converterBlueprint(
  shape: Shape,
  address: number | null,
): Omit<Blueprint, 'name' | 'clock' | 'span'> {
  const { symbol, from, to, user, id, repacks, sparse, dense, framed, channelled } = shape.conversion;
  const { unit, narrows, widens, packs, holdsBack, registers } = shape.stages;
  const [inputs, outputs] = [widthsOf(shape, 'i', address ?? 0), widthsOf(shape, 'o', address ?? 0)];
  const key = id + (address ?? 0);
  const { cost, timing, inputDepth, outputDepth } = estimate(shape, key);
  const switches = {
    IN_HIGH: from.firstHigh,
    OUT_HIGH: to.firstHigh,
    KEEPS: from.marker === 'tkeep',
    STROBES: shape.strobes[0],
    PADS: !to.marker,
    NARROWS: narrows,
    WIDENS: widens,
    PACKS: packs,
    SPARSE: sparse && repacks,
    HOLDS_BACK: holdsBack,
    ONE_KEY: key > 0 && framed && dense && (widens || packs) && !channelled,
  };
  const sizes = {
    USER: user,
    KEY: key,
    FLAGS: must(inputs.i_flags),
    IN_EMPTY: shape.empties[0],
    OUT_EMPTY: shape.empties[1],
    UNIT: unit,
    CHANNELS: channelled ? 2 ** key : 1,
  };
  return {
    module: 'weft_resize',
    parameters: {
      IN: from.symbols,
      OUT: to.symbols,
      SYMBOL: symbol,
      ...Object.fromEntries(Object.entries(sizes).filter(([, size]) => size > 1)),
      ...Object.fromEntries(Object.entries(switches).filter(([, on]) => on)),
      ...(registers > 0 ? { STAGES: registers } : {}),
      ...(shape.handshakes ? {} : { STALLS: false }),
    },
    inputs: { i_valid: 1, ...inputs, o_ready: 1 },
    outputs: { i_ready: 1, o_valid: 1, ...outputs },
    input: { ...portsOf(shape, 'i', address), depth: inputDepth },
    output: { ...portsOf(shape, 'o', address), depth: outputDepth },
    timing,
    varies: repacks,
    cost,
  };
}
