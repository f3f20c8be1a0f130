// Checks, from the elaborated design alone, that what a refusal or a waiver speaks of is really there.
import { addressWidth } from '../../src/design/component.js';
import type { Network } from '../../src/design/network.js';
import type { Design, Link, System } from '../../src/design/system.js';
import { type Diagnostic, Diagnostics } from '../../src/diagnostics/diagnostic.js';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { loadSpecification } from '../../src/frontends/load.js';
import { diskHost } from '../../src/host/disk.js';
import { sum, unique } from '../../src/support/collections.js';
import { toNumber } from '../../src/syntax/fraction.js';
import type { RandomSystem } from './generator.js';

/** The warnings that give up a guarantee. */
export const WAIVERS = [
  'may-deadlock',
  'may-overflow',
  'may-repeat',
  'may-collide',
  'may-livelock',
  'constraint-through-arbiter',
];

interface Scene {
  design: Design;
  system: System;
  /** The links that the diagnostic points at, and those between the same interfaces. */
  links: Link[];
  /** The network that it points at, if any. */
  network: Network | undefined;
  message: string;
  drawn: RandomSystem;
}

const crosses = ({ from, to, via }: Link) =>
  from.clock !== to.clock || (via !== null && via.network.clock !== from.clock);
const isDrawn = ({ channels }: System) => channels.length > 0;
const rivalsOf = (link: Link, { links }: System) =>
  links.filter(({ from, to }) => to === link.to && from !== link.from);

function areDrained(a: Link, b: Link, { exclusions }: System) {
  return exclusions.some(({ operands, drained }) => {
    const [first, second] = [a, b].map((link) => operands.findIndex((operand) => operand.includes(link)));
    return drained && first >= 0 && second >= 0 && first !== second;
  });
}

function overlaps({ sourceAddresses: a }: Link, { sourceAddresses: b }: Link) {
  return !a || !b || (a.first <= b.last && b.first <= a.last);
}

const isMulticast = (link: Link, { links }: System) =>
  links.some((other) => other.from === link.from && other.to !== link.to && overlaps(link, other));

/** A multicast packet may have to pass one merge on the way to all its sinks, so its links share their fate. */
function withCompanions(links: Link[], system: System) {
  return system.links.filter((other) =>
    links.some(
      (link) => other === link || (link.from === other.from && link.from.stream.eop && overlaps(link, other)),
    ),
  );
}

/** A converter makes a packet of the pieces of one beat. */
function hasMulticastPackets({ systems }: Design) {
  return systems.some((system) =>
    system.links.some((link) => (link.from.stream.eop || link.resize) && isMulticast(link, system)),
  );
}

function passesSubsystemTwice({ systems }: Design) {
  return systems.some(({ links }) =>
    links.some(
      ({ from, to }) =>
        from.instance?.component.kind === 'system' && to.instance?.component.kind === 'system',
    ),
  );
}

/** A promise of exclusivity rests on the timing outside its system too. */
function restsOnTiming({ exclusions, instances }: System): boolean {
  return (
    exclusions.length > 0 ||
    instances.some(({ component }) => component.kind === 'system' && restsOnTiming(component))
  );
}

const feedsPromise = ({ to }: Link) =>
  to.instance?.component.kind === 'system' && restsOnTiming(to.instance.component);

/** Before its merge a register would undo an exclusivity that is not drained, and behind it hold a rival's beat in the way. */
const hasNoRoomForRegisters = (link: Link, system: System) =>
  link.registers?.count > 0 &&
  !link.from.stream.ready &&
  link.to.stream.ready &&
  rivalsOf(link, system).some((rival) => rival.from.stream.ready && !areDrained(link, rival, system));

/** A FIFO stands behind its source's split, where a hand-written topology may have only channels that rivals share. */
const hasNoRoomForFifo = (link: Link, system: System) =>
  link.fifo > 0 && isDrawn(system) && sharesSource(link, system) && rivalsOf(link, system).length > 0;

const framesMulticasts = ({ systems }: Design) =>
  systems.some((system) => system.links.some((link) => isMulticast(link, system))) &&
  systems.some(({ instances }) =>
    instances.some(
      ({ component }) =>
        component.kind === 'module' && component.paths.some(({ from, to }) => to.eop && !from.eop),
    ),
  );

const mayLock = ({ design }: Scene) =>
  design.systems.some(isDrawn) ||
  hasMulticastPackets(design) ||
  passesSubsystemTwice(design) ||
  framesMulticasts(design);

const leavesGaps = (link: Link, system: System) =>
  isDrawn(system) ||
  crosses(link) ||
  link.via ||
  link.fifo ||
  link.sourceAddresses ||
  withCompanions([link], system).some((other) => rivalsOf(other, system).length > 0);

function reachesSinkWithoutValid({ to: { stream, instance } }: Link): boolean {
  const inside = instance?.component.kind === 'system' ? instance.component.links : [];
  return !stream.valid || inside.some((link) => link.from.stream === stream && reachesSinkWithoutValid(link));
}

