// One system of a random specification, with the modules that it instantiates.
import { append, range } from '../../src/support/collections.js';
import { reachable } from '../../src/support/graph.js';
import { declareFace, type Face } from './faces.js';
import { addressesInUse, promisesOf, promiseText, type Wire, wiresOf, wireText } from './links.js';
import { putOnNetworks } from './networks.js';
import { type FaceSketch, type NetworkSketch, picked, type Sketch, type SystemSketch } from './sketch.js';
import {
  constraintLines,
  contradiction,
  type Passage,
  pathText,
  pipelineText,
  witnessFor,
} from './timing.js';
import { topologyLines } from './topologies.js';

export const HELPER_MODULES = [
  'module pll(RESETS = false) { clock base; output clock fast; if RESETS { output reset unlocked on fast; } }',
  'module pins(N = 1) { conduit c { input rx: i_rx[N]; output tx: o_tx[N]; input mode[3]; inout sda; } }',
];

export interface Written {
  name: string;
  definitions: string[];
  /** Its ports, as an outer system's links see them. */
  ports: Face[];
}

export interface Subsystem extends Written {
  /** The one clock that it is on; null if it has them all. */
  clock: number | null;
}

export class SystemWriter {
  private readonly lines: string[] = [];
  private readonly definitions: string[] = [];
  private readonly modules = new Map<string, string[]>();
  private readonly faces: Face[] = [];
  private readonly ports: Face[] = [];
  private readonly passages: Passage[] = [];

  constructor(
    private readonly name: string,
    private readonly drawn: SystemSketch,
    private readonly whole: Sketch,
    private readonly isTop: boolean,
    private readonly networks: NetworkSketch[],
  ) {}

  private get hasClockModule() {
    return this.isTop && this.whole.clockModule && this.whole.clocks > 1;
  }

  private clockName(clock: number) {
    return this.hasClockModule && clock === this.whole.clocks - 1 ? 'clocks.fast' : `c${clock}`;
  }

  private on(clock: number) {
    return this.whole.clocks > 1 ? ` on ${this.clockName(clock % this.whole.clocks)}` : '';
  }

  private declareClocks() {
    const { clocks, mhz, resets, lowReset } = this.whole;
    const own = range(clocks - Number(this.hasClockModule));
    const low = lowReset && this.isTop ? ' low' : '';
    const declared = mhz && !this.whole.clockModule;
    this.lines.push(...own.map((clock) => `clock c${clock}${declared ? ` with mhz = ${mhz[clock]}` : ''};`));
    if (resets === 'each') this.lines.push(...own.map((clock) => `reset r${clock}${low}${this.on(clock)};`));
    else this.lines.push(`reset r0${low}${resets === 'one' ? '' : this.on(0)};`);
    if (!this.hasClockModule) return;
    this.lines.push(`instance clocks: pll(RESETS = ${resets === 'each'}) on c0;`);
    if (resets === 'each' && own.length > 1) this.lines.push('option reset = r0;');
  }

  private linkClocks(instance: string) {
    if (this.hasClockModule) this.lines.push(`link clocks.fast -> ${instance}.c${this.whole.clocks - 1};`);
  }

  private addFace(drawn: FaceSketch, role: Face['role'], at: number) {
    const { whole } = this;
    const [name, owner] = [
      `${role === 'source' ? 's' : 'k'}${at}`,
      drawn.module === null ? null : `m${drawn.module}`,
    ];
    const clock = drawn.clock % whole.clocks;
    const clockName = whole.clocks === 1 ? null : owner ? `c${clock}` : this.clockName(clock);
    const exported = owner !== null && drawn.exported;
    const { text, faces } = declareFace(
      { ...drawn, exported },
      { name, role, owner, inTop: this.isTop, clock, clockName },
      whole,
    );
    if (owner) append(this.modules, owner, text);
    else this.lines.push(text);
    if (exported) {
      this.lines.push(`export ${owner}.${name} as x${name};`);
      this.ports.push({
        ...faces[0],
        name: `x${name}`,
        family: `x${name}`,
        role: role === 'source' ? 'sink' : 'source',
      });
      return;
    }
    this.faces.push(...faces);
    if (!owner) this.ports.push(...faces);
  }

  private addPaths() {
    const pairs = this.faces.flatMap((from) =>
      this.faces
        .filter(
          (to) =>
            from.owner &&
            from.owner === to.owner &&
            from.role === 'sink' &&
            to.role === 'source' &&
            from.clock === to.clock,
        )
        .map((to) => ({ from, to })),
    );
    for (const { from: first, stage } of pairs.length > 0 ? this.drawn.paths : []) {
      const { from, to } = picked(pairs, first);
      if (this.passages.some((other) => other.from === from && other.to === to)) continue;
      this.passages.push({ from, to, latency: stage.latency });
      append(
        this.modules,
        from.owner,
        pathText(from.name.split('.')[1], to.name.split('.')[1], stage, from.ready && to.ready),
      );
    }
  }

