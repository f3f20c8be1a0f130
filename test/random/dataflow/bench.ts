// Plays a script on a build, with real RTL for its modules, and compares what arrives with what the script sends.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Output } from '../../../src/compiler/compile.js';
import type { Component } from '../../../src/design/system.js';
import type { Stream } from '../../../src/design/component.js';
import { Dice } from '../../../src/sim/dice.js';
import { runSimulator } from '../../../src/sim/simulators.js';
import { append, groupBy, sum, unique } from '../../../src/support/collections.js';
import type { Fault } from '../judge.js';
import type { Beat, Script } from './script.js';

const ACTOR = readFileSync('test/random/dataflow/actor.sv', 'utf8');
/** Cycles of the first clock without a step that count as a hang. */
const PATIENCE = 2000;

interface Port {
  name: string;
  stream: Stream;
}

interface Actor {
  name: string;
  owner: Component;
  inputs: Port[];
  outputs: Port[];
}

const bits = (value: bigint | number | boolean, width: number) =>
  BigInt(value).toString(2).padStart(width, '0');
const widthOf = ({ stream }: Port) => stream.data.get('data').width;
const declared = ({ verilogPorts }: Component, kindOf: (direction: string) => string) =>
  [...verilogPorts.values()].map(
    ({ name, direction, width }) => `${kindOf(direction)} [${width - 1}:0] ${name}`,
  );

function actorsOf({ design }: Output): Actor[] {
  const modules = design.systems.flatMap(({ instances }) =>
    instances.filter(({ component }) => component.kind === 'module'),
  );
  return [{ name: '', component: design.top }, ...modules].flatMap(({ name: module, component: owner }) => {
    const ports = owner.streams.map((stream) => ({
      name: module ? `${module}.${stream.name}` : stream.name,
      stream,
    }));
    const takes = ({ stream }: Port) => (stream.direction === 'input') === Boolean(module);
    return [...groupBy(ports, ({ name, stream }) => (module && !stream.independent ? module : name))].map(
      ([name, own]) => ({
        name,
        owner,
        inputs: own.filter(takes),
        outputs: own.filter((port) => !takes(port)),
      }),
    );
  });
}

class Play {
  readonly actors: Actor[];
  private readonly numbers: Map<Beat, number>;
  private readonly width: number;
  private readonly dice: Dice;

  constructor(
    private readonly build: Output,
    private readonly script: Script,
    seed: number,
  ) {
    this.dice = new Dice(seed);
    this.actors = actorsOf(build).filter((actor) => this.stepsOf(actor).length > 0);
    this.numbers = new Map(
      script
        .flat()
        .flatMap(({ beats }) => beats)
        .map((beat, at) => [beat, at + 1]),
    );
    this.width = widthOf([...this.actors[0].inputs, ...this.actors[0].outputs][0]);
  }

  /** A beat's data is its number, again and again. */
  private dataOf(beat: Beat | undefined) {
    return bits(this.numbers.get(beat) ?? 0, 16).repeat(this.width / 16);
  }

  private stepsOf({ name, inputs, outputs }: Actor) {
    return this.script.flatMap((rounds, phase) =>
      rounds.flatMap(({ beats, passing }) => {
        const wanted = inputs.map((port) => beats.some(({ to }) => to.includes(port.name)));
        const given = outputs.map((port) => beats.find(({ from }) => from === port.name));
        return [...wanted, ...given].some(Boolean)
          ? [{ phase, passing: passing.includes(name), wanted, given }]
          : [];
      }),
    );
  }

  /** Every row has a spare port in its highest bits, so that none is empty. */
  private table(actor: Actor) {
    const row = <T>(items: T[], text: (item?: T) => string) =>
      [undefined, ...items.toReversed()].map(text).join('');
    const lines = this.stepsOf(actor).map(({ phase, passing, wanted, given }) =>
      [
        bits(phase, 8),
        bits(passing, 1),
        row(wanted, (wants) => bits(wants ?? 0, 1)),
        row(given, (beat) => bits(Boolean(beat), 1)),
        row(given, (beat) => bits(beat?.eop ?? 0, 1)),
        row(given, (beat) => bits(beat?.address ?? 0, 5)),
        row(given, (beat) => this.dataOf(beat)),
      ].join('_'),
    );
    return `${lines.join('\n')}\n`;
  }

  private instance(actor: Actor, at: number) {
    const { name, inputs, outputs } = actor;
    const row = (ports: Port[], role: string, absent: string) =>
      ports
        .toReversed()
        .map(({ stream }) => (role === 'data' ? stream.data.get(role) : stream[role])?.port ?? absent);
    const read = (pin: string, ports: Port[], width: number) =>
      `.${pin}({${[`${width}'d0`, ...row(ports, pin.slice(2), "1'b1")].join(', ')}})`;
    const wires = [];
    const driven = (pin: string, ports: Port[], width: number) => {
      const net = `${pin}_${at}`;
      wires.push(`wire [${(ports.length + 1) * width - 1}:0] ${net};`);
      for (const [index, port] of row(ports, pin.slice(2), '').reverse().entries())
        if (port) wires.push(`assign ${port} = ${net}[${index * width}+:${width}];`);
      return `.${pin}(${net})`;
    };
    const isTop = actor.owner === this.build.design.top;
    const pins = [
      `.clk(${[...inputs, ...outputs][0].stream.clock.port}), .rst(${isTop ? '!awake' : 'rst'})`,
      ...[
        read('i_valid', inputs, 1),
        read('i_eop', inputs, 1),
        read('i_data', inputs, this.width),
        read('o_ready', outputs, 1),
      ],
      ...[driven('i_ready', inputs, 1), driven('o_valid', outputs, 1), driven('o_eop', outputs, 1)],
      ...[driven('o_address', outputs, 5), driven('o_data', outputs, this.width)],
    ];
    const sizes = `.STEPS(${this.stepsOf(actor).length}), .INPUTS(${inputs.length + 1}), .OUTPUTS(${outputs.length + 1}), .W(${this.width})`;
    return [
      ...wires,
      `actor #(.NAME("${name}"), .SEED(${this.dice.below(2 ** 30)}), ${sizes}) actor_${at} (${pins.join(', ')});`,
    ];
  }

