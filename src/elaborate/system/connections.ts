import type { Boundary, Stream } from '../../design/component.js';
import type { Endpoint, Instance } from '../../design/system.js';
import { Diagnostics, Refusal, refuse } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../diagnostics/source.js';
import type { Reference } from '../../syntax/tree.js';
import type { Placed } from '../context.js';
import { integer } from '../values/evaluate.js';
import type { Scope } from '../values/scope.js';
import { Clocks } from './clocks.js';
import { Conduits } from './conduits.js';
import { Links } from './links.js';
import { Maps, readTerms } from './maps.js';
import { checkDirection, drives, Members, type Pin, type PinOf } from './members.js';
import { Networks } from './networks.js';
import { Resets } from './resets.js';

/** Joins the ports of one system, each kind by its own rules. */
export class Connections {
  readonly conduits = new Conduits();
  readonly networks = new Networks();
  readonly links = new Links(this.networks);
  readonly ownEndpoints = new Map<Stream, Endpoint>();
  readonly resets: Resets;
  readonly maps: Maps;

  constructor(
    private readonly members: Members,
    private readonly clocks: Clocks,
    diagnostics: Diagnostics,
  ) {
    this.resets = new Resets(clocks, diagnostics);
    this.maps = new Maps(diagnostics);
  }

  /** Makes the ports of an instance, or of the system itself, ready to be joined. Their clocks must be settled. */
  addPorts(
    instance: Instance | null,
    { resets, streams, memoryPorts }: Pick<Boundary, 'resets' | 'streams' | 'memoryPorts'>,
  ): void {
    for (const reset of resets) this.resets.addDriver(instance, reset);
    for (const port of memoryPorts)
      this.maps.addEndpoint(instance, port, this.clocks.netOf({ instance, port: port.clock }));
    for (const stream of streams) {
      (instance?.endpoints ?? this.ownEndpoints).set(stream, {
        name: instance ? `${instance.name}.${stream.name}` : stream.name,
        role: drives(instance, stream.direction) ? 'source' : 'sink',
        instance,
        stream,
        clock: this.clocks.netOf({ instance, port: stream.clock }),
      });
    }
  }

  tie({ target, value, scope, span }: Placed<'tie'>): void {
    const constant = integer(value, scope);
    for (const pin of this.members.pinsOf('conduit', target, scope)) this.conduits.tie(pin, constant, span);
  }

  /** Joins two pins of one kind, without addresses or settings. */
  join(from: Pin, to: Pin, span: Span): void {
    switch (from.port.kind) {
      case 'clock':
        return this.clocks.link(from as PinOf<'clock'>, to as PinOf<'clock'>, span);
      case 'reset':
        return this.resets.link(from as PinOf<'reset'>, to as PinOf<'reset'>, span);
      case 'conduit':
        return this.conduits.link(from as PinOf<'conduit'>, to as PinOf<'conduit'>, span);
      case 'memory':
        return this.maps.addWhole(from as PinOf<'memory'>, to as PinOf<'memory'>, span);
      case 'stream':
        return this.links.addExport(
          this.endpointOf(from as PinOf<'stream'>),
          this.endpointOf(to as PinOf<'stream'>),
          span,
        );
    }
  }

  link(statement: Placed<'link'>): void {
    const { source, sinks, scope, span } = statement;
    const kind = this.members.peekKind(source.reference) ?? 'stream';
    if (kind === 'stream') {
      const sources = this.endpoints(source.reference, scope, 'source');
      const reached = sinks.flatMap((end) =>
        this.endpoints(end.reference, scope, 'sink').map((endpoint) => ({ end, endpoint })),
      );
      return this.links.addStatement(statement, sources, reached);
    }
    const addressed = [source, ...sinks].some((end) => end.address);
    if (kind === 'memory' && (statement.name || addressed || sinks.length > 1)) {
      refuse(
        'wrong-endpoint',
        span,
        'a link between memory-mapped interfaces has one sink, and no name or address',
        {
          hint: 'give each subordinate its addresses: `map MANAGER -> SUBORDINATE at BASE size BYTES;`',
        },
      );
    }
    if (kind !== 'memory' && (statement.name || addressed || statement.settings.length > 0))
      refuse('wrong-endpoint', span, `a link of a ${kind} has no name, address or setting`);
    const pins = (reference: Reference, asSource: boolean): Pin[] => {
      if (kind === 'conduit') return this.members.pinsOf(kind, reference, scope);
      const found = this.members.pinsOf(kind, reference, scope);
      for (const pin of found) checkDirection(pin, asSource, reference);
      return found;
    };
    const [near, far] = [pins(source.reference, true), sinks.flatMap((end) => pins(end.reference, false))];
    if (kind === 'conduit' && near.length > 1 && far.length > 1) {
      refuse('wrong-endpoint', span, 'this would join each of several conduits to each of several others', {
        hint: 'link them in pairs with a `for` loop; for one bus, link all the others to one of them',
      });
    }
    for (const from of near) {
      for (const to of far) {
        if (kind !== 'memory') this.join(from, to, span);
        else
          this.maps.addWhole(
            from as PinOf<'memory'>,
            to as PinOf<'memory'>,
            span,
            readTerms(statement.settings, scope),
          );
      }
    }
  }

  endpointOf({ instance, port }: PinOf<'stream'>): Endpoint {
    const endpoint = (instance?.endpoints ?? this.ownEndpoints).get(port);
    if (!endpoint) throw new Refusal();
    return endpoint;
  }

  endpoints(reference: Reference, scope: Scope, role: Endpoint['role'] | null): Endpoint[] {
    return this.members.pinsOf('stream', reference, scope).map((pin) => {
      if (role) checkDirection(pin, role === 'source', reference);
      return this.endpointOf(pin);
    });
  }

  /** The interfaces that a `place` names; an instance stands for all of its own. */
  placed(reference: Reference, scope: Scope): Endpoint[] {
    const [step, more] = reference.steps;
    if (more || this.members.table.sample(step.name.text)?.kind !== 'instance')
      return this.endpoints(reference, scope, null);
    return this.members.table
      .select(step, scope)
      .flatMap(({ value }) => (value.kind === 'instance' ? [...value.instance.endpoints.values()] : []));
  }
}
