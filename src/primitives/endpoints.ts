// Sources and sinks: where channels meet the ports of the system and of its instances.
import { addressWidth, type Signal } from '../design/component.js';
import { defaultsToOnes } from '../design/payload.js';
import type { Endpoint, Link } from '../design/system.js';
import type { NodeOf } from '../netlist/netlist.js';
import { describeRoutes, inputOf, outputOf } from '../netlist/queries.js';
import { type Bits, constant, inverted, joined, ONE, resized, slice, sv, ZERO } from '../rtl/bits.js';
import { allOnes } from '../support/bits.js';
import { must, sum } from '../support/collections.js';
import { NO_AREA } from '../target/target.js';
import type { Primitive } from './primitive.js';
import type { Surroundings, Wiring } from './wiring.js';

/** An endpoint's signal, active high; `absent` where it has none. */
export function readSignal(
  around: Surroundings,
  { instance }: Endpoint,
  signal: Signal | undefined,
  absent = ONE,
): Bits {
  if (!signal) return absent;
  return signal.width > 0 ? inverted(around.read(instance, signal), signal.low) : constant(0, 0n);
}

function driveSignal(
  around: Surroundings,
  { instance }: Endpoint,
  signal: Signal | undefined,
  value: Bits,
): void {
  if (signal && signal.width > 0) around.drive(instance, signal, inverted(value, signal.low));
}

/** Which of a sink's links give it the address that was sent: none, some or all. */
export function forwarding(links: Link[]): 'none' | 'some' | 'all' {
  const count = links.filter((link) => link.sinkAddress === 'forwarded').length;
  return count === 0 ? 'none' : count === links.length ? 'all' : 'some';
}

/** The code that a sink wants with a link's beats: its address, above a bit for "as sent" if only some links are. */
export function sinkCode({ sinkAddress }: Link, forwarded: ReturnType<typeof forwarding>): bigint {
  if (sinkAddress === 'forwarded') return forwarded === 'some' ? 1n : 0n;
  return (sinkAddress ?? 0n) << (forwarded === 'some' ? 1n : 0n);
}

/** A handshake that lets no beat pass while `reset` lasts. */
function closedDuring(
  reset: Bits,
  name: string,
  [valid, ready]: [Bits, Bits],
  { rtl }: Wiring,
): [Bits, Bits] {
  const running = inverted(reset);
  return [
    rtl.define(`${name}_offered`, 1, sv`${valid} && ${running}`),
    rtl.define(`${name}_taken`, 1, sv`${ready} && ${running}`),
  ];
}

/** A source that leaves reset before the interconnect is held back, if it has a `ready` to do that with. */
function isHeld({ startsEarly, endpoint }: NodeOf<'source'>): boolean {
  return startsEarly && endpoint.stream.ready !== undefined;
}

export const source: Primitive<NodeOf<'source'>> = {
  variants: {},
  latency: () => 0,
  state: (node) => (isHeld(node) ? 'reset' : 'none'),
  depths: (node) => ({ through: isHeld(node) ? 0.5 : 0, readyThrough: isHeld(node) ? 0.5 : 0 }),
  area: (node) => ({ ...NO_AREA, luts: isHeld(node) ? 2 : 0 }),

  emit(node, wiring) {
    const { around, rtl } = wiring;
    const { endpoint } = node;
    const { stream } = endpoint;
    const output = outputOf(node);
    let [valid, ready] = [readSignal(around, endpoint, stream.valid), wiring.ready(output)];
    if (node.startsEarly && !isHeld(node)) {
      wiring.checkAfterRelease(
        endpoint.clock,
        valid,
        `a beat was lost, since ${endpoint.name} cannot stall and sent it before the reset of ${endpoint.clock.name} had ended: ${describeRoutes(output.routes)}`,
      );
    } else if (node.startsEarly) {
      rtl.comment(`Holds ${endpoint.name} back until the reset of ${endpoint.clock.name} has ended.`);
      [valid, ready] = closedDuring(must(around.reset(endpoint.clock)), node.name, [valid, ready], wiring);
    }
    wiring.set(output, 'valid', valid);
    wiring.set(output, 'eop', readSignal(around, endpoint, stream.eop));
    wiring.set(output, 'route', readSignal(around, endpoint, stream.address));
    driveSignal(around, endpoint, stream.ready, ready);
    for (const { signal, segments } of node.carried) {
      const value = resized(
        readSignal(around, endpoint, signal),
        sum(segments, (segment) => segment.width),
      );
      for (const segment of segments)
        wiring.set(output, segment, slice(value, segment.offset - must(segments[0]).offset, segment.width));
    }
  },
};

function linksInto(node: NodeOf<'sink'>): Link[] {
  return inputOf(node).routes.flatMap((route) => route.links);
}