  private addModules() {
    const { clocks } = this.whole;
    for (const [instance, body] of this.modules) {
      // The first has a reset for each clock, the second one of low polarity, and the third none, nor a clock if it can.
      const resets = range(clocks).map(
        (clock) => `reset r${clock}${instance === 'm1' ? ' low' : ''} on c${clock};`,
      );
      const clocking =
        instance === 'm2' && clocks === 1
          ? []
          : [...range(clocks).map((clock) => `clock c${clock};`), ...(instance === 'm2' ? [] : resets)];
      this.definitions.push(
        [
          `module ${this.name}_${instance} {`,
          ...[clocking.join(' '), ...body].map((line) => `  ${line}`),
          '}',
        ].join('\n'),
      );
      this.lines.push(`instance ${instance}: ${this.name}_${instance};`);
      this.linkClocks(instance);
    }
  }

  private addSubsystem({ name, ports, clock }: Subsystem, at: number) {
    const instance = `u${at}`;
    this.lines.push(`instance ${instance}: ${name}${clock === null ? '' : this.on(clock)};`);
    if (clock === null) this.linkClocks(instance);
    for (const port of ports) {
      this.faces.push({
        ...port,
        name: `${instance}.${port.name}`,
        family: `${instance}.${port.family}`,
        role: port.role === 'source' ? 'sink' : 'source',
        owner: instance,
        subsystem: at,
        outermost: false,
        clock: clock === null ? port.clock : clock % this.whole.clocks,
      });
    }
  }

  private addConduits() {
    const on = this.on(0);
    this.lines.push(
      `instance pa: pins(N = 4)${on};`,
      `instance pb: pins(N = 4)${on};`,
      `instance pc: pins(N = 40)${on};`,
    );
    this.lines.push(
      'link pa.c.tx -> pb.c.rx, pa.c.rx;',
      'link pa.c.sda -> pb.c.sda;',
      'tie pa.c.mode = 5;',
      'tie pb.c.mode = 2;',
    );
    this.lines.push(
      ...(this.isTop ? ['export pc.c as pads;'] : ['link pc.c.tx -> pc.c.rx;', 'tie pc.c.mode = 1;']),
    );
  }

  /** Whether a sink may lie on a combinational loop, which then needs a register. */
  private loopsBack(sink: Face, wires: Wire[]) {
    const next = (face: Face) =>
      face.role === 'source'
        ? wires.filter(({ from }) => from === face).map(({ to }) => to)
        : this.faces.filter(
            (other) => other.role === 'source' && other.owner !== null && other.owner === face.owner,
          );
    return (
      next(sink).length > 0 &&
      (this.drawn.topology !== null || reachable(next(sink), next).size > next(sink).length)
    );
  }

  private addLinks() {
    const { drawn, whole } = this;
    const wires = wiresOf(drawn, this.faces, whole);
    const canShare = wires.every(({ from, to }) => from.ready && to.valid);
    const topology = wires.length > 0 && (canShare || whole.careless) ? drawn.topology : null;
    this.lines.push(
      ...putOnNetworks(this.networks, wires, topology !== null, (clock) => this.on(clock), whole),
    );
    const promises = promisesOf(drawn, wires, whole);
    const witness = witnessFor(drawn, promises, wires, (sink) => this.loopsBack(sink, wires), whole);
    const isTimed = !topology || (whole.clocks === 1 && drawn.constraints !== null);
    this.lines.push(
      ...wires.map((wire) => wireText(wire, drawn, isTimed ? witness(wire) : null, whole)),
      ...promises.map(promiseText),
    );
    if (isTimed) this.lines.push(...constraintLines(drawn, wires, this.passages, witness, this.on(0), whole));
    if (whole.contradictory && this.isTop)
      this.lines.push(...contradiction(wires.filter(({ from, to, via }) => from.clock === to.clock && !via)));
    if (topology) this.lines.push(...topologyLines(topology, wires, !isTimed));
    for (const port of this.ports) port.addresses = addressesInUse(port, wires);
  }

  write(subsystems: Subsystem[]): Written {
    const { drawn, name } = this;
    this.declareClocks();
    drawn.sources.forEach((face, at) => this.addFace(face, 'source', at));
    drawn.sinks.forEach((face, at) => this.addFace(face, 'sink', at));
    this.addPaths();
    this.addModules();
    subsystems.forEach((subsystem, at) => this.addSubsystem(subsystem, at));
    this.addLinks();
    if (drawn.conduits) this.addConduits();
    if (drawn.pipeline && this.isTop) {
      const { definitions, lines } = pipelineText(
        drawn.pipeline,
        name,
        this.on(drawn.pipeline.clock),
        this.whole,
      );
      this.definitions.push(...definitions);
      this.lines.push(...lines);
    }
    if (drawn.maxLogicDepth) this.lines.push(`option max_logic_depth = ${drawn.maxLogicDepth};`);
    if (drawn.crossbar) this.lines.push('option topology = crossbar;');
    if (drawn.throughput) this.lines.push('option goal = throughput;');
    const text = [`system ${name} {`, ...this.lines.map((line) => `  ${line}`), '}'].join('\n');
    return { name, definitions: [...this.definitions, text], ports: this.ports };
  }
}
