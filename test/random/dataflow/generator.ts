// Random systems whose modules join, fork and pause their packets, with the script that they play.
import { append, getOrCreate, groupBy, range, unique } from '../../../src/support/collections.js';
import type { RandomSystem } from '../generator.js';
import {
  ancestry,
  type Plan,
  planOf,
  type Port,
  type Scope,
  sketch,
  type Sketch,
  type Transmission,
} from './plan.js';
import { type Script, scriptOf } from './script.js';

/** The part of one or more links that is within one system. */
interface Leg {
  from: string;
  to: string;
  text: string;
  setting: string | null;
  phases: Set<number>;
}

class Writer {
  private readonly ports = new Map<Scope, string[]>();
  private readonly legs = new Map<Scope, Map<string, Leg>>();

  constructor(
    private readonly drawn: Sketch,
    private readonly plan: Plan,
    script: Script,
  ) {
    for (const transmission of plan.transmissions) {
      const { source, address } = transmission;
      const phases = script.flatMap((rounds, phase) =>
        rounds.some(({ beats }) =>
          beats.some((beat) => beat.from === source.name && beat.address === address),
        )
          ? [phase]
          : [],
      );
      for (const sink of transmission.sinks) this.connect(transmission, sink, phases);
    }
  }

  private declaration(
    direction: string,
    name: string,
    clock: string,
    settings: string[],
    packets: boolean,
    addressed: boolean,
  ) {
    const signals = [
      'valid',
      'ready',
      packets && 'eop',
      addressed && 'address[5]',
      `data[${this.drawn.width}]`,
    ];
    const clause = settings.length > 0 ? ` with ${settings.join(', ')}` : '';
    return `${direction} ${name}${clock}${clause} { ${signals.filter(Boolean).join('; ')}; }`;
  }

  private declare(port: Port, direction: string, isSource: boolean, clock = '') {
    const settings = [
      port.independent && 'independent',
      port.registered && 'registered',
      isSource && !port.important && 'importance = 0',
    ];
    return this.declaration(
      direction,
      port.name.split('.').at(-1),
      clock,
      settings.filter(Boolean),
      port.packets,
      isSource,
    );
  }

  private connect({ source, address, setting }: Transmission, sink: Port, phases: number[]) {
    const [above, below] = [ancestry(source.scope), ancestry(sink.scope)];
    const leaving = above.filter((scope) => !below.includes(scope));
    const entering = below.filter((scope) => !above.includes(scope)).reverse();
    let [from, addressed] = [source.name, true];
    const link = (scope: Scope, to: string, keepsAddress: boolean) => {
      const text = `${from}${addressed ? ` @${address}` : ''} -> ${to}${keepsAddress ? ` @${address}` : ''}`;
      const legs = getOrCreate(this.legs, scope, () => new Map<string, Leg>());
      // All links from one source to one sink must agree.
      const [twin] = [...legs.values()].filter((leg) => leg.from === from && leg.to === to);
      const leg = getOrCreate(legs, text, () => ({
        from,
        to,
        text,
        setting: twin ? twin.setting : setting,
        phases: new Set(),
      }));
      for (const phase of phases) leg.phases.add(phase);
      addressed = keepsAddress;
    };
    for (const scope of [...leaving, ...entering]) {
      const leaves = leaving.includes(scope);
      const bySource = addressed && (leaves ? scope.leavesBySource : scope.entersBySource);
      const name = (bySource ? `from_${source.name}` : `${leaves ? 'out' : 'in'}_${sink.name}`).replace(
        '.',
        '_',
      );
      const settings = leaves || source.important ? [] : ['importance = 0'];
      const packets = bySource ? source.packets : this.drawn.packets;
      if (!this.ports.get(scope)?.some((text) => text.includes(` ${name} `)))
        append(
          this.ports,
          scope,
          this.declaration(
            leaves ? 'output' : 'input',
            name,
            ` on c${scope.clock}`,
            settings,
            packets,
            bySource,
          ),
        );
      link(leaves ? scope : scope.parent, leaves ? name : `${scope.name}.${name}`, bySource);
      from = leaves ? `${scope.name}.${name}` : name;
    }
    link(sink.scope, sink.name, false);
  }

  private links(scope: Scope) {
    const { exclusive, router } = this.drawn;
    const legs = [...(this.legs.get(scope)?.values() ?? [])];
    const lines = legs.map(({ text, setting }, at) => {
      const settings = [setting, text.startsWith('u') && 'importance = 0'].filter(Boolean);
      return `link l${at}: ${text}${settings.length > 0 ? ` with ${settings.join(', ')}` : ''};`;
    });
    const operands = [
      ...groupBy(
        legs.filter(({ phases }) => phases.size === 1),
        ({ phases }) => [...phases][0],
      ).values(),
    ].map((members) => `{${members.map((leg) => `l${legs.indexOf(leg)}`).join(', ')}}`);
    return [
      ...(legs.some(({ setting }) => setting === 'via = noc')
        ? [`network noc: hoplite(router = "${router}") on c0;`]
        : []),
      ...lines,
      ...(exclusive !== null && operands.length > 1 ? [`exclusive ${operands.join(', ')}${exclusive};`] : []),
    ];
  }

  private system(scope: Scope) {
    const { clocks, option } = this.drawn;
    const { scopes, modules, inputs, outputs } = this.plan;
    const own = scope.parent
      ? (this.ports.get(scope) ?? [])
      : [
          ...inputs.map((port) => this.declare(port, 'input', true, ` on c${port.clock}`)),
          ...outputs.map((port) => this.declare(port, 'output', false, ` on c${port.clock}`)),
        ];
    return block(`system ${scope.parent ? `${scope.name}_system` : 'top'}`, [
      ...range(clocks).map((clock) => `clock c${clock};`),
      'reset rst;',
      ...own,
      ...modules
        .filter((module) => module.scope === scope)
        .map(({ name, clock }) => `instance ${name}: ${name}_module on c${clock};`),
      ...scopes
        .filter(({ parent }) => parent === scope)
        .map(({ name }) => `instance ${name}: ${name}_system;`),
      ...this.links(scope),
      ...(option ? [`option ${option};`] : []),
    ]);
  }

  text() {
    const modules = this.plan.modules.map(({ name, inputs, outputs }) =>
      block(`module ${name}_module`, [
        'clock clk;',
        'reset rst;',
        ...inputs.map((port) => this.declare(port, 'input', false)),
        ...outputs.map((port) => this.declare(port, 'output', true)),
      ]),
    );
    return [...modules, ...this.plan.scopes.toReversed().map((scope) => this.system(scope))].join('');
  }
}

function block(heading: string, lines: string[]) {
  return `${heading} {\n${unique(lines)
    .map((line) => `  ${line}\n`)
    .join('')}}\n`;
}

export const randomDataflow = sketch.map((drawn): RandomSystem => {
  const plan = planOf(drawn);
  const script = scriptOf(plan, drawn.seed, drawn.exclusive !== null);
  return {
    text: new Writer(drawn, plan, script).text(),
    target: drawn.target,
    traffic: { seed: drawn.seed },
    contradictory: false,
    script,
  };
});
