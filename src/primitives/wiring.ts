import type { PortBits } from '../design/component.js';
import type { Network } from '../design/network.js';
import { type ClockNet, describeLink, type Instance, type ResetFeed } from '../design/system.js';
import type { FlowPorts, FlowResults } from '../hoplite/hardware/emit.js';
import type { Channel, Node } from '../netlist/netlist.js';
import {
  describeLinks,
  describeRoutes,
  inputOf,
  type Lane,
  lanesOf,
  laneWidth,
  outputOf,
  routesThrough,
} from '../netlist/queries.js';
import {
  type Bits,
  constant,
  deferred,
  type Expression,
  inverted,
  joined,
  ONE,
  sv,
  ZERO,
} from '../rtl/bits.js';
import type { Connection, RtlModule } from '../rtl/module.js';
import { allOnes } from '../support/bits.js';
import { getOrCreate, must, sum } from '../support/collections.js';
import type { Target } from '../target/target.js';

/** The parts of a generated module that are not interconnect. */
export interface Surroundings {
  clock(net: ClockNet): Bits | null;
  /** The interconnect's reset on a clock, active high. */
  reset(net: ClockNet): Bits | null;
  /** Any reset, active high. */
  fed(feed: ResetFeed): Bits;
  /** Like `reset`, but adds no synchronizer for its sake; for checks. */
  resetInUse(net: ClockNet): Bits;
  /** The reset that `reset` is, or is a copy of. */
  originalReset(net: ClockNet): Bits;
  read(instance: Instance | null, bits: PortBits): Bits;
  drive(instance: Instance | null, bits: PortBits, value: Bits): void;
  /** Hands a flow to a network, whose routers are written once it has them all. */
  inject(network: Network, ports: FlowPorts): FlowResults;
  /** Notes an instance that needs timing constraints. */
  crossing(name: string, from: ClockNet, to: ClockNet): void;
}

const MOST_LINKS_SHOWN = 8;

type SignalKey = Lane | 'valid' | 'ready';

/** The signals of the channels, for the primitives to read and drive in any order. */
export class Wiring {
  private readonly drivers = new Map<SignalKey, Map<Channel, Bits>>();

  constructor(
    readonly rtl: RtlModule,
    readonly around: Surroundings,
    readonly target: Target,
  ) {}

  set(channel: Channel, key: SignalKey, value: Bits): void {
    getOrCreate(this.drivers, key, () => new Map()).set(channel, value);
  }

  private get(channel: Channel, key: SignalKey, width: number): Bits {
    return this.drivers.get(key)?.get(channel) ?? this.awaited(channel, key, width);
  }

  private awaited(channel: Channel, key: SignalKey, width: number): Bits {
    return deferred(width, () => {
      const driver = this.drivers.get(key)?.get(channel);
      if (!driver) throw new Error(`expected a driver between ${channel.from.name} and ${channel.to.name}`);
      return driver;
    });
  }

  valid(channel: Channel): Bits {
    return channel.hasValid ? this.get(channel, 'valid', 1) : ONE;
  }

  ready(channel: Channel): Bits {
    return channel.hasReady ? this.get(channel, 'ready', 1) : ONE;
  }

  /** A lane that the channel does not carry has its default. */
  lane(channel: Channel, lane: Lane): Bits {
    if (lane === 'eop') return channel.hasEop ? this.get(channel, lane, 1) : ONE;
    if (lane === 'route') return this.get(channel, lane, laneWidth(channel, lane));
    return channel.segments.includes(lane)
      ? this.get(channel, lane, lane.width)
      : constant(lane.width, lane.fill ? allOnes(lane.width) : 0n);
  }

  /** Drives lanes of `to` straight from `from`. */
  pass(from: Channel, to: Channel, lanes = lanesOf(to)): void {
    for (const lane of lanes) this.set(to, lane, this.lane(from, lane));
  }

  /** Declares a net for each of these lanes of a node's output, and returns them as one vector. */
  outputLanes(node: Node, lanes: Lane[]): Bits {
    const output = outputOf(node);
    const nets = lanes.map((lane) => {
      const net = this.rtl.net(
        `${node.name}_${typeof lane === 'string' ? lane : lane.name}`,
        laneWidth(output, lane),
      );
      this.set(output, lane, net);
      return net;
    });
    // Verilog has no empty vectors, so a primitive without payload carries one idle bit.
    return nets.length > 0 ? joined(nets) : this.unused(node, 'data');
  }

