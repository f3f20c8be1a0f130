import type { Clock, Port } from '../../design/component.js';
import type { Component, Instance, System } from '../../design/system.js';
import { instanceName } from '../../design/verilog-names.js';
import { refuse } from '../../diagnostics/diagnostic.js';
import { must, sum } from '../../support/collections.js';
import type { Reference } from '../../syntax/tree.js';
import type { Context, Definition, Placed } from '../context.js';
import type { NameTable } from '../name-table.js';
import { BoundaryBuilder } from '../ports/boundary.js';
import { checkVerilogName } from '../ports/verilog-ports.js';
import type { Scope } from '../values/scope.js';
import { isPending, type Value } from '../values/value.js';
import { checkLinks } from './check-links.js';
import { Clocks } from './clocks.js';
import { Connections } from './connections.js';
import { Alignments, exclusionOf, latencySumOf, syncOf } from './constraints.js';
import { markDemultiplexing } from './demultiplexing.js';
import { declareExport, withdrawPromises } from './exports.js';
import { Members, type Pin } from './members.js';
import { readOptions } from './options.js';
import { settleSymbolOrder } from './symbol-order.js';
import { drawnChannels } from './topology.js';

export interface Elaborated {
  component: Component;
  ports: NameTable<Port>;
}

export type Instantiate = (statement: Placed<'instance'>) => Elaborated & { values: Map<string, Value> };

/** Elaborates one system. Statements can come in any order, so it takes them kind by kind. */
export class SystemBuilder {
  private readonly members: Members;
  private readonly boundary: BoundaryBuilder;
  private readonly clocks: Clocks;
  private readonly connections: Connections;
  private readonly instances: Instance[] = [];
  private readonly parameterValues = new Map<Instance, Map<string, Value>>();
  private readonly clockClauses: [Instance, Reference, Scope][] = [];

  constructor(
    private readonly definition: Definition,
    private readonly context: Context,
    private readonly instantiate: Instantiate,
  ) {
    this.members = new Members(definition.name.text);
    this.boundary = new BoundaryBuilder(context, this.members.table, 'system');
    this.clocks = new Clocks(this.boundary, context.diagnostics);
    this.connections = new Connections(this.members, this.clocks, context.diagnostics);
  }

  build(scope: Scope): Elaborated & { component: System } {
    const { context, boundary, connections } = this;
    const { conduits, networks, links, resets, maps, ownEndpoints } = connections;
    const { diagnostics } = context;
    const failuresBefore = diagnostics.failures;
    const complete = (): boolean => diagnostics.failures === failuresBefore;
    const all = context.unroll(this.definition.body, scope, 'a system');

    context.each(all, ['clock'], (statement) => boundary.declareClock(statement));
    context.each(all, ['instance'], (statement) => this.declareInstances(statement));
    const statements = this.connectClocks(all);
    const only = this.clocks.only();
    boundary.declareOthers(statements, {
      only,
      named: (reference, within) =>
        this.clocks.asOwn(this.clocks.netOf(this.members.pinOf('clock', reference, within))),
    });
    context.each(statements, ['network'], (statement) =>
      networks.declare(statement, (reference, within) =>
        reference
          ? this.clocks.netOf(this.members.pinOf('clock', reference, within))
          : must(this.clocks.nets[0]),
      ),
    );
    const exported = this.connectOthers(statements);
    for (const port of exported) resets.exported.add(port);
    networks.readPlaces((reference, within) => connections.placed(reference, within), context);
    networks.settleClocks(links.all);

    const { reset, ...options } = readOptions(
      statements,
      resets.nets.filter((net) => !net.instance).map((net) => net.name),
      context,
    );
    const { text: name, span } = this.definition.name;
    const system: System = {
      kind: 'system',
      name,
      verilogName: name,
      ...boundary.ports,
      span,
      instances: this.instances,
      clockNets: this.clocks.nets,
      ownClocks: this.clocks.own,
      resetNets: resets.nets,
      resetOutputs: resets.outputs,
      interconnectResets: complete() ? resets.finish(this.instances, boundary.resets, reset) : new Map(),
      endpoints: [ownEndpoints, ...this.instances.map((instance) => instance.endpoints)].flatMap(
        (endpoints) => [...endpoints.values()],
      ),
      ownEndpoints: ownEndpoints,
      links: links.all,
      memoryEndpoints: maps.endpoints,
      mappings: maps.all,
      wireNets: conduits.finish(boundary.conduits, this.instances, complete(), diagnostics),
      exclusions: [],
      constraints: [],
      networks: networks.all,
      channels: drawnChannels(statements, this.members, (...args) => connections.endpoints(...args), context),
      options,
    };
    const linksComplete = complete();
    settleSymbolOrder(system, diagnostics);
    checkLinks(system, linksComplete, diagnostics);
    withdrawPromises(exported, system);
    markDemultiplexing(system);
    maps.check(linksComplete);
    this.checkInstanceNames();
    this.constrain(system, statements, linksComplete);
    return { component: system, ports: this.members.table.only((member) => member.kind !== 'instance') };
  }

