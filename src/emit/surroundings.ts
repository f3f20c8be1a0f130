// All of a generated module but its interconnect: ports, instances, clocks, resets and conduits.
import type { PortBits, Reset, VerilogPort } from '../design/component.js';
import {
  type ClockNet,
  type Component,
  type Instance,
  isLatencySum,
  type LatencySum,
  type ResetFeed,
  type ResetNet,
  type System,
  type WireNet,
} from '../design/system.js';
import { flatName } from '../design/verilog-names.js';
import type { Surroundings } from '../primitives/wiring.js';
import { type Bits, bitsOf, constant, deferred, inverted, joined, slice, ZERO } from '../rtl/bits.js';
import { parameterLiteral, sizedLiteral } from '../rtl/literals.js';
import type { Connection, RtlModule } from '../rtl/module.js';
import { append, getOrCreate, must } from '../support/collections.js';

import { Fabrics } from './networks.js';

export interface Crossing {
  name: string;
  from: ClockNet;
  to: ClockNet;
}

function whole(port: string): Pick<PortBits, 'port' | 'offset' | 'width'> {
  return { port, offset: 0, width: 1 };
}

function tableParameters(component: Component): [string, string[]][] {
  const tables = component.kind === 'module' ? component.library?.tables : undefined;
  return [...(tables ?? [])].map(([name, { width, words }]) => [
    name,
    words.map((word) => sizedLiteral(width, word)).reverse(),
  ]);
}

export class SystemSurroundings implements Surroundings {
  readonly crossings: Crossing[] = [];
  readonly synchronizers: string[] = [];
  readonly fabrics = new Fabrics();
  readonly inject = this.fabrics.inject.bind(this.fabrics);
  private readonly outputs = new Map<Instance, Map<string, Bits>>();
  private readonly drives = new Map<Instance | null, Map<string, { offset: number; value: Bits }[]>>();
  private readonly synchronized = new Map<ResetNet, Map<ClockNet, Bits>>();
  private readonly lateItems: (() => void)[] = [];

  constructor(
    private readonly system: System,
    private readonly rtl: RtlModule,
  ) {}

  private outputOf(instance: Instance, { name, width }: VerilogPort): Bits {
    return getOrCreate(
      getOrCreate(this.outputs, instance, () => new Map()),
      name,
      () => this.rtl.net(`${instance.verilogName}_${name}`, width),
    );
  }

  read(
    instance: Instance | null,
    { port, offset, width }: Pick<PortBits, 'port' | 'offset' | 'width'>,
  ): Bits {
    const all = instance
      ? this.outputOf(instance, must(instance.component.verilogPorts.get(port)))
      : bitsOf(must(this.rtl.ports.get(port)));
    return slice(all, offset, width);
  }

  drive(instance: Instance | null, { port, offset }: Pick<PortBits, 'port' | 'offset'>, value: Bits): void {
    append(
      getOrCreate(this.drives, instance, () => new Map()),
      port,
      { offset, value },
    );
  }

  /** All that drives a port, with `gap` for the bits that nothing binds. */
  driven(
    instance: Instance | null,
    { name, width }: VerilogPort,
    gap = (bits: number): Bits => constant(bits, 0n),
  ): Bits {
    const parts: Bits[] = [];
    let reached = 0;
    for (const { offset, value } of [...(this.drives.get(instance)?.get(name) ?? [])].sort(
      (a, b) => a.offset - b.offset,
    )) {
      parts.push(gap(offset - reached), value);
      reached = offset + value.width;
    }
    return joined([...parts, gap(width - reached)]);
  }

  clock({ instance, clock }: ClockNet): Bits | null {
    return clock.port === null ? null : this.read(instance, whole(clock.port));
  }

  private asserted({ instance, reset }: ResetNet): Bits {
    return inverted(this.read(instance, whole(reset.port)), reset.low);
  }