const canLivelock = ({ router }: Network) => ['hoplite', 'q', 'q*'].includes(router);
const linksOver = (network: Network, { links }: System) =>
  links.filter(({ via }) => via?.network === network);
const sharesSource = (link: Link, { links }: System) =>
  links.some(({ from, to }) => from === link.from && to !== link.to);

/** At least the flits a cycle that a link asks for, with its credits. */
function loadOf({ to: { stream }, via: { rate, network } }: Link) {
  const bits = 1 + addressWidth(stream) + sum(stream.data.values(), ({ width }) => width);
  return rate ? (9 / 8) * toNumber(rate) * Math.max(1, Math.ceil(bits / (network.width ?? Infinity))) : 1 / 8;
}

/** Flows that would not fill half of one wire if they all shared it must be provable, wherever they are. */
const LIGHT_LOAD = 0.5;

function missesDeadline(link: Link, { system, message }: Scene) {
  if (link.via.deadline === null) return false;
  const cycles = /can take (\d+) cycles/.exec(message);
  if (cycles) return Number(cycles[1]) > link.via.deadline;
  return (
    canLivelock(link.via.network) ||
    crosses(link) ||
    isDrawn(system) ||
    sharesSource(link, system) ||
    rivalsOf(link, system).length > 0
  );
}

const REASONS: Record<string, (scene: Scene) => boolean> = {
  'source-cannot-stall': ({ links, system }) =>
    withCompanions(links, system).some(
      (link) =>
        !link.from.stream.ready &&
        (isDrawn(system) ||
          ((link.to.stream.ready || link.via) && !link.neverStalls) ||
          rivalsOf(link, system).some((rival) => !areDrained(link, rival, system))),
    ),
  'sink-needs-valid': ({ links, system }) =>
    links.some((link) => !link.to.stream.valid && leavesGaps(link, system)),
  'latency-not-fixed': ({ system }) => system.links.some((link) => link.via || crosses(link)),
  'bad-network': ({ network, links, system }) =>
    network
      ? (network.columns ?? Infinity) * (network.rows ?? Infinity) <
        unique(linksOver(network, system).flatMap(({ from, to }) => [from, to])).length
      : isDrawn(system) &&
        links.some((link) => sharesSource(link, system) && rivalsOf(link, system).length > 0),
  unprovable: ({ network, links, system }) =>
    network ? sum(linksOver(network, system), loadOf) > LIGHT_LOAD : sum(links, loadOf) > 1,
  'deadline-missed': (scene) => scene.links.some((link) => missesDeadline(link, scene)),
  'may-livelock': ({ network }) => canLivelock(network),
  infeasible: ({ drawn, system, links }) =>
    drawn.contradictory ||
    system.links.some(feedsPromise) ||
    system.links.some((link) => hasNoRoomForFifo(link, system)) ||
    links.some((link) => hasNoRoomForRegisters(link, system)),
  'may-collide': ({ links }) => links.some(feedsPromise),
  'bad-topology': ({ system }) => isDrawn(system) && system.links.some(({ resize }) => resize),
  deadlock: mayLock,
  'may-deadlock': mayLock,
  'may-overflow': ({ links, system }) =>
    links.some(
      (link) => !link.from.stream.ready && !link.neverStalls && (crosses(link) || isDrawn(system)),
    ) ||
    links.some(
      ({ to }) =>
        !to.stream.ready &&
        to.instance?.component.kind === 'system' &&
        to.instance.component.ownClocks.size > 1,
    ),
  'may-repeat': ({ links, system }) =>
    links.some(
      (link) =>
        reachesSinkWithoutValid(link) &&
        (link.from.instance?.component.kind === 'system' ||
          (link.to.stream.valid && leavesGaps(link, system))),
    ) ||
    links.some(
      (link) =>
        reachesSinkWithoutValid(link) &&
        link.from.stream.ready &&
        (isMulticast(link, system) || isDrawn(system) || (link.to.stream.ready && link.from.stream.valid)),
    ),
  'constraint-through-arbiter': ({ design }) =>
    hasMulticastPackets(design) ||
    design.systems.some(
      (system) => isDrawn(system) || system.links.some((link) => rivalsOf(link, system).length > 0),
    ),
};

export function hasTrueReason({ code, span, message }: Diagnostic, drawn: RandomSystem) {
  if (!(code in REASONS)) return false;
  const diagnostics = new Diagnostics();
  const design = elaborate(
    loadSpecification({ path: 'random.weft', text: drawn.text }, diskHost, diagnostics),
    {},
    diagnostics,
  );
  const system = design.systems
    .toSorted((a, b) => b.span.start - a.span.start)
    .find((other) => other.span.start <= span.start);
  const cited = system.links.filter((link) => link.span.start === span.start);
  const links = system.links.filter((link) =>
    cited.some(({ from, to }) => from === link.from && to === link.to),
  );
  const network = system.networks.find((one) => one.span.start === span.start);
  return REASONS[code]({ design, system, links, network, message, drawn });
}
