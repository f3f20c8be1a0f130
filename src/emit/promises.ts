// Simulation checks, at the sources, of what the specification promises.
import { linksBySource } from '../design/chains.js';
import { addressWidth } from '../design/component.js';
import {
  type AddressRange,
  asWritten,
  type Endpoint,
  type Exclusion,
  type Link,
  type System,
} from '../design/system.js';
import { addressingBySource } from '../design/transmissions.js';
import { flatName } from '../design/verilog-names.js';
import { describeLinks } from '../netlist/queries.js';
import { readSignal } from '../primitives/endpoints.js';
import type { Wiring } from '../primitives/wiring.js';
import { type Bits, type Expression, inverted, joined, ONE, separated, slice, sv } from '../rtl/bits.js';
import { sizedLiteral } from '../rtl/literals.js';
import { allOnes } from '../support/bits.js';
import { getOrCreate, groupBy, must } from '../support/collections.js';
import type { SystemSurroundings } from './surroundings.js';

function within(address: Bits, ranges: AddressRange[]): Expression {
  const number = (value: bigint): string => sizedLiteral(address.width, value);
  const tests = ranges.map(({ first, last }) => {
    if (first === last) return sv`${address} == ${number(first)}`;
    const bounds = [
      ...(first > 0n ? [sv`${address} >= ${number(first)}`] : []),
      ...(last < allOnes(address.width) ? [sv`${address} <= ${number(last)}`] : []),
    ];
    return bounds.length > 0 ? separated(bounds, ' && ') : sv`1'b1`;
  });
  return tests.length === 1 ? must(tests[0]) : sv`(${separated(tests, ' || ')})`;
}

export class PromiseChecks {
  private readonly packets = new Map<Endpoint, { open: Bits; address: Bits | null }>();

  constructor(
    private readonly system: System,
    private readonly wiring: Wiring,
    private readonly around: SystemSurroundings,
  ) {}

  private read(source: Endpoint, role: 'valid' | 'eop' | 'address'): Bits {
    return readSignal(this.around, source, source.stream[role]);
  }

  /** Whether a source is in the middle of a packet, and with which address that began. */
  private packetOf(source: Endpoint): { open: Bits; address: Bits | null } {
    return getOrCreate(this.packets, source, () => {
      const { around, wiring } = this;
      const { instance, stream, clock } = source;
      const port =
        stream.ready && must((instance?.component ?? this.system).verilogPorts.get(stream.ready.port));
      const ready =
        stream.ready && port
          ? inverted(slice(around.driven(instance, port), stream.ready.offset), stream.ready.low)
          : ONE;
      const taken = stream.ready
        ? sv`${this.read(source, 'valid')} && ${ready}`
        : sv`${this.read(source, 'valid')}`;
      const [name, edge] = [flatName(source.name), must(around.clock(clock))];
      const open = wiring.rtl.probe(
        `${name}_in_packet`,
        1,
        edge,
        (now) =>
          sv`${inverted(around.resetInUse(clock))} && (${taken} ? ${inverted(this.read(source, 'eop'))} : ${now})`,
      );
      const steered =
        must(linksBySource(this.system).get(source)).some((link) => link.sourceAddresses) &&
        addressWidth(stream) > 0;
      const address = steered
        ? wiring.rtl.probe(
            `${name}_packet_address`,
            addressWidth(stream),
            edge,
            (now) => sv`${open} ? ${now} : ${this.read(source, 'address')}`,
          )
        : null;
      return { open, address };
    });
  }

  private checkAddresses(source: Endpoint, links: Link[], unknown: AddressRange[]): void {
    const { wiring } = this;
    if (addressWidth(source.stream) === 0 || links.every((link) => !link.sourceAddresses)) return;
    const [valid, address] = [this.read(source, 'valid'), this.read(source, 'address')];
    if (unknown.length > 0) {
      wiring.check(
        source.clock,
        sv`${valid} && ${within(address, unknown)}`,
        `${source.name} sent the unknown address %0d, which selects none of: ${describeLinks(links)}`,
        address,
      );
    }
    if (!source.stream.eop || links.every(({ demultiplexes }) => demultiplexes)) return;
    const packet = this.packetOf(source);
    wiring.check(
      source.clock,
      sv`${valid} && ${packet.open} && ${address} != ${must(packet.address)}`,
      `${source.name} changed its address within a packet, on: ${describeLinks(links)}`,
    );
  }

  /** Whether any of these links of one source is offered, or in the middle of a packet. */
  private active(source: Endpoint, links: Link[]): Expression {
    const valid = this.read(source, 'valid');
    const always = addressWidth(source.stream) === 0 || links.some((link) => !link.sourceAddresses);
    const ranges = [
      ...new Map(
        links.flatMap(({ sourceAddresses }) =>
          sourceAddresses
            ? [[`${sourceAddresses.first} ${sourceAddresses.last}`, sourceAddresses] as const]
            : [],
        ),
      ).values(),
    ];
    const when = (flag: Bits, address: () => Bits): Expression =>
      always ? sv`${flag}` : sv`${flag} && ${within(address(), ranges)}`;
    const offered = when(valid, () => this.read(source, 'address'));
    if (!source.stream.eop) return offered;
    const packet = this.packetOf(source);
    return sv`(${offered} || ${when(packet.open, () => must(packet.address))})`;
  }

  /** Links on different clocks have no cycle in common, so each clock is checked by itself. */
  private checkExclusion({ operands }: Exclusion, index: number): void {
    const { rtl } = this.wiring;
    const cells = operands.flatMap((links, operand) =>
      [...groupBy(links, (link) => link.from)].map(([source, own]) => ({ operand, source, links: own })),
    );
    for (const [clock, same] of groupBy(cells, ({ source }) => source.clock)) {
      const [byOperand, bySource] = [
        groupBy(same.keys(), (at) => same[at]?.operand),
        groupBy(same.keys(), (at) => asWritten(must(same[at]?.links[0])).from),
      ];
      if (byOperand.size < 2 || bySource.size < 2 || !this.around.clock(clock)) continue;
      const each = same.map(({ source, links }) => this.active(source, links));
      const active = rtl.probe(
        `exclusive_${index}_active`,
        same.length,
        null,
        () => sv`{${separated(each.toReversed(), ', ')}}`,
      );
      const several = (groups: Map<unknown, number[]>): Expression => {
        if (groups.size === same.length) return sv`$countones(${active}) > 1`;
        return sv`$countones({${separated(
          [...groups.values()].map((places) => sv`|${joined(places.map((at) => slice(active, at)))}`),
          ', ',
        )}}) > 1`;
      };
      // Two operands and two sources that are active always hold a pair that differs in both.
      const tests = (byOperand.size === same.length ? [bySource] : [byOperand, bySource]).map(several);
      const broken = rtl.probe(`exclusive_${index}_broken`, 1, null, () => separated(tests, ' && '));
      same.forEach(({ links }, at) =>
        this.wiring.check(
          clock,
          sv`${broken} && ${slice(active, at)}`,
          `offered together with a link that it excludes: ${describeLinks(links, 2)}`,
        ),
      );
    }
  }

  add(): void {
    for (const [source, { unknown }] of addressingBySource(this.system)) {
      if (this.around.clock(source.clock))
        this.checkAddresses(source, must(linksBySource(this.system).get(source)), unknown);
    }
    this.system.exclusions.forEach((exclusion, index) => this.checkExclusion(exclusion, index));
  }
}
