import { describeLink, type Endpoint, type Link } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import type { Span } from '../diagnostics/source.js';
import { append, memoized, must, sum } from '../support/collections.js';
import { listed } from '../support/text.js';
import type { Channel, Node, Route, Segment } from './netlist.js';

const flowsOfRoutes = memoized((routes: Route[]) => {
  const flows = new Map<Transmission, Link[]>();
  for (const route of routes)
    for (const [transmission, link] of route.transmissions) append(flows, transmission, link);
  return flows;
});

/** The transmissions on a channel, each with those of its links that pass there. */
export function flowsOn(channel: Channel): Map<Transmission, Link[]> {
  return flowsOfRoutes(channel.routes);
}

export function inputOf(node: Node): Channel {
  return must(node.inputs[0], `an input of ${node.name}`);
}

export function outputOf(node: Node): Channel {
  return must(node.outputs[0], `an output of ${node.name}`);
}

export function routesThrough(node: Node): Route[] {
  return (node.outputs.length === 1 ? outputOf(node) : inputOf(node)).routes;
}

export function isArbiter(node: Node): boolean {
  return node.kind === 'merge' && node.mode !== 'exclusive';
}

export function isQueue(node: Node): boolean {
  return node.kind === 'fifo' || node.kind === 'crosser' || node.kind === 'tunnel';
}

export function hasPackets(source: Endpoint): boolean {
  return source.stream.eop !== undefined;
}

/** A part of the payload: all that a channel carries besides `valid` and `ready`. */
export type Lane = Segment | 'eop' | 'route';

export function lanesOf(channel: Channel): Lane[] {
  return [
    ...channel.segments,
    ...(channel.hasEop ? ['eop' as const] : []),
    ...(channel.code ? ['route' as const] : []),
  ];
}

export function laneWidth(channel: Channel, lane: Lane): number {
  return lane === 'eop' ? 1 : lane === 'route' ? (channel.code?.width ?? 0) : lane.width;
}

export function payloadWidth(channel: Channel): number {
  return sum(lanesOf(channel), (lane) => laneWidth(channel, lane));
}

/** A name for what sits on a channel, after the ends that are its own. */
export function channelName({ from, to }: Channel): string {
  if (to.kind === 'sink') return to.name;
  if (from.outputs.length === 1) return from.name;
  return `${from.name.replace(/_split$/, '')}_to_${to.name.replace(/_merge$/, '')}`;
}

export function describeLinks(links: Link[], most = 4): string {
  const shown = links.slice(0, most).map(describeLink);
  return listed([...shown, ...links.slice(most).map(() => '')], most);
}

export function describeRoutes(routes: Route[], most = 4): string {
  return describeLinks(
    routes.flatMap((route) => route.links),
    most,
  );
}

export function spanOf(route: Route): Span {
  return must(route.links[0]).span;
}
