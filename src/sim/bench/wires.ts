// Drives clocks, resets and conduits where they start, and checks that each arrives where the design says.
import type { WireEnd } from '../../design/system.js';
import { sizedLiteral, stringLiteral } from '../../rtl/literals.js';
import { groupBy, must } from '../../support/collections.js';
import { DisjointSets } from '../../support/graph.js';
import type { BenchReset } from '../plan/clocking.js';
import { moduleInstances, type Scope } from '../plan/hierarchy.js';
import type { Plan } from '../plan/plan.js';
import { type Bits, type Owner, type Pins, readBits, wire } from './pins.js';
import { call, clockWire, indented, instantiation, range, resetWire } from './text.js';

function onePin(port: string): Bits {
  return { port, offset: 0, width: 1 };
}

function check({ scope, instance }: Owner, bits: Bits, expected: string): string {
  const name = stringLiteral(`${scope.prefix}${instance ? `${instance.name}.` : ''}${bits.port}`);
  return `if (${readBits({ scope, instance }, bits)} !== ${expected}) ${call('board.fail_wire', name)}`;
}

function owners(plan: Plan): Owner[] {
  return [{ scope: must(plan.scopes[0]), instance: null }, ...moduleInstances(plan)];
}

function clockAndResetChecks(plan: Plan): string[] {
  return owners(plan).flatMap((owner) => {
    const { scope, instance } = owner;
    const clocks = [...(instance?.clocks ?? scope.system.ownClocks)].flatMap(([{ port }, net]) =>
      port ? [check(owner, onePin(port), clockWire(plan.clocking.clock(scope, net)))] : [],
    );
    const resets = [...(instance?.resets ?? scope.system.resetOutputs)].map(([{ port, low }, feed]) =>
      check(owner, onePin(port), `${low ? '!' : ''}${resetWire(plan.clocking.reset(scope, feed))}`),
    );
    return [...clocks, ...resets];
  });
}

function resetLines(reset: BenchReset, pins: Pins): string[] {
  const { origin, original, clock, rank } = reset;
  const active = resetWire(reset);
  const clk = clock ? clockWire(clock) : 'director.poll';
  if (origin) pins.drive(origin, onePin(origin.port.port), wire(active, 1, 0, origin.port.low));
  return [
    `logic ${active};`,
    ...(original
      ? instantiation(
          'weft_bench_reset_copy',
          `${active}_copy`,
          {},
          { clk, original: resetWire(original), active },
        )
      : instantiation('weft_bench_reset', `${active}_driver`, { RANK: rank }, { clk, active })),
  ];
}

function clockLines({ clocking }: Plan, pins: Pins): string[] {
  return clocking.clocks.flatMap((clock) => {
    const { origin, period, offset, name } = clock;
    const clk = clockWire(clock);
    if (origin.port.port) pins.drive(origin, onePin(origin.port.port), wire(clk, 1));
    const ticks = { source_tick: `${clk}_source_tick`, sink_tick: `${clk}_sink_tick` };
    return [
      `logic ${clk}, ${ticks.source_tick}, ${ticks.sink_tick};  // ${name}`,
      ...instantiation(
        'weft_bench_clock',
        `${clk}_driver`,
        { PERIOD: period, OFFSET: offset },
        { clk, ...ticks },
      ),
    ];
  });
}

class Conduits {
  readonly lines: string[] = [];
  readonly checks: string[] = [];
  private patterns = 0;

  constructor(
    private readonly plan: Plan,
    pins: Pins,
  ) {
    for (const owner of owners(plan)) {
      const { conduits } = owner.instance?.component ?? owner.scope.system;
      for (const bits of conduits.flatMap(({ wires }) => [...wires.values()])) {
        if (bits.direction === (owner.instance ? 'output' : 'input'))
          pins.drive(owner, bits, wire(this.pattern(bits.width), bits.width));
      }
    }
    for (const scope of plan.scopes) {
      for (const { driver, loads } of scope.system.wireNets) {
        if (driver !== null) for (const load of loads) this.expect(scope, load, driver);
      }
    }
    this.joinInouts();
  }

  /** A new wire that changes with every check, and unlike any other. */
  private pattern(width: number): string {
    const name = `pattern_${this.patterns++}`;
    const factor = sizedLiteral(64, this.plan.dice.word() | 1n);
    this.lines.push(
      `wire ${range(width)}${name} = ${width}'({${Math.ceil(width / 32)}{32'((polls * ${factor}) >> 32)}});`,
    );
    return name;
  }

  private expect(scope: Scope, { instance, wire: bits }: WireEnd, driver: WireEnd | bigint): void {
    const expected =
      typeof driver === 'bigint'
        ? sizedLiteral(bits.width, driver)
        : readBits({ scope, instance: driver.instance }, driver.wire);
    this.checks.push(check({ scope, instance }, bits, expected));
  }

  /** Drives each net from one end. Verilator cannot drive an `inout` by its hierarchical name. */
  private joinInouts(): void {
    const sets = new DisjointSets<string>();
    const ends = this.plan.scopes.flatMap((scope) =>
      scope.system.wireNets
        .filter(({ driver }) => driver === null)
        .flatMap(({ loads }) => {
          const named = loads.map(({ instance, wire: bits }) => ({
            owner: { scope, instance },
            bits,
            text: readBits({ scope, instance }, bits),
          }));
          sets.join(named.map(({ text }) => text));
          return named;
        }),
    );
    for (const net of groupBy(ends, ({ text }) => sets.find(text)).values()) {
      const { text, bits } = must(net[0]);
      const pattern = this.pattern(bits.width);
      this.lines.push('`ifndef VERILATOR', `assign ${text} = ${pattern};`, '`endif');
      this.checks.push(
        '`ifndef VERILATOR',
        ...net.map((end) => check(end.owner, end.bits, pattern)),
        '`endif',
      );
    }
  }
}

export function wires(plan: Plan, pins: Pins): string[] {
  const conduits = new Conduits(plan, pins);
  // This comes first, as it finds the copies of resets that only modules need.
  const checks = [...clockAndResetChecks(plan), ...conduits.checks];
  return [
    ...clockLines(plan, pins),
    ...plan.clocking.resets.flatMap((reset) => resetLines(reset, pins)),
    '',
    "logic [63:0] polls = 64'd0;",
    ...conduits.lines,
    'always @(negedge director.poll) begin',
    ...indented([
      'if (director.watching_wires) begin',
      ...indented([...checks, 'polls <= polls + 1;']),
      'end',
    ]),
    'end',
  ];
}
