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

const portsIn = (...counts: number[]) =>
  fc.tuple(listOf(port, 3, 3), oneOf(...counts)).map(([ports, count]) => ports.slice(0, count));

const setting = sometimes(
  15,
  oneOf('fifo = 2', 'min_registers = 1', 'min_registers = 2', 'priority = 1', 'share = 2', 'via = noc'),
);

export const sketch = fc.record({
  modules: listOf(
    fc.record({ inputs: portsIn(0, 1, 1, 1, 2), outputs: portsIn(0, 1, 1, 1, 2), scope: pick, clock: pick }),
    2,
    5,
  ),
  inputs: portsIn(1, 2, 2, 3),
  outputs: portsIn(1, 1, 2, 3),
  subsystems: sometimes(
    45,
    listOf(
      fc.record({ parent: pick, entersBySource: chance(50), leavesBySource: chance(50), clock: pick }),
      1,
      2,
    ),
  ),
  transmissions: listOf(
    fc.record({ source: pick, sink: pick, copies: sometimes(10, listOf(pick, 1, 2)), setting }),
    12,
    30,
  ),
  /** Without link settings and important sources, which keep links from sharing channels. */
  plain: chance(70),
  /** Modules send only to those after them. In a loop, hardly any links may share a channel. */
  acyclic: chance(80),
  clocks: oneOf(1, 1, 1, 1, 1, 2, 3),
  packets: chance(60),
  multicastPackets: chance(40),
  width: oneOf(16, 64, 128),
  exclusive: sometimes(30, oneOf(' with drained', ' with drained', '')),
  option: sometimes(25, oneOf('max_logic_depth = 2', 'max_logic_depth = 3', 'goal = throughput')),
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
  for (const [at, subsystem] of (drawn.subsystems ?? []).entries())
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
        important: one.important && !drawn.plain,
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
  const senders = modules.flatMap(({ outputs }) => outputs);
  const inputs = portsOf(drawn.inputs, null, 's', scopes[0]);
  const outputs = portsOf(drawn.outputs, null, 'k', scopes[0]);

  const transmissions: Transmission[] = [];
  for (const { source: from, sink, copies, setting } of drawn.transmissions) {
    const source = picked([...inputs, ...senders], from);
    const picks = [sink, ...((drawn.multicastPackets || !source.packets ? copies : null) ?? [])];
    const later = modules.slice(
      drawn.acyclic ? modules.findIndex((module) => module.outputs.includes(source)) + 1 : 0,
    );
    const sinks = unique(
      picks.map((to) => picked([...outputs, ...later.flatMap((module) => module.inputs)], to)),
    );
    const address = transmissions.filter((other) => other.source === source).length;
    transmissions.push({ source, address, sinks, setting: drawn.plain ? null : setting });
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