function selectsAddress(node: NodeOf<'sink'>): boolean {
  return addressWidth(node.endpoint.stream) > 0 && forwarding(linksInto(node)) === 'some';
}

function tracksPackets(node: NodeOf<'sink'>): boolean {
  return node.endpoint.stream.sop !== undefined && inputOf(node).hasEop;
}

function addressAt(node: NodeOf<'sink'>, sent: Bits, wiring: Wiring): Bits {
  const input = inputOf(node);
  const links = linksInto(node);
  const forwarded = forwarding(links);
  if (forwarded === 'all') return sent;
  const code = input.code
    ? wiring.lane(input, 'route')
    : constant(sent.width, sinkCode(must(links[0]), forwarded));
  if (forwarded === 'none') return resized(code, sent.width);
  wiring.rtl.comment(`Only some links give ${node.endpoint.name} the address that was sent.`);
  return wiring.rtl.define(
    `${node.name}_seen_address`,
    sent.width,
    sv`${slice(code, 0)} ? ${sent} : ${slice(resized(code, sent.width + 1), 1, sent.width)}`,
  );
}

function startOfPacket(node: NodeOf<'sink'>, ready: Bits, wiring: Wiring): Bits {
  const { rtl } = wiring;
  const input = inputOf(node);
  rtl.comment(`Marks the first beat of each packet at ${node.endpoint.name}.`);
  const sop = rtl.net(`${node.name}_first`, 1);
  const taken = node.endpoint.stream.ready
    ? rtl.define(`${node.name}_taken`, 1, sv`${wiring.valid(input)} && ${ready}`)
    : wiring.valid(input);
  rtl.primitive(
    'weft_packet_start',
    `${node.name}_packet_start`,
    {},
    {
      ...wiring.clockPorts(node.clock),
      i_taken: { reads: taken },
      i_eop: { reads: wiring.lane(input, 'eop') },
      o_sop: { drives: sop },
    },
  );
  return sop;
}

export const sink: Primitive<NodeOf<'sink'>> = {
  variants: {},
  latency: () => 0,
  state: (node) => (tracksPackets(node) ? 'reset' : 'none'),
  depths: (node) => ({
    through: selectsAddress(node) || node.closedBy ? 0.5 : 0,
    readyThrough: node.closedBy ? 0.5 : 0,
    ...(tracksPackets(node) ? { capture: 0.5, readyCapture: 0.5 } : {}),
  }),
  area: (node) => ({
    luts:
      (selectsAddress(node) ? addressWidth(node.endpoint.stream) : 0) +
      Number(tracksPackets(node)) +
      (node.closedBy ? 2 : 0),
    ffs: Number(tracksPackets(node)),
    lutram: 0,
  }),

  emit(node, wiring) {
    const { around, rtl } = wiring;
    const { endpoint } = node;
    const { stream } = endpoint;
    const input = inputOf(node);
    const arrived = new Map(
      node.carried.map(({ signal, segments }) => [
        signal,
        joined(segments.map((segment) => wiring.lane(input, segment))),
      ]),
    );
    let [valid, ready] = [wiring.valid(input), readSignal(around, endpoint, stream.ready)];
    if (node.closedBy) {
      rtl.comment(`Offers ${endpoint.name} nothing while its module is in reset.`);
      [valid, ready] = closedDuring(around.fed(node.closedBy), node.name, [valid, ready], wiring);
    }
    if (stream.ready) wiring.offerReady(input, ready);
    driveSignal(around, endpoint, stream.valid, valid);
    driveSignal(around, endpoint, stream.eop, wiring.lane(input, 'eop'));
    driveSignal(around, endpoint, stream.sop, tracksPackets(node) ? startOfPacket(node, ready, wiring) : ONE);
    for (const [tag, signal] of stream.data) {
      driveSignal(
        around,
        endpoint,
        signal,
        arrived.get(signal) ?? constant(signal.width, defaultsToOnes(tag) ? allOnes(signal.width) : 0n),
      );
    }
    if (stream.address && stream.address.width > 0) {
      driveSignal(
        around,
        endpoint,
        stream.address,
        addressAt(node, arrived.get(stream.address) ?? constant(stream.address.width, 0n), wiring),
      );
    }
  },
};

/** An interface without a link: a source's beats are dropped, and a sink sees none. */
export function tieOff(around: Surroundings, endpoint: Endpoint): void {
  const { ready, valid, eop, sop, address, data } = endpoint.stream;
  if (endpoint.role === 'source') return driveSignal(around, endpoint, ready, ONE);
  for (const signal of [valid, eop, sop, address, ...data.values()])
    driveSignal(around, endpoint, signal, resized(ZERO, signal?.width ?? 0));
}
