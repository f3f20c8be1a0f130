// Draws the parts of a dataflow system: its ports, who sends to whom, and where in the hierarchy each module is.
import fc from 'fast-check';
import { unique } from '../../../src/support/collections.js';
import { between, chance, type Drawn, listOf, oneOf, pick, picked, sometimes } from '../sketch.js';

const port = fc.record({
  packets: chance(50),
  independent: chance(15),
  registered: chance(8),
  important: chance(15),
  clock: pick,
});

const setting = sometimes(
  15,
  oneOf('fifo = 2', 'min_registers = 1', 'min_registers = 2', 'priority = 1', 'share = 2', 'via = noc'),
);

export const sketch = fc.record({
  modules: listOf(
    fc.record({ inputs: listOf(port, 0, 2), outputs: listOf(port, 0, 2), scope: pick, clock: pick }),
    1,
    6,
  ),
  inputs: listOf(port, 0, 3),
  outputs: listOf(port, 0, 3),
  subsystems: listOf(
    fc.record({ parent: pick, entersBySource: chance(50), leavesBySource: chance(50), clock: pick }),
    0,
    2,
  ),
  transmissions: listOf(
    fc.record({ source: pick, sink: pick, copies: sometimes(20, listOf(pick, 1, 2)), setting }),
    4,
    20,
  ),
  clocks: oneOf(1, 1, 1, 2, 3),
  packets: chance(60),
  multicastPackets: chance(40),
  width: oneOf(16, 64, 64),
  exclusive: sometimes(30, oneOf(' with drained', ' with drained', '')),
  option: sometimes(40, oneOf('max_logic_depth = 2', 'max_logic_depth = 3', 'goal = throughput')),
  router: oneOf('buf', 'rt', 'bp'),
  target: oneOf('xc7', 'xc7', 'ice40'),
  seed: between(1, 1_000_000),
});

export type Sketch = Drawn<typeof sketch>;

/** The top, or a subsystem. Where links pass its boundary, it has a port for each source, or else for each sink. */
export interface Scope {
  name: string;
  parent: Scope | null;
  entersBySource?: boolean;
  leavesBySource?: boolean;
  clock: number;
}

/** An interface of a module, such as `m0.i1`, or of the top. */
export interface Port extends Drawn<typeof port> {
  name: string;
  scope: Scope;
  /** What runs it: its module's one program, or else one of its own. */
  actor: string;
}

export interface Transmission {
  source: Port;
  address: number;
  sinks: Port[];
  setting: string | null;
}

export interface Plan {
  scopes: Scope[];
  modules: { name: string; scope: Scope; clock: number; inputs: Port[]; outputs: Port[] }[];
  inputs: Port[];
  outputs: Port[];
  transmissions: Transmission[];
}

/** Keeps only the ports that a transmission uses. */
export function planOf(drawn: Sketch): Plan {
  const scopes: Scope[] = [{ name: 'top', parent: null, clock: 0 }];
  for (const [at, subsystem] of drawn.subsystems.entries())
    scopes.push({
      ...subsystem,
      name: `u${at}`,
      parent: picked(scopes, subsystem.parent),
      clock: subsystem.clock % drawn.clocks,
    });

  const portsOf = (list: Drawn<typeof port>[], module: string | null, letter: string, scope: Scope) =>
    list.map((one, at): Port => {
      const name = `${module ? `${module}.` : ''}${letter}${at}`;
      const independent = one.independent && module !== null;
      const actor = independent ? name : (module ?? name);
      return {
        ...one,
        name,
        scope,
        independent,
        actor,
        packets: one.packets && drawn.packets,
        clock: one.clock % drawn.clocks,
      };
    });
  const modules = drawn.modules.map((module, at) => {
    const [name, scope] = [`m${at}`, picked([scopes[0], ...scopes], module.scope)];
    const [inputs, outputs] = [
      portsOf(module.inputs, name, 'i', scope),
      portsOf(module.outputs, name, 'o', scope),
    ];
    return { name, scope, clock: module.clock % drawn.clocks, inputs, outputs };
  });
  const spare = [{ packets: false, independent: false, registered: false, important: false, clock: 0 }];
  const orSpare = (own: Drawn<typeof port>[], others: Port[]) =>
    own.length + others.length > 0 ? own : spare;
  const [senders, receivers] = [
    modules.flatMap(({ outputs }) => outputs),
    modules.flatMap(({ inputs }) => inputs),
  ];
  const inputs = portsOf(orSpare(drawn.inputs, senders), null, 's', scopes[0]);
  const outputs = portsOf(orSpare(drawn.outputs, receivers), null, 'k', scopes[0]);

  const transmissions: Transmission[] = [];
  for (const { source: from, sink, copies, setting } of drawn.transmissions) {
    const source = picked([...inputs, ...senders], from);
    const picks = [sink, ...((drawn.multicastPackets || !source.packets ? copies : null) ?? [])];
    const sinks = unique(picks.map((to) => picked([...outputs, ...receivers], to)));
    const address = transmissions.filter((other) => other.source === source).length;
    transmissions.push({ source, address, sinks, setting });
  }
  const linked = new Set(transmissions.flatMap(({ source, sinks }) => [source, ...sinks]));
  const used = (ports: Port[]) => ports.filter((one) => linked.has(one));
  const kept = modules
    .map((module) => ({ ...module, inputs: used(module.inputs), outputs: used(module.outputs) }))
    .filter((module) => module.inputs.length + module.outputs.length > 0);
  return {
    scopes: scopes.filter(
      (scope) => !scope.parent || kept.some((module) => ancestry(module.scope).includes(scope)),
    ),
    modules: kept,
    inputs: used(inputs),
    outputs: used(outputs),
    transmissions,
  };
}

/** A scope and all that are around it, the top last. */
export function ancestry(scope: Scope): Scope[] {
  return [scope, ...(scope.parent ? ancestry(scope.parent) : [])];
}
