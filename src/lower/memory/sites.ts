// The places where the interconnect meets a memory-mapped interface, and the ways between them.
import type { Signal, Stream } from '../../design/component.js';
import {
  type Access,
  ACCESSES,
  carries,
  type ChannelName,
  type ChannelPorts,
  flowsWithRequests,
  type Mapping,
  type MemoryEndpoint,
  type MemoryPort,
} from '../../design/memory.js';
import type { Component, Endpoint, System } from '../../design/system.js';
import { clog2 } from '../../support/bits.js';
import { getOrCreate, memoized, must } from '../../support/collections.js';
import type { End } from './harness.js';
import type { Widths } from './layout.js';

export interface Site extends Pick<MemoryEndpoint, 'name' | 'role' | 'port' | 'clock'> {
  channels: Map<ChannelName, End>;
  /** A manager that only asks for addresses in its map. */
  staysInMap: boolean;
  /** A manager whose transactions do not wait for each other, or for anything else in the system. */
  independent: boolean;
}

/** A segment, for one direction. */
export interface Way extends Omit<Mapping, 'from' | 'to'> {
  from: Site;
  to: Site;
  access: Access;
}

export const CHANNELS_OF = {
  reads: { request: 'ar', response: 'r' },
  writes: { request: 'aw', response: 'b' },
} as const;

/** A write's request and its data share a stream, so their fields need different names. */
function fieldsOf(channel: ChannelName, ports: ChannelPorts): Map<string, Signal> {
  const fields = new Map<string, Signal>();
  for (const [name, bits] of ports) {
    const signal = { ...bits, low: false };
    if (name === 'lock' && bits.width > 1)
      fields.set('lock', { ...signal, width: 1 }).set('locked', { ...signal, offset: 1, width: 1 });
    else if (name !== 'valid' && name !== 'ready')
      fields.set(channel === 'w' && name === 'user' ? 'wuser' : name, signal);
  }
  return fields;
}

/** The fields of a channel. AXI3's locked accesses become normal ones. */
export function widthsOf({ channels }: MemoryPort, channel: ChannelName): Widths {
  const fields = fieldsOf(channel, must(channels.get(channel)));
  fields.delete('locked');
  return Object.fromEntries([...fields].map(([field, { width }]) => [field, width]));
}

/** As AxSIZE would give the width of the bus. */
export function spanOf({ dataWidth }: MemoryPort): number {
  return clog2(dataWidth / 8);
}

export function hasBursts({ protocol }: MemoryPort): boolean {
  return protocol !== 'axi4_lite';
}

function streamOf(port: MemoryPort, channel: ChannelName, ports: ChannelPorts): Stream {
  const comesIn = flowsWithRequests(channel, 'valid') === (port.direction === 'input');
  return {
    kind: 'stream',
    name: `${port.name}.${channel}`,
    direction: comesIn ? 'input' : 'output',
    clock: port.clock,
    protocol: null,
    logicDepth: port.logicDepth,
    independent: false,
    ofMemory: port,
    importance: 1,
    packet: 1,
    valid: { ...must(ports.get('valid')), low: false },
    ready: { ...must(ports.get('ready')), low: false },
    data: fieldsOf(channel, ports),
    span: port.span,
  };
}

/** Adds a stream to the component for each channel, once. */
const channelStreams = memoized((component: Component): Map<MemoryPort, Map<ChannelName, Stream>> => {
  const streams = new Map<MemoryPort, Map<ChannelName, Stream>>();
  for (const port of component.memoryPorts) {
    for (const [channel, ports] of port.channels) {
      const stream = streamOf(port, channel, ports);
      component.streams.push(stream);
      getOrCreate(streams, port, () => new Map()).set(channel, stream);
    }
  }
  return streams;
});

/** With reads and writes, a manager can make one wait for the other, and so can a subordinate that has a single port. */
const isOneWay = memoized(({ mappings }: System) =>
  ACCESSES.some((access) => mappings.every((mapping) => !carries(mapping, access))),
);

/** Gives each channel of an interface its streaming endpoint. */
export function siteOf(
  system: System,
  { name, role, instance, port, clock }: MemoryEndpoint,
  isTop: boolean,
): Site {
  const owner = instance?.component ?? system;
  const channels = new Map<ChannelName, End>();
  for (const [channel, stream] of must(channelStreams(owner).get(port))) {
    const sends = flowsWithRequests(channel, 'valid') === (role === 'manager');
    const endpoint: Endpoint = {
      name: `${name}.${channel}`,
      role: sends ? 'source' : 'sink',
      instance,
      stream,
      clock,
    };
    (instance?.endpoints ?? system.ownEndpoints).set(stream, endpoint);
    system.endpoints.push(endpoint);
    channels.set(channel, endpoint);
  }
  const isAlone = instance
    ? owner.kind === 'module' &&
      owner.memoryPorts.length === 1 &&
      owner.streams.every(({ ofMemory }) => ofMemory)
    : isTop;
  const independent = port.independent || (isOneWay(system) && isAlone);
  return { name, role, port, clock, channels, staysInMap: false, independent };
}
