import type { Span } from '../diagnostics/source.js';
import type { Fraction } from '../syntax/tree.js';
import type { ClockNet, Endpoint } from './system.js';

export const ROUTER_KINDS = ['hoplite', 'rt', 'rt*', 'buf', 'buf-ws', 'bp', 'hybrid', 'q', 'q*'] as const;
export type RouterKind = (typeof ROUTER_KINDS)[number];

export interface Network {
  name: string;
  router: RouterKind;
  /** Null where the compiler chooses. */
  columns: number | null;
  rows: number | null;
  /** The data bits of a flit; null for as many as the widest beat needs. */
  width: number | null;
  /** Whether the compiler may regulate a link at more than its `rate`. */
  tunesRates: boolean;
  seed: number;
  clock: ClockNet;
  places: Map<Endpoint, { column: number; row: number; span: Span }>;
  span: Span;
}

/** How a link uses a network. */
export interface Via {
  network: Network;
  /** Beats a cycle; null where the compiler chooses. */
  rate: Fraction | null;
  burst: number;
  deadline: number | null;
}

/** Whether the analysis bounds the latency: a plain Hoplite or a Hoplite-Q can deflect a flit for ever. */
export function hasBounds(router: RouterKind): boolean {
  return router !== 'hoplite' && router !== 'q' && router !== 'q*';
}

export function neverDeflects(router: RouterKind): boolean {
  return router === 'buf' || router === 'buf-ws' || router === 'bp' || router === 'hybrid';
}

/** The router of an interface, as far as the specification fixes it: its own place, else that of its instance. */
export function fixedPlace(
  { places }: Network,
  endpoint: Endpoint,
): { column: number; row: number } | undefined {
  const siblings = [endpoint, ...(endpoint.instance?.endpoints.values() ?? [])];
  return siblings.map((sibling) => places.get(sibling)).find((place) => place !== undefined);
}

/** Stands for all the interfaces that must be at one router. */
export function clientOf(network: Network, endpoint: Endpoint): string | object {
  const place = fixedPlace(network, endpoint);
  return place ? `${place.column} ${place.row}` : (endpoint.instance ?? endpoint);
}
