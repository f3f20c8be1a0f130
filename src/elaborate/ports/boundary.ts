import {
  type Clock,
  type Conduit,
  opposite,
  type Port,
  type PortBits,
  type Reset,
  type Signal,
  type Stream,
  type StreamSignals,
  type VerilogPort,
  type Wire,
} from '../../design/component.js';
import { type Format, PLAIN } from '../../design/format.js';
import type { MemoryPort } from '../../design/memory.js';
import { flatName } from '../../design/verilog-names.js';
import { refuse } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../diagnostics/source.js';
import { listed, quoted } from '../../support/text.js';
import type { Binding, Declared, Name, Reference, Role, Statement } from '../../syntax/tree.js';
import type { Context, Placed } from '../context.js';
import type { NameTable } from '../name-table.js';
import { bindUse } from '../parameters.js';
import { readTraffic, Settings, TRAFFIC_SETTINGS } from '../settings.js';
import { count } from '../values/evaluate.js';
import { refuseDuplicate, type Scope } from '../values/scope.js';
import { checkFormat, FORMAT_SETTINGS, protocolFormat, readFormat } from './formats.js';
import { isMemoryProtocol, memoryPort } from './memory-ports.js';
import { VerilogPorts } from './verilog-ports.js';

function checkSignal(
  { role, binding, span }: Placed<'signal'>,
  signal: Signal,
  signals: StreamSignals,
): void {
  if (binding.tag && role !== 'data')
    refuse('bad-signal', binding.tag.span, `only \`data\` takes a tag, and this is \`${role}\``);
  if (role !== 'data' && role !== 'address' && signal.width > 1)
    refuse('bad-signal', span, `\`${role}\` is one bit wide`);
  if (signal.low && signal.width > 1)
    refuse('bad-signal', span, `\`low\` inverts one bit, and this signal has ${signal.width}`);
  const tag = binding.tag?.text ?? 'data';
  const first = role === 'data' ? signals.data.get(tag) : signals[role];
  if (first)
    refuseDuplicate(
      role === 'data' ? tag : role,
      span,
      first.span,
      role === 'data' ? 'give each its own tag: `data TAG: [8];`' : undefined,
    );
}

/** Declares the ports of a module or a system. */
export class BoundaryBuilder {
  readonly clocks: Clock[] = [];
  readonly resets: Reset[] = [];
  readonly streams: Stream[] = [];
  readonly memoryPorts: MemoryPort[] = [];
  readonly conduits: Conduit[] = [];
  readonly verilog: VerilogPorts;

  constructor(
    private readonly context: Context,
    private readonly table: Pick<NameTable<Port>, 'guard'> & {
      declare(declared: Declared, scope: Scope, make: (name: string) => Port): void;
    },
    private readonly kind: 'module' | 'system',
  ) {
    this.verilog = new VerilogPorts(kind === 'module');
  }

  private declare(declared: Declared, scope: Scope, make: (name: string) => Port): void {
    this.table.declare(declared, scope, (name) => {
      this.context.countElements(1, declared.name.span);
      return this.list(make(name));
    });
  }

  list<P extends Port>(port: P): P {
    if (port.kind === 'clock') this.clocks.push(port);
    else if (port.kind === 'reset') this.resets.push(port);
    else if (port.kind === 'stream') this.streams.push(port);
    else if (port.kind === 'memory') this.memoryPorts.push(port);
    else this.conduits.push(port);
    return port;
  }

  /** Claims the whole of a port. */
  wholePort(port: string, direction: VerilogPort['direction'], width: number, span: Span): PortBits {
    this.verilog.claim({ port, direction, offset: 0, width, portWidth: width, span });
    return { port, offset: 0, width, span };
  }

  declareClock({ declared, direction, settings, scope }: Placed<'clock'>): void {
    const { span } = declared.name;
    this.declare(declared, scope, (name) => {
      const mhz = new Settings(settings, ['mhz'], 'a clock', scope).ratio(
        'mhz',
        (value) => value > 0 && value < Infinity,
        'above 0',
      );
      const { port } = this.wholePort(flatName(name), direction, 1, span);
      return { kind: 'clock', name, direction, port, mhz: mhz ?? null, span };
    });
  }

