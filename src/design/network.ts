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