  private declareInstances(statement: Placed<'instance'>): void {
    const { declared, scope } = statement;
    const { span } = declared.name;
    let elaborated: ReturnType<Instantiate> | undefined;
    this.members.table.declare(declared, scope, (name) => {
      const { component, ports, values } = (elaborated ??= this.instantiate(statement));
      this.context.countElements(1 + component.streams.length + component.memoryPorts.length, span);
      const characters = sum(values.values(), (value) => (typeof value === 'string' ? value.length : 0));
      this.context.spending.add('characters in all parameters', characters, span);
      const instance: Instance = {
        name,
        verilogName: instanceName(name, this.definition.name.text),
        component,
        parameters: new Map(),
        clocks: new Map(),
        resets: new Map(),
        endpoints: new Map(),
        span,
      };
      this.instances.push(instance);
      if (component.kind === 'module') this.parameterValues.set(instance, values);
      for (const clock of component.clocks) this.clocks.addDriver(instance, clock);
      if (statement.clock) this.clockClauses.push([instance, statement.clock, scope]);
      return { kind: 'instance', instance, ports };
    });
  }

  /** Settles every clock, since the other ports refer to them, and returns the statements that are left. */
  private connectClocks(statements: Placed[]): Placed[] {
    const { context, clocks, members, boundary } = this;
    const aboutClocks = new Set(
      statements.filter((statement) => {
        const reference =
          statement.kind === 'link'
            ? statement.source.reference
            : statement.kind === 'export'
              ? statement.target
              : null;
        return reference && members.peekKind(reference) === 'clock';
      }),
    );
    const exported = this.declareExports([...aboutClocks]);
    boundary.implyClock(this.definition.name.span);
    for (const clock of boundary.clocks) clocks.addDriver(null, clock);
    this.linkExports(exported);
    context.each(statements, ['link'], (statement) => {
      if (aboutClocks.has(statement) || members.peekKind(statement.source.reference) === 'clock') {
        aboutClocks.add(statement);
        this.connections.link(statement);
      }
    });
    for (const [instance, reference, scope] of this.clockClauses) {
      context.diagnostics.attempt(() => {
        const [port, other] = instance.component.clocks.filter((clock) => clock.direction === 'input');
        if (!port || other) {
          refuse(
            'ambiguous-clock',
            reference.span,
            `\`on\` needs an instance with one clock input, and \`${instance.component.name}\` has ${port ? 'several' : 'none'}`,
            {
              hint: `link each: \`link CLOCK -> ${instance.name}.PORT;\``,
            },
          );
        }
        const to: Pin<Clock> = {
          name: `${instance.name}.${port.name}`,
          instance,
          port,
          wire: null,
          expanded: [],
        };
        clocks.link(members.pinOf('clock', reference, scope), to, reference.span);
      });
    }
    clocks.finish(this.instances);
    return statements.filter((statement) => !aboutClocks.has(statement));
  }

  /** Returns the ports that `export` has made. */
  private connectOthers(statements: Placed[]): Port[] {
    const { context, connections } = this;
    const exported = this.declareExports(statements);
    for (const instance of [null, ...this.instances])
      context.diagnostics.attempt(() => connections.addPorts(instance, instance?.component ?? this.boundary));
    this.linkExports(exported);
    context.each(statements, ['map'], (statement) => connections.maps.addStatement(statement, this.members));
    context.each(statements, ['link', 'tie'], (statement) => {
      if (statement.kind === 'tie') connections.tie(statement);
      else if (statement.name)
        connections.links.table.guard(statement.name.name, () => connections.link(statement));
      else connections.link(statement);
    });
    return exported.map(({ outer }) => outer.port);
  }

  private declareExports(statements: Placed[]): { inner: Pin; outer: Pin }[] {
    const pairs: { inner: Pin; outer: Pin }[] = [];
    this.context.each(statements, ['export'], (statement) => {
      for (const pair of declareExport(statement, this.members, this.boundary, this.clocks)) pairs.push(pair);
    });
    return pairs;
  }

  private linkExports(pairs: { inner: Pin; outer: Pin }[]): void {
    for (const { inner, outer } of pairs) {
      const inwards = outer.port.kind !== 'conduit' && outer.port.direction === 'input';
      this.context.diagnostics.attempt(() =>
        this.connections.join(inwards ? outer : inner, inwards ? inner : outer, outer.port.span),
      );
    }
  }

  /** `linksComplete` is false if a link was refused; a chain may then be broken through no fault of its own. */
  private constrain(system: System, statements: Placed[], linksComplete: boolean): void {
    const { context, connections } = this;
    const { table } = connections.links;
    context.each(statements, ['exclusive'], (statement) =>
      system.exclusions.push(exclusionOf(statement, table)),
    );
    const alignments = new Alignments(system);
    context.each(statements, ['sync', 'align'], (statement) => {
      if (statement.kind === 'sync') return void system.constraints.push(syncOf(statement, system, table));
      const { scope, span } = statement;
      const origin = connections.endpointOf(this.members.pinOf('stream', statement.origin, scope));
      const sinks = statement.sinks.flatMap((reference) => connections.endpoints(reference, scope, 'sink'));
      if (linksComplete) system.constraints.push(alignments.of(origin, sinks, span));
    });
    for (const [instance, values] of this.parameterValues) {
      context.diagnostics.attempt(() => {
        for (const [name, value] of values) {
          instance.parameters.set(
            name,
            isPending(value) ? latencySumOf(value, must(value.terms[0]).span, system, table) : value,
          );
        }
      });
    }
  }

  private checkInstanceNames(): void {
    const taken = new Set(this.boundary.verilog.ports.keys());
    for (const { name, verilogName, span } of this.instances) {
      this.context.diagnostics.attempt(() => {
        checkVerilogName(verilogName, 'an instance', span);
        if (taken.has(verilogName)) {
          refuse(
            'illegal-name',
            span,
            `\`${name}\` becomes \`${verilogName}\` in SystemVerilog, as a port or another instance does`,
            { hint: 'rename one of them' },
          );
        }
        taken.add(verilogName);
      });
    }
  }
}