  private actorsIn(owner: Component) {
    const silent = actorsOf(this.build)
      .filter((actor) => actor.owner === owner && this.stepsOf(actor).length === 0)
      .flatMap(({ inputs, outputs }) => [
        ...inputs.map(({ stream }) => stream.ready),
        ...outputs.map(({ stream }) => stream.valid),
      ]);
    return [
      ...silent.map(({ port }) => `assign ${port} = 0;`),
      ...this.actors.flatMap((actor, at) => (actor.owner === owner ? this.instance(actor, at) : [])),
    ].join('\n');
  }

  files(): [string, string][] {
    const { top } = this.build.design;
    const modules = unique(actorsOf(this.build).map(({ owner }) => owner)).filter((owner) => owner !== top);
    const steps = this.actors.flatMap((actor) => this.stepsOf(actor));
    const ends = this.script.map(
      (_, phase) => `played >= ${steps.filter((step) => step.phase <= phase).length}`,
    );
    const bench = `
      module bench;
        ${declared(top, () => 'wire').join(';\n')};
        logic awake = 0, resetting = 1;
        int played = 0, idle = 0;
        wire [7:0] phase = ${ends.map((end) => `8'(${end})`).join(' + ')};
        event stopped;
        task automatic count_step;
          played++;
          idle = 0;
        endtask
        ${top.clocks.map(({ port }) => `logic ${port}_q = 0; assign ${port} = ${port}_q; always #${2 * (3 + this.dice.below(6))} ${port}_q = !${port}_q;`).join('\n')}
        assign rst = resetting;
        initial #101 {awake, resetting} = 2'b10;
        always @(posedge c0) if (++idle > (played == ${steps.length} ? 50 : ${PATIENCE})) begin
          -> stopped;
          #1 $finish;
        end
        ${this.actorsIn(top)}
        ${top.verilogName} top (.*);
      endmodule`;
    const texts = modules.map(
      (module) =>
        `module ${module.verilogName} (${declared(module, (direction) => direction).join(', ')});\n${this.actorsIn(module)}\nendmodule`,
    );
    return [
      ['bench.sv', [ACTOR, ...texts, bench].join('\n')],
      ...this.actors.map((actor): [string, string] => [`${actor.name}.steps`, this.table(actor)]),
    ];
  }

  /** Each sink must get just the beats of each source, in order and in whole packets. */
  faultIn(lines: string[]): Fault | null {
    const fault = (kind: string, text: string) => ({ kind: `simulation ${kind}`, text });
    const tripped = lines.find((line) => line.includes('weft:'));
    if (tripped) return fault('assertion', tripped);
    const stuck = lines.filter((line) => line.startsWith('stuck'));
    const owed = new Map<string, Beat[]>();
    for (const beat of this.numbers.keys()) for (const sink of beat.to) append(owed, sink, beat);
    const unfinished = new Map<string, string>();
    for (const line of lines.filter((one) => one.startsWith('beat'))) {
      const [, actor, input, eop, data] = line.split(' ');
      const { name, stream } = this.actors.find((one) => one.name === actor).inputs[Number(input)];
      const waiting = owed.get(name);
      const beat = waiting.find(
        (one) => BigInt(`0b${this.dataOf(one)}`).toString(16) === data.replace(/^0+/, ''),
      );
      if (!beat || (stream.eop && bits(beat.eop, 1) !== eop))
        return fault('corrupted', `${name} got ${data}, with eop ${eop}`);
      if (waiting.find(({ from }) => from === beat.from) !== beat)
        return fault('order', `${name} got ${data} too early`);
      if ((unfinished.get(name) ?? beat.from) !== beat.from)
        return fault('interleaved', `${name} got ${data} within a packet`);
      unfinished.set(name, beat.eop ? undefined : beat.from);
      waiting.splice(waiting.indexOf(beat), 1);
    }
    const missing = sum(owed.values(), ({ length }) => length);
    return missing > 0 || stuck.length > 0
      ? fault('hang', [`${missing} beats never arrived`, ...stuck].join('\n'))
      : null;
  }
}

export async function play(build: Output, script: Script, seed: number): Promise<Fault | null> {
  const played = new Play(build, script, seed);
  const folder = mkdtempSync(join(tmpdir(), 'weft-dataflow-'));
  try {
    for (const [name, text] of [...build.files, ...played.files()]) writeFileSync(join(folder, name), text);
    const lines: string[] = [];
    await runSimulator('icarus', folder, 'bench', false, (line) => lines.push(line));
    return played.faultIn(lines);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
