import type { Channel, Netlist, Node } from './netlist.js';
import { describeRoutes } from './queries.js';

function nodeLine(node: Node): string {
  const settings = Object.entries(node).flatMap(([key, value]) =>
    !['kind', 'name', 'family'].includes(key) &&
    (value === true || typeof value === 'string' || typeof value === 'number')
      ? [`${key}=${value}`]
      : [],
  );
  return [`  ${node.kind} ${node.name}`, ...(node.clock ? [`on ${node.clock.name}`] : []), ...settings].join(
    ' ',
  );
}

function channelLine(channel: Channel): string {
  const { from, to, code, segments, stages } = channel;
  const signals = [
    ...(channel.hasValid ? ['valid'] : []),
    ...(channel.hasReady ? ['ready'] : []),
    ...(channel.hasEop ? ['eop'] : []),
    ...(code ? [`route[${code.width}]`] : []),
    ...segments.map(({ name, width }) => `${name}[${width}]`),
  ];
  const staged = stages
    ? ` stages(shared=${stages.shared} elastic=${stages.elastic} forward=${stages.forward})`
    : '';
  return `  channel ${from.name} -> ${to.name} {${signals.join(' ')}}${staged}  // ${describeRoutes(channel.routes)}`;
}

export function dumpNetlist(netlist: Netlist): string[] {
  return [...netlist.nodes.map(nodeLine), ...netlist.channels.map(channelLine)];
}