  /** A component without a clock port still has interfaces, and they need a clock to be on. */
  implyClock(span: Span): void {
    if (this.clocks.length === 0)
      this.list({ kind: 'clock', name: 'clock', direction: 'input', port: null, mhz: null, span });
  }

  /** Declares all but the clocks, which the others refer to. */
  declareOthers(statements: Placed[], clocks: ClockFinder): void {
    this.context.each(statements, ['reset', 'interface', 'conduit'], (statement) => {
      if (statement.kind === 'reset') this.declareReset(statement, clocks);
      else if (statement.kind === 'interface') this.declareInterface(statement, clocks);
      else this.declareConduit(statement);
    });
  }

  private declareReset(
    { declared, direction, low, clock, scope }: Placed<'reset'>,
    clocks: ClockFinder,
  ): void {
    const { span } = declared.name;
    // A clock that a module makes may stand still in reset, and a copy that is synchronized to it would never end.
    const usual =
      this.kind === 'module' && direction === 'input' && clocks.only?.direction === 'output'
        ? null
        : clocks.only;
    this.declare(declared, scope, (name) => {
      const { port } = this.wholePort(flatName(name), direction, 1, span);
      return {
        kind: 'reset',
        name,
        direction,
        port,
        low,
        clock: clock ? clocks.named(clock, scope) : usual,
        span,
      };
    });
  }

  private clockOf({ clock, declared, scope }: Placed<'interface'>, clocks: ClockFinder): Clock {
    return clock ? clocks.named(clock, scope) : (clocks.only ?? this.refuseNoClock(declared.name));
  }

  private declareInterface(statement: Placed<'interface'>, clocks: ClockFinder): void {
    const { declared, protocol, scope } = statement;
    const definition = protocol && this.context.definitions.get(protocol.name.text);
    if (!definition || !isMemoryProtocol(definition)) return this.declareStream(statement, clocks);
    this.declare(declared, scope, (name) =>
      memoryPort(
        statement,
        protocol,
        definition,
        { name, clock: this.clockOf(statement, clocks) },
        this.wholePort.bind(this),
      ),
    );
  }

  private declareStream(statement: Placed<'interface'>, clocks: ClockFinder): void {
    const { declared, direction, protocol, scope } = statement;
    const { span } = declared.name;
    const { body, ...common } = this.table.guard(declared.name, () => {
      const { format, ...body } = this.bodyOf(statement);
      const settings = new Settings(
        statement.settings,
        ['logic_depth', 'independent', ...TRAFFIC_SETTINGS, ...FORMAT_SETTINGS],
        'an interface',
        scope,
      );
      return {
        body,
        format: readFormat(settings, format),
        clock: this.clockOf(statement, clocks),
        logicDepth: settings.count('logic_depth', 'levels of logic') ?? 0,
        independent: settings.flag('independent'),
        ...readTraffic(settings, { importance: 1, packet: 1 }),
      };
    });
    let unrolled: Placed[] | undefined;
    this.declare(declared, scope, (name) => {
      unrolled ??= this.context.unroll(body.statements, body.scope.inner(), 'an interface');
      const signals = this.signalsOf(statement, unrolled, flatName(name));
      return checkFormat({
        kind: 'stream',
        name,
        direction,
        protocol: protocol?.name.text ?? null,
        ...common,
        ...signals,
        span,
      });
    });
  }

  private refuseNoClock({ text, span }: Name): never {
    const names = this.clocks.map((clock) => quoted(`on ${clock.name}`));
    return refuse(
      'ambiguous-clock',
      span,
      `there are several clocks, and \`${text}\` does not say which it is on`,
      {
        hint: `add ${listed(names, 4, 'or')}`,
      },
    );
  }