  /** Declares the `valid` of a node's output. */
  outputValid(node: Node): Bits {
    const output = outputOf(node);
    const net = output.hasValid ? this.rtl.net(`${node.name}_valid`, 1) : this.unused(node, 'valid');
    this.set(output, 'valid', net);
    return net;
  }

  unused(node: Node, signal: string): Bits {
    return this.rtl.net(`unused_${node.name}_${signal}`, 1);
  }

  /** Gives a channel its `ready`. If it has none, its beats must never meet a stall. */
  offerReady(channel: Channel, ready: Bits): void {
    this.set(channel, 'ready', ready);
    if (channel.hasReady) return;
    const message = `a beat was lost, since its source cannot stall: ${describeRoutes(channel.routes)}`;
    this.check(must(channel.from.clock), sv`${this.valid(channel)} && ${inverted(ready)}`, message);
  }

  clockPorts(
    net: ClockNet | null,
    needs: 'none' | 'clocked' | 'reset' = 'reset',
  ): { clk: Connection; rst: Connection } {
    return {
      clk: { reads: this.around.clock(must(net)) ?? ZERO },
      rst: { reads: needs === 'reset' ? must(this.around.reset(must(net))) : ZERO },
    };
  }

  /** The stream ports of a primitive with one input, one output, and storage between them. */
  bufferPorts(node: Node): {
    width: number;
    input: Record<string, Connection>;
    output: Record<string, Connection>;
  } {
    const [input, output] = [inputOf(node), outputOf(node)];
    const lanes = lanesOf(output);
    const ready = input.hasReady ? this.rtl.net(`${node.name}_ready`, 1) : this.unused(node, 'ready');
    this.offerReady(input, ready);
    const valid = this.outputValid(node);
    const data = this.outputLanes(node, lanes);
    return {
      width: data.width,
      input: {
        i_valid: { reads: this.valid(input) },
        i_ready: { drives: ready },
        i_data: { reads: this.payload(input, lanes) },
      },
      output: {
        o_valid: { drives: valid },
        o_ready: { reads: this.ready(output) },
        o_data: { drives: data },
      },
    };
  }

  payload(channel: Channel, lanes: Lane[]): Bits {
    return lanes.length > 0 ? joined(lanes.map((lane) => this.lane(channel, lane))) : ZERO;
  }

  /** Starts a node's paragraph. */
  introduce(node: Node, what: string): void {
    const routes = routesThrough(node);
    const count = sum(routes, (route) => route.links.length);
    const links = routes.slice(0, MOST_LINKS_SHOWN).flatMap((route) => route.links);
    const shown = count > MOST_LINKS_SHOWN ? links.slice(0, MOST_LINKS_SHOWN - 1) : links;
    const rest =
      shown.length < count ? [`and ${count - shown.length} more; report.json has the route of each`] : [];
    this.rtl.comment(
      [
        `${what}. Carries${links.length > 1 ? ':' : ` ${describeLinks(links)}.`}`,
        ...(links.length > 1 ? [...shown.map(describeLink), ...rest] : []),
      ].join('\n  '),
    );
  }

  /** Checks that nothing is offered in the cycles by which a synchronized reset outlasts its original. */
  checkAfterRelease(net: ClockNet, offered: Bits, message: string): void {
    const clock = this.around.clock(net);
    if (clock)
      this.rtl.checks.push({
        clock,
        reset: this.around.originalReset(net),
        failure: sv`${this.around.resetInUse(net)} && ${offered}`,
        message,
      });
  }

  /** Without a clock there is no cycle in which to check. */
  check(net: ClockNet, failure: Expression, message: string, shown?: Bits): void {
    const clock = this.around.clock(net);
    if (clock)
      this.rtl.checks.push({
        clock,
        reset: this.around.resetInUse(net),
        failure,
        message,
        ...(shown ? { shown } : {}),
      });
  }
}
