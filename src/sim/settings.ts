export const PATTERNS = ['uniform', 'permutation', 'hotspot', 'bursts'] as const;
export type Pattern = (typeof PATTERNS)[number];

/** The traffic that is measured. The phases around it, which check the guarantees, depend on the seed alone. */
export interface Traffic {
  pattern: Pattern;
  /** Beats that each source tries to offer in a cycle, above 0 and up to 1. */
  load: number;
  /** Beats in a packet, both ends included. A source without `eop` sends single beats. */
  packet: { shortest: number; longest: number };
  /** The chance that a sink is not ready in a cycle, from 0 to below 1. */
  stall: number;
  /** Of the slowest clock. */
  cycles: number;
  seed: number;
  /** Also send packets whose address selects no link, which must be dropped. */
  unknownAddresses: boolean;
}

export const DEFAULT_TRAFFIC: Traffic = {
  pattern: 'uniform',
  load: 1,
  packet: { shortest: 1, longest: 4 },
  stall: 0,
  cycles: 2000,
  seed: 1,
  unknownAddresses: false,
};

export const SIMULATORS = ['icarus', 'verilator'] as const;
export type Simulator = (typeof SIMULATORS)[number];
