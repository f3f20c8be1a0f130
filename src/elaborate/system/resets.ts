import type { Port, Reset } from '../../design/component.js';
import type { ClockNet, Instance, ResetFeed, ResetNet } from '../../design/system.js';
import { type Diagnostics, Refusal, refuse } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../diagnostics/source.js';
import { getOrCreate, must } from '../../support/collections.js';
import { Clocks, drive } from './clocks.js';
import type { Pin } from './members.js';

/** Works out which reset drives each reset input of one system, and its interconnect. */
export class Resets {
  readonly nets: ResetNet[] = [];
  readonly exported = new Set<Port>();
  readonly outputs = new Map<Reset, ResetFeed>();
  private readonly netsByDriver = new Map<Instance | null, Map<Reset, ResetNet>>();

  constructor(
    private readonly clocks: Clocks,
    private readonly diagnostics: Diagnostics,
  ) {}

  private clockOf(instance: Instance | null, reset: Reset): ClockNet | null {
    return reset.clock && this.clocks.netOf({ instance, port: reset.clock });
  }

  addDriver(instance: Instance | null, reset: Reset): void {
    if (reset.direction !== (instance ? 'output' : 'input')) return;
    const name = instance ? `${instance.name}.${reset.name}` : reset.name;
    const net = { name, instance, reset, clock: this.clockOf(instance, reset) };
    this.nets.push(net);
    getOrCreate(this.netsByDriver, instance, () => new Map()).set(reset, net);
  }

  private feed(net: ResetNet, clock: ClockNet | null): ResetFeed {
    return { net, synchronizedTo: clock && clock !== net.clock && clock.clock.port ? clock : null };
  }

  link(from: Pin<Reset>, to: Pin<Reset>, span: Span): void {
    const net = this.netsByDriver.get(from.instance)?.get(from.port);
    if (!net) throw new Refusal();
    drive(to.instance?.resets ?? this.outputs, to, this.feed(net, this.clockOf(to.instance, to.port)), span);
  }

  /** The system's reset on that clock, else a synchronized copy of its only one. Instances' resets come last. */
  private defaultFor(clock: ClockNet | null, preferred: string | null): ResetFeed | undefined {
    // Where the default is named, a reset that was exported is meant for its instance alone.
    const serves = ({ reset, name }: ResetNet): boolean =>
      (preferred ?? name) === name || !this.exported.has(reset);
    const own = this.nets.filter((net) => !net.instance && serves(net));
    const onClock = (nets: ResetNet[]): ResetNet[] => nets.filter((net) => clock && net.clock === clock);
    const named = (nets: ResetNet[]): ResetNet[] => nets.filter((net) => net.name === preferred);
    const choices = [
      onClock(own),
      named(onClock(own)),
      own,
      named(own),
      ...(onClock(own).length > 0 ? [] : [onClock(this.nets)]),
      this.nets,
    ];
    const only = choices.find((nets) => nets.length === 1);
    return only && this.feed(must(only[0]), clock);
  }

  /** Gives each unlinked reset input its default, and returns the interconnect's. `main` settles ties. */
  finish(instances: Instance[], own: Reset[], main: string | null): Map<ClockNet, ResetFeed> {
    const interconnect = new Map<ClockNet, ResetFeed>();
    for (const clock of this.clocks.nets) {
      const feed = this.defaultFor(clock, main);
      if (feed) interconnect.set(clock, feed);
    }
    const settle = (instance: Instance | null, reset: Reset, feeds: Map<Reset, ResetFeed>): void => {
      if (feeds.has(reset) || reset.direction !== (instance ? 'input' : 'output')) return;
      const clock = this.clockOf(instance, reset);
      const feed = clock ? interconnect.get(clock) : this.defaultFor(null, main);
      const name = instance ? `${instance.name}.${reset.name}` : reset.name;
      if (feed && !(instance && feed.net.instance === instance)) feeds.set(reset, feed);
      else if (this.nets.length === 0)
        refuse(
          'ambiguous-reset',
          (instance ?? reset).span,
          `\`${name}\` needs a reset, and the system has none`,
          { hint: 'add `reset rst;` to the system' },
        );
      else
        refuse(
          'ambiguous-reset',
          (instance ?? reset).span,
          `it is not clear which reset drives \`${name}\``,
          { hint: `add \`link RESET -> ${name};\`, or name the default with \`option reset = NAME;\`` },
        );
    };
    for (const reset of own) this.diagnostics.attempt(() => settle(null, reset, this.outputs));
    for (const instance of instances) {
      for (const reset of instance.component.resets)
        this.diagnostics.attempt(() => settle(instance, reset, instance.resets));
    }
    return interconnect;
  }
}
