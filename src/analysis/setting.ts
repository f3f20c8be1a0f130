import type { Component, Endpoint, Goal, System } from '../design/system.js';
import type { Target } from '../target/target.js';
import type { Profile } from './profile.js';

/** What can be turned off, to see what it buys. */
export const OPTIMIZATIONS = {
  'topology-search': 'keep the crossbar, and share no merges',
  'exclusive-merges': 'give every merge an arbiter, unless a source cannot stall',
  'registered-grants': 'arbitrate in the same cycle, in every merge',
  trees: 'keep wide merges and splits flat',
  'address-encoding': 'number the transmissions afresh at every merge',
  'wire-sharing': 'give each tag its own wires on a shared channel',
  'clock-placement': 'leave each primitive on the clock of its first source',
  'forward-buffers': 'use elastic buffers wherever a channel can stall',
  'shared-chains': 'give each output of a split its own registers',
  'memory-delays': 'build long delays from flip-flops',
} as const;

export type Optimization = keyof typeof OPTIMIZATIONS;

/** All that is fixed while one system is compiled. */
export interface Setting {
  system: System;
  isTop: boolean;
  /** Whether a parent gives it another reset than its own interconnect has, which can so end later. */
  isResetApart: boolean;
  /** Whether any module of the design makes packets of single beats. */
  hasFramers: boolean;
  target: Target;
  maxLogicDepth: number;
  goal: Goal;
  /** False for a source without `ready`, and for a port that its beats pass before anything can store them. */
  isPatient(source: Endpoint): boolean;
  uses(optimization: Optimization): boolean;
  profileOf(component: Component): Profile;
}
