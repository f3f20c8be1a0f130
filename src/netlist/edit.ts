import type { ClockNet, Endpoint } from '../design/system.js';
import { flatName } from '../design/verilog-names.js';
import { must } from '../support/collections.js';
import type { Channel, Netlist, Node, NodeDetails } from './netlist.js';

export function addEndpoint(netlist: Netlist, endpoint: Endpoint): Node {
  const details: NodeDetails =
    endpoint.role === 'source'
      ? { kind: 'source', endpoint, carried: [], startsEarly: false }
      : { kind: 'sink', endpoint, carried: [], closedBy: null };
  return netlist.add(flatName(endpoint.name), details, endpoint.clock);
}

export function addJunction(netlist: Netlist, kind: 'merge' | 'split', name: string): Node {
  return netlist.add(
    name,
    kind === 'split' ? { kind } : { kind, mode: 'combinational', encoded: false, shares: null, family: name },
  );
}

/** Like `insertNode`, but leaves gaps in the paths for `mendPaths` to fill, which is faster for many nodes. */
export function insertUnrouted(
  netlist: Netlist,
  channel: Channel,
  name: string,
  details: NodeDetails,
  clock: ClockNet | null,
): Channel {
  const node = netlist.add(name, details, clock);
  const after: Channel = { ...channel, from: node, stages: null };
  channel.to.inputs[channel.to.inputs.indexOf(channel)] = after;
  channel.to = node;
  node.inputs.push(channel);
  node.outputs.push(after);
  netlist.channels.push(after);
  return after;
}

export function mendPaths({ paths }: Netlist): void {
  paths.forEach((path, route) => {
    const mended: Channel[] = [];
    path.forEach((first, at) => {
      const end = path[at + 1]?.from;
      let channel: Channel | undefined = first;
      for (; channel; channel = channel.to === end ? undefined : channel.to.outputs[0]) mended.push(channel);
    });
    if (mended.length > path.length) paths.set(route, mended.slice());
  });
}

/** Puts a node at the end of a channel, and returns the new channel behind it, which carries the same. */
export function insertNode(
  netlist: Netlist,
  channel: Channel,
  name: string,
  details: NodeDetails,
  clock: ClockNet | null = null,
): Channel {
  const after = insertUnrouted(netlist, channel, name, details, clock);
  for (const route of channel.routes) {
    const path = netlist.pathOf(route);
    path.splice(path.indexOf(channel) + 1, 0, after);
  }
  return after;
}

/** Hands some of a merge's inputs, or of a split's outputs, to a new node like it, and returns the channel between. */
export function branchOff(netlist: Netlist, parent: Node, channels: Channel[], name: string): Channel {
  const merging = parent.kind === 'merge';
  const [side, end] = merging ? (['inputs', 'to'] as const) : (['outputs', 'from'] as const);
  const child = netlist.add(name, parent, parent.clock);
  const moved = new Set(channels);
  const first = parent[side].indexOf(must(channels[0]));
  const before = parent[side].slice(0, first).filter((channel) => !moved.has(channel));
  const after = parent[side].slice(first).filter((channel) => !moved.has(channel));
  const between = merging ? netlist.connect(child, parent) : netlist.connect(parent, child);
  parent[side] = [...before, between, ...after];
  child[side] = channels;
  for (const channel of channels) {
    channel[end] = child;
    for (const route of channel.routes) {
      const path = netlist.pathOf(route);
      // In a long chain of splits, the channel is near the end of the path.
      path.splice(merging ? path.indexOf(channel) + 1 : path.lastIndexOf(channel), 0, between);
      between.routes.push(route);
    }
  }
  return between;
}