  fed({ net, synchronizedTo: clock }: ResetFeed): Bits {
    if (!clock) return this.asserted(net);
    return getOrCreate(
      getOrCreate(this.synchronized, net, () => new Map()),
      clock,
      () => {
        const name = `${flatName(net.name).replace(/_n$/, '')}_on_${flatName(clock.name)}`;
        const copy = this.rtl.net(name, 1);
        // Later, so that it does not land in the paragraph of the primitive that asked first.
        this.lateItems.push(() => {
          this.rtl.comment(`Synchronizes the release of ${net.name} to ${clock.name}.`);
          const ports = {
            clk: { reads: must(this.clock(clock)) },
            i_rst: { reads: this.asserted(net) },
            o_rst: { drives: copy },
          };
          this.synchronizers.push(this.rtl.primitive('weft_reset_sync', `${name}_sync`, {}, ports));
        });
        return copy;
      },
    );
  }

  reset(net: ClockNet): Bits | null {
    const feed = this.system.interconnectResets.get(net);
    return feed ? this.fed(feed) : null;
  }

  originalReset(net: ClockNet): Bits {
    const feed = this.system.interconnectResets.get(net);
    return feed ? this.asserted(feed.net) : ZERO;
  }

  resetInUse(net: ClockNet): Bits {
    const feed = this.system.interconnectResets.get(net);
    const original = this.originalReset(net);
    return deferred(1, () => (feed?.synchronizedTo && this.synchronized.get(feed.net)?.get(net)) ?? original);
  }

  crossing(name: string, from: ClockNet, to: ClockNet): void {
    this.crossings.push({ name, from, to });
  }

  private connectWires({ driver, loads }: WireNet): void {
    const { instance, wire } = must(loads[0]);
    const port = loads.find((load) => !load.instance);
    const value =
      driver === null
        ? port
          ? this.read(null, port.wire)
          : this.rtl.net(`${must(instance).verilogName}_${wire.port}`, wire.width, true)
        : typeof driver === 'bigint'
          ? constant(wire.width, driver)
          : this.read(driver.instance, driver.wire);
    for (const load of loads)
      if (driver !== null || load.instance) this.drive(load.instance, load.wire, value);
  }

  connectClocksResetsAndConduits(): void {
    const { system } = this;
    const connect = (
      instance: Instance | null,
      clocks: System['ownClocks'],
      resets: Map<Reset, ResetFeed>,
    ): void => {
      for (const [{ port, direction }, net] of clocks) {
        if (port !== null && direction === (instance ? 'input' : 'output'))
          this.drive(instance, whole(port), must(this.clock(net)));
      }
      for (const [{ port, low }, feed] of resets)
        this.drive(instance, whole(port), inverted(this.fed(feed), low));
    };
    connect(null, system.ownClocks, system.resetOutputs);
    for (const instance of system.instances) connect(instance, instance.clocks, instance.resets);
    for (const net of system.wireNets) this.connectWires(net);
  }

  /** Writes the synchronizers, the instances and the outputs, once all that drives them is known. */
  finish(latencyOf: (sum: LatencySum) => number): void {
    const { rtl } = this;
    for (const write of this.lateItems) write();
    for (const instance of this.system.instances) {
      const { component, verilogName } = instance;
      const connection = (port: VerilogPort): Connection => {
        if (port.direction === 'input') return { reads: this.driven(instance, port) };
        if (port.direction === 'inout')
          return {
            drives: this.driven(instance, port, (bits) =>
              rtl.net(`unused_${verilogName}_${port.name}`, bits, true),
            ),
          };
        return {
          drives:
            this.outputs.get(instance)?.get(port.name) ??
            rtl.net(`unused_${verilogName}_${port.name}`, port.width),
        };
      };
      rtl.comment('');
      for (const { name } of component.verilogPorts.values())
        rtl.declareLast(this.outputs.get(instance)?.get(name));
      rtl.items.push({
        kind: 'instance',
        module: component.verilogName,
        name: verilogName,
        parameters: [
          ...[...instance.parameters].map(([name, value]): [string, string] => [
            name,
            parameterLiteral(isLatencySum(value) ? BigInt(latencyOf(value)) : value),
          ]),
          ...tableParameters(component),
        ],
        ports: [...component.verilogPorts.values()].map((port) => [port.name, connection(port)]),
      });
    }
    rtl.comment('The outputs.');
    for (const port of rtl.ports.values())
      if (port.direction === 'output') rtl.driveOutput(port, this.driven(null, port));
  }
}