  /** The statements that declare an interface's signals: its own, or its protocol's. */
  private bodyOf({ protocol, body, scope }: Placed<'interface'>): {
    statements: Statement[];
    scope: Scope;
    format: Format;
  } {
    if (!protocol) return { statements: body, scope, format: PLAIN };
    const definition = this.context.definition(protocol.name, ['protocol']);
    const bound = bindUse(definition, protocol, scope);
    return {
      statements: definition.body,
      scope: bound.scope,
      format: protocolFormat(definition, bound.values, protocol.name.span),
    };
  }

  private signalsOf(
    { declared, direction, protocol }: Placed<'interface'>,
    statements: Placed[],
    prefix: string,
  ): StreamSignals {
    const signals: StreamSignals = { data: new Map() };
    this.context.each(statements, ['signal'], (statement) => {
      const { role, binding } = statement;
      const tag = binding.tag?.text ?? role;
      const prefixed = protocol !== null || (declared.dimensions.length > 0 && !binding.slice);
      const port = binding.port && !prefixed ? binding.port.text : `${prefix}_${binding.port?.text ?? tag}`;
      const span = protocol ? declared.name.span : statement.span;
      const bits = this.bits(binding, port, role, statement.scope, span);
      const signal = { ...bits, low: binding.low };
      checkSignal(statement, signal, signals);
      this.verilog.claim({ ...bits, direction: role === 'ready' ? opposite(direction) : direction });
      if (role === 'data' && signal.width > 0) signals.data.set(tag, signal);
      if (role === 'address' || (role !== 'data' && signal.width > 0)) signals[role] = signal;
    });
    return signals;
  }

  private bits(
    { width, slice }: Binding,
    port: string,
    role: Role,
    scope: Scope,
    span: Span,
  ): PortBits & { portWidth: number | null } {
    const bits = width
      ? count(width, scope, 'a width', role === 'address' ? 'bits in an address' : 'bits in a signal')
      : 1;
    if (!slice) return { port, offset: 0, width: bits, portWidth: bits, span };
    const offset = count(slice.offset, scope, 'an offset', 'bits in a port');
    const portWidth = slice.portWidth && count(slice.portWidth, scope, 'a width', 'bits in a port');
    return { port, offset, width: bits, portWidth, span };
  }

  private declareConduit({ declared, body, scope }: Placed<'conduit'>): void {
    this.declare(declared, scope, (name) => {
      const wires = new Map<string, Wire>();
      this.context.each(
        this.context.unroll(body, scope.inner(), 'a conduit'),
        ['wire'],
        ({ direction, binding, span, scope: inner }) => {
          const tag =
            (binding.tag ?? binding.port)?.text ?? refuse('bad-signal', span, 'a wire needs a name');
          if (binding.low) refuse('bad-signal', span, "a conduit's wires are never inverted");
          const first = wires.get(tag);
          if (first) refuseDuplicate(tag, span, first.span);
          const prefixed = declared.dimensions.length > 0 && !binding.slice;
          const port =
            binding.port && !prefixed ? binding.port.text : `${flatName(name)}_${binding.port?.text ?? tag}`;
          const bits = this.bits(binding, port, 'data', inner, span);
          this.verilog.claim({ ...bits, direction });
          if (bits.width > 0) wires.set(tag, { ...bits, tag, direction });
        },
      );
      return { kind: 'conduit', name, wires, span: declared.name.span };
    });
  }

  get ports(): Pick<BoundaryBuilder, 'clocks' | 'resets' | 'streams' | 'memoryPorts' | 'conduits'> & {
    verilogPorts: Map<string, VerilogPort>;
  } {
    const { clocks, resets, streams, memoryPorts, conduits } = this;
    return { clocks, resets, streams, memoryPorts, conduits, verilogPorts: this.verilog.ports };
  }
}

/** Resolves an `on` clause. */
export interface ClockFinder {
  only: Clock | null;
  named(reference: Reference, scope: Scope): Clock;
}
