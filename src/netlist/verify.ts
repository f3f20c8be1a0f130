import { type Channel, type Netlist, type Node } from './netlist.js';
import { flowsOn, inputOf } from './queries.js';
import { splitMasks } from './tables.js';

/** What the passes so far have made true, beyond the shape that always holds. */
export type Property = 'coded' | 'carried' | 'clocked' | 'handshaken' | 'staged';

function shapeFaults(netlist: Netlist): string[] {
  const faults: string[] = [];
  const listed = new Set(netlist.channels);
  for (const node of netlist.nodes) {
    const fits = (count: number, none: Node['kind'], many: Node['kind']): boolean =>
      node.kind === none ? count === 0 : node.kind === many ? count > 0 : count === 1;
    if (!fits(node.inputs.length, 'source', 'merge') || !fits(node.outputs.length, 'sink', 'split'))
      faults.push(`${node.name} has the wrong number of channels`);
    if (
      node.inputs.some((channel) => channel.to !== node || !listed.has(channel)) ||
      node.outputs.some((channel) => channel.from !== node || !listed.has(channel))
    ) {
      faults.push(`${node.name} disagrees with its channels`);
    }
  }
  const uses = new Map<Channel, number>();
  for (const [route, path] of netlist.paths) {
    const [start, end] = [path[0]?.from, path.at(-1)?.to];
    const joins =
      start?.kind === 'source' &&
      start.endpoint === route.source &&
      end?.kind === 'sink' &&
      end.endpoint === route.sink;
    if (!joins || path.some((channel, at) => at > 0 && path[at - 1]?.to !== channel.from))
      faults.push(`the route from ${route.source.name} to ${route.sink.name} is broken`);
    for (const channel of path) uses.set(channel, (uses.get(channel) ?? 0) + 1);
  }
  const miscounted = netlist.channels.filter((channel) => uses.get(channel) !== channel.routes.length);
  return [
    ...faults,
    ...miscounted.map((channel) => `the channel from ${channel.from.name} lists the wrong routes`),
  ];
}

function steersApart(split: Node): boolean {
  const masks = new Map<bigint, bigint>();
  const { code } = inputOf(split);
  return [...splitMasks(split)].every(([transmission, mask]) =>
    (code?.values.get(transmission) ?? [0n]).every(
      (value) => (masks.get(value) ?? masks.set(value, mask).get(value)) === mask,
    ),
  );
}

/** A wide address lists no values until it has been converted. */
function leadsToConverter({ to }: Channel): boolean {
  return (
    to.kind === 'converter' ||
    (!['split', 'merge', 'sink'].includes(to.kind) && to.outputs.every(leadsToConverter))
  );
}

const CHANNEL_RULES: Record<Property, [holds: (channel: Channel) => boolean, fault: string]> = {
  coded: [
    (channel) => {
      const { code, to } = channel;
      const complete =
        !code ||
        leadsToConverter(channel) ||
        [...flowsOn(channel).keys()].every((flow) => code.values.has(flow));
      return complete && (to.kind !== 'split' || steersApart(to));
    },
    'cannot tell its transmissions apart',
  ],
  carried: [
    ({ from, segments, hasEop }) =>
      from.kind === 'source' ||
      (segments.every((segment) => from.inputs.some((input) => input.segments.includes(segment))) &&
        (!hasEop || from.inputs.some((input) => input.hasEop))),
    'carries a signal that nothing drives',
  ],
  clocked: [
    ({ from, to }) =>
      from.clock !== null && from.clock === (to.kind === 'crosser' ? to.inputClock : to.clock),
    'crosses clocks without a crosser',
  ],
  handshaken: [({ hasReady, hasValid }) => hasValid || !hasReady, 'has ready without valid'],
  staged: [({ stages }) => stages === null, 'has stages that were not built'],
};

/** Describes each broken invariant. */
export function netlistFaults(netlist: Netlist, properties: Iterable<Property>): string[] {
  const broken = [...properties].flatMap((property) => {
    const [holds, fault] = CHANNEL_RULES[property];
    return netlist.channels
      .filter((channel) => !holds(channel))
      .map(({ from, to }) => `the channel from ${from.name} to ${to.name} ${fault}`);
  });
  return [...shapeFaults(netlist), ...broken];
}
