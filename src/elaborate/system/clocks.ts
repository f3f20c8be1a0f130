import type { Clock } from '../../design/component.js';
import type { ClockNet, Instance } from '../../design/system.js';
import { type Diagnostics, Refusal, refuse } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../diagnostics/source.js';
import { unique } from '../../support/collections.js';
import { reachable } from '../../support/graph.js';
import { listed, quoted } from '../../support/text.js';
import type { BoundaryBuilder } from '../ports/boundary.js';
import type { Pin } from './members.js';

export function drive<P, D>(drivers: Map<P, D>, pin: Pin & { port: P }, driver: D, span: Span): void {
  if (drivers.has(pin.port)) refuse('multiple-drivers', span, `\`${pin.name}\` is driven twice`);
  drivers.set(pin.port, driver);
}

/** Follows a clock without `mhz` into the subsystem that drives it, and out again if that only passes it through. */
function originOf(net: ClockNet, seen = new Set<ClockNet>()): ClockNet {
  const { instance, clock } = net;
  if (clock.mhz !== null || instance?.component.kind !== 'system' || seen.has(net)) return net;
  const inner = instance.component.ownClocks.get(clock);
  const origin = inner ? originOf(inner) : net;
  const outer = origin.instance || origin.clock.mhz !== null ? undefined : instance.clocks.get(origin.clock);
  return outer ? originOf(outer, seen.add(net)) : origin;
}

/** The instances through which a clock is made, as far as their inputs are settled. */
function makersOf({ instance }: ClockNet): Set<Instance> {
  return reachable(instance ? [instance] : [], ({ clocks }) =>
    [...clocks.values()].flatMap((net) => net.instance ?? []),
  );
}

/** Works out which clock drives each clock input of one system. */
export class Clocks {
  readonly nets: ClockNet[] = [];
  readonly own = new Map<Clock, ClockNet>();

  constructor(
    private readonly boundary: BoundaryBuilder,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Starts a net, if the clock drives the inside of the system. */
  addDriver(instance: Instance | null, clock: Clock): void {
    if (clock.direction !== (instance ? 'output' : 'input')) return;
    const net = { name: instance ? `${instance.name}.${clock.name}` : clock.name, instance, clock };
    this.nets.push(net);
    (instance?.clocks ?? this.own).set(clock, net);
  }

  netOf({ instance, port }: Pick<Pin<Clock>, 'instance' | 'port'>): ClockNet {
    const net = (instance?.clocks ?? this.own).get(port);
    if (!net) throw new Refusal();
    return net;
  }

  link(from: Pin<Clock>, to: Pin<Clock>, span: Span): void {
    const net = (from.instance?.clocks ?? this.own).get(from.port);
    if (!net)
      refuse('wrong-endpoint', span, `\`${from.name}\` does not drive a clock`, {
        hint: 'name the clock that drives it',
      });
    drive(to.instance?.clocks ?? this.own, to, net, span);
  }

  /** Gives each unlinked clock input its default. */
  finish(instances: Instance[]): void {
    for (const { name, span } of this.boundary.clocks.filter((clock) => !this.own.has(clock))) {
      this.diagnostics.report('undriven-input', span, `nothing drives the clock \`${name}\``, {
        hint: `add \`link SOURCE -> ${name};\``,
      });
    }
    const inputs = this.nets.filter((net) => !net.instance);
    const byName = new Map([...this.own].map(([clock, net]) => [clock.name, net]));
    for (const instance of instances) {
      for (const clock of instance.component.clocks) {
        const namesake = byName.get(clock.name);
        const net =
          instance.clocks.get(clock) ??
          (namesake && makersOf(namesake).has(instance) ? undefined : namesake) ??
          (inputs.length === 1 ? inputs[0] : undefined);
        const name = `${instance.name}.${clock.name}`;
        if (!net) {
          const choices = listed(
            this.nets.map((other) => quoted(other.name)),
            4,
            'or',
          );
          this.diagnostics.report(
            'ambiguous-clock',
            instance.span,
            `there are several clocks, and none is linked to \`${name}\``,
            {
              hint: `put the instance \`on\` ${choices}, or add \`link CLOCK -> ${name};\``,
            },
          );
        } else if (clock.port && !net.clock.port) {
          this.diagnostics.report(
            'missing-clock',
            instance.span,
            `\`${name}\` needs a clock, and the system has none`,
            { hint: 'add `clock clk;` to the system' },
          );
        } else {
          instance.clocks.set(clock, net);
        }
      }
    }
    for (const instance of instances.filter(({ component }) => component.kind === 'system'))
      for (const [clock, net] of instance.clocks) this.checkFrequency(instance, clock, originOf(net));
  }

  /** A subsystem is built for its `mhz`. An input without one hands that demand on to the next parent. */
  private checkFrequency(instance: Instance, clock: Clock, net: ClockNet): void {
    const [declared, given] = [clock.assumed ?? clock, net.clock.assumed ?? net.clock];
    if (declared.mhz === null || declared.mhz === given.mhz) return;
    if (given.mhz === null) {
      if (this.own.has(net.clock) && !net.instance) net.clock.assumed = declared;
      return;
    }
    const rival = net.clock.assumed ? 'also drives a subsystem that declares' : 'drives it at';
    this.diagnostics.report(
      'ambiguous-clock',
      instance.span,
      `\`${instance.name}.${clock.name}\` is declared as ${declared.mhz} MHz, but \`${net.name}\` ${rival} ${given.mhz}`,
      {
        hint: 'make them agree, for instance through a parameter',
        notes: [{ span: declared.span, message: 'declared here' }],
      },
    );
  }

  /** The system's only clock, if its clock ports all carry the same. */
  only(): Clock | null {
    const [net, other] = unique(this.own.values());
    return net && !other ? this.asOwn(net) : null;
  }

  /** The system's own clock that carries a net. One that no port carries gets a clock without a port. */
  asOwn(net: ClockNet): Clock {
    const carried = [...this.own].find(([, other]) => other === net);
    if (carried) return carried[0];
    const hidden = this.boundary.list<Clock>({
      ...net.clock,
      name: net.name,
      direction: 'output',
      port: null,
    });
    this.own.set(hidden, net);
    return hidden;
  }
}
