import type { Channel, NodeOf } from '../netlist/netlist.js';
import { describeRoutes, flowsOn, type Lane, lanesOf, outputOf, payloadWidth } from '../netlist/queries.js';
import { type Bits, constant, joined, slice, sv, ZERO } from '../rtl/bits.js';
import { sizedLiteral } from '../rtl/literals.js';
import { must } from '../support/collections.js';
import { measuredArea, measuredDepths, NO_AREA, treeLevels, treeLuts } from '../target/target.js';
import { FAN_SIZES, type Primitive, type Variant } from './primitive.js';
import type { Wiring } from './wiring.js';

type Merge = NodeOf<'merge'>;

function arbitrated(parameters: string, sizes = FAN_SIZES): Variant {
  const ports = '.clk, .rst, .i_valid, .i_ready, .i_eop, .i_data, .o_valid, .o_ready, .o_eop, .o_data';
  return { sizes, fans: 'in', body: `weft_merge #(.N(N), .W(W), ${parameters}) dut (${ports});` };
}

function exclusive(encoded: number): Variant {
  return {
    sizes: FAN_SIZES,
    fans: 'in',
    body: `weft_exclusive_merge #(.N(N), .W(W), .ENCODED(${encoded})) dut (.i_valid, .i_data, .o_valid, .o_data);`,
  };
}

export function mergeVariant({ mode, encoded, shares }: Pick<Merge, 'mode' | 'encoded' | 'shares'>): string {
  if (mode === 'exclusive') return encoded ? 'encoded_exclusive_merge' : 'exclusive_merge';
  return mode === 'registered' ? 'registered_merge' : shares ? 'weighted_merge' : 'merge';
}

/** An input whose transmissions all go the same way from here carries no code; it gets a constant one. */
function inputLane(input: Channel, output: Channel, lane: Lane, wiring: Wiring): Bits {
  if (lane !== 'route' || input.code) return wiring.lane(input, lane);
  const { width, values } = must(output.code);
  const [transmission] = flowsOn(input).keys();
  return constant(width, must(values.get(must(transmission))?.[0]));
}

function inputWords(node: Merge, lanes: Lane[], wiring: Wiring): Bits[] {
  return node.inputs.map((input) =>
    lanes.length === 0 ? ZERO : joined(lanes.map((lane) => inputLane(input, outputOf(node), lane, wiring))),
  );
}

function emitExclusive(node: Merge, wiring: Wiring): void {
  const output = outputOf(node);
  const lanes = lanesOf(output);
  const valids = joined(node.inputs.map((input) => wiring.valid(input)));
  if (output.hasReady) for (const input of node.inputs) wiring.offerReady(input, wiring.ready(output));
  if (node.inputs.length === 1) {
    const input = must(node.inputs[0]);
    for (const lane of lanes) wiring.set(output, lane, inputLane(input, output, lane, wiring));
    return wiring.set(output, 'valid', valids);
  }
  wiring.introduce(node, `Merges ${node.inputs.length} inputs that never collide`);
  wiring.check(
    must(node.clock),
    sv`(${valids} & (${valids} - 1'b1)) != '0`,
    `exclusive links collided: ${describeRoutes(output.routes)}`,
  );
  const valid = wiring.outputValid(node);
  if (lanes.length === 0) return wiring.rtl.assign(valid, sv`${valids} != '0`);
  const data = wiring.outputLanes(node, lanes);
  wiring.rtl.primitive(
    'weft_exclusive_merge',
    node.name,
    { N: node.inputs.length, W: data.width, ENCODED: node.encoded || undefined },
    {
      i_valid: { reads: valids },
      i_data: { reads: inputWords(node, lanes, wiring) },
      o_valid: { drives: valid },
      o_data: { drives: data },
    },
  );
}

function emitArbitrated(node: Merge, wiring: Wiring): void {
  const { inputs, mode, shares } = node;
  const output = outputOf(node);
  const lanes = lanesOf(output).filter((lane) => lane !== 'eop');
  wiring.introduce(
    node,
    `Merges ${inputs.length} inputs ${mode === 'priority' ? 'by fixed priority' : 'in turn'}`,
  );
  const ready = wiring.rtl.net(`${node.name}_ready`, inputs.length);
  inputs.forEach((input, at) => wiring.offerReady(input, slice(ready, at)));
  const valid = wiring.outputValid(node);
  const eop = output.hasEop ? wiring.outputLanes(node, ['eop']) : wiring.unused(node, 'eop');
  const data = wiring.outputLanes(node, lanes);
  const parameters = {
    N: inputs.length,
    W: data.width,
    PACKETS: inputs.some((input) => input.hasEop) && undefined,
    REGISTERED_GRANT: mode === 'registered' || undefined,
    FIXED_PRIORITY: mode === 'priority' || undefined,
    SHARES: shares?.map((share) => sizedLiteral(8, BigInt(share))).reverse(),
  };
  wiring.rtl.primitive('weft_merge', node.name, parameters, {
    ...wiring.clockPorts(node.clock),
    i_valid: { reads: joined(inputs.map((input) => wiring.valid(input))) },
    i_ready: { drives: ready },
    i_eop: { reads: joined(inputs.map((input) => wiring.lane(input, 'eop'))) },
    i_data: { reads: inputWords(node, lanes, wiring) },
    o_valid: { drives: valid },
    o_ready: { reads: wiring.ready(output) },
    o_eop: { drives: eop },
    o_data: { drives: data },
  });
}

export const merge: Primitive<Merge> = {
  variants: {
    merge: arbitrated('.REGISTERED_GRANT(0)'),
    registered_merge: arbitrated('.REGISTERED_GRANT(1)'),
    weighted_merge: arbitrated(".SHARES({{(N - 1) {8'd2}}, 8'd5})", [2, 3, 4, 8, 16]),
    exclusive_merge: exclusive(0),
    encoded_exclusive_merge: exclusive(1),
  },
  latency: () => 0,
  state: ({ mode }) => (mode === 'exclusive' ? 'none' : 'reset'),

  depths(node, target) {
    const { length } = node.inputs;
    if (node.mode !== 'exclusive') return measuredDepths(target, mergeVariant(node), length);
    const bare = length === 1 || payloadWidth(outputOf(node)) === 0;
    return {
      ...(bare
        ? { through: treeLevels(target, length) }
        : measuredDepths(target, mergeVariant(node), length)),
      readyThrough: 0,
    };
  },

  area(node, target) {
    const output = outputOf(node);
    const width = payloadWidth(output);
    const { length } = node.inputs;
    if (node.mode === 'exclusive' && (length === 1 || width === 0))
      return { ...NO_AREA, luts: treeLuts(target, length) };
    return measuredArea(
      target,
      mergeVariant(node),
      length,
      node.mode !== 'exclusive' && output.hasEop ? width - 1 : width,
    );
  },

  emit: (node, wiring) => (node.mode === 'exclusive' ? emitExclusive : emitArbitrated)(node, wiring),
};
