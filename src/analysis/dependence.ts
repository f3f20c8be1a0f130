// Automatic topologies assume that an instance's inputs may wait for its outputs and for each other, and its
// packets for its inputs.
import { following, linksBySink, linksBySource } from '../design/chains.js';
import { exclusivityOf } from '../design/exclusivity.js';
import { type Endpoint, type Instance, type Link, type System, writtenFor } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import { hasPackets } from '../netlist/queries.js';
import { getOrCreate, groupBy, largest, memoized, must } from '../support/collections.js';
import { reachable, strongComponents } from '../support/graph.js';
import type { Setting } from './setting.js';

/** An instance, or for a subsystem's own ports, all that is around it. */
type Party = Instance | 'outside';

export function canWait({ stream }: Endpoint): boolean {
  return stream.ready !== undefined && !stream.independent;
}

const downstreamOf = memoized((system: System) =>
  memoized((endpoint: Endpoint) => reachable([endpoint], (from) => following(system, from))),
);

/** Whether beats from `from` can reach `to`, over links and declared paths. */
export function leadsTo(system: System, from: Endpoint, to: Endpoint): boolean {
  return downstreamOf(system)(from).has(to);
}

/** The other inputs of a sink's module that have a `path` to the same output, and so may have to arrive with it. */
function partnersOf(sink: Endpoint): Endpoint[] {
  const { instance, stream } = sink;
  if (instance?.component.kind !== 'module' || !canWait(sink)) return [];
  const { paths } = instance.component;
  const outputs = new Set(paths.flatMap(({ from, to }) => (from === stream ? [to] : [])));
  return paths.flatMap(({ from, to }) =>
    from !== stream && outputs.has(to) ? [must(instance.endpoints.get(from))] : [],
  );
}

/** The inputs that `sink` may wait for by declared paths: its own partners, and those of the inputs that it leads to. */
export const joinsBehind = memoized((system: System) =>
  memoized((sink: Endpoint) =>
    [...downstreamOf(system)(sink)].flatMap((input) =>
      input.role === 'sink' ? partnersOf(input).map((partner) => ({ input, partner })) : [],
    ),
  ),
);

/** Whether `sink` may wait for what `other` is sent. */
export function joinsWith(system: System, sink: Endpoint, other: Endpoint): boolean {
  return joinsBehind(system)(sink).some(
    ({ input, partner }) =>
      leadsTo(system, other, partner) && (input === sink || !leadsTo(system, other, input)),
  );
}

function isLibrary(party: Party): boolean {
  return party !== 'outside' && party.component.kind === 'module' && party.component.library !== undefined;
}

/** The parties that can wait for a wire or a reset which another drives, perhaps only after it was sent a beat. */
const steeredParties = memoized(({ system, isTop }: Setting): Set<Party> => {
  const steered = new Set<Party>();
  const connect = (driver: Instance | null, load: Instance | null): void => {
    const listens = driver ? driver.endpoints.size + driver.component.conduits.length > 0 : !isTop;
    if (listens && driver !== load && (load || !isTop)) steered.add(load ?? 'outside');
  };
  for (const { driver, loads } of system.wireNets) {
    // On an `inout` net, each end drives the others.
    const drivers = driver === null ? loads : typeof driver === 'bigint' ? [] : [driver];
    for (const from of drivers) for (const to of loads) connect(from.instance, to.instance);
  }
  for (const load of [null, ...system.instances]) {
    for (const { net } of (load?.resets ?? system.resetOutputs).values())
      if (net.instance) connect(net.instance, load);
  }
  return steered;
});

/** How a link and a transmission can stop each other: a beat of the first blocks, or a packet of the second starves. */
export type Danger = 'blocks' | 'starves';

class Dependence {
  private readonly downstream = new Map<Party, Set<Party>>();
  /** Each party is below all that it can wait for. The parties of a loop are level. */
  private readonly levels = new Map<Party, number>();

  private beforeJoins: Set<Party> | undefined;

  constructor(private readonly setting: Setting) {
    const parties: Party[] = [...setting.system.instances, 'outside'];
    const awaited = (party: Party): Party[] => this.receivers(party, canWait);
    for (const members of strongComponents(parties, awaited).reverse()) {
      const level = largest(members, (member) => this.levels.get(member) ?? 0);
      for (const next of members.flatMap(awaited))
        this.levels.set(next, Math.max(this.levels.get(next) ?? 0, level + 1));
      for (const member of members) this.levels.set(member, level);
    }
  }

  private partyOf({ instance }: Endpoint): Party | null {
    return instance ?? (this.setting.isTop ? null : 'outside');
  }

  private linksFrom(party: Party): Link[] {
    const { system } = this.setting;
    if (party === 'outside' && this.setting.isTop) return [];
    return [...(party === 'outside' ? system.ownEndpoints : party.endpoints).values()].flatMap(
      (endpoint) => linksBySource(system).get(endpoint) ?? [],
    );
  }

  private receivers(party: Party, counts: (sink: Endpoint) => boolean = () => true): Party[] {
    return this.linksFrom(party).flatMap(({ to }) => (counts(to) ? (this.partyOf(to) ?? []) : []));
  }

  private readonly hasOutputs = memoized((instance: Instance) => this.linksFrom(instance).length > 0);

  /**
   * A shared channel makes the sender wait for the receiver. That is safe if it agrees with one order of all parties:
   * it is not enough that the sender is not downstream, since two shared channels can close a circle between them.
   */
  private mayBlock(receiver: Party, sender: Party): boolean {
    return (
      (receiver === 'outside' || this.hasOutputs(receiver)) &&
      must(this.levels.get(sender)) >= must(this.levels.get(receiver))
    );
  }

  private readonly linkedEndpoints = memoized((owner: ReadonlyMap<object, Endpoint>) => {
    const { system } = this.setting;
    return groupBy(
      [...owner.values()].filter((one) => linksBySink(system).has(one) || linksBySource(system).has(one)),
      ({ role }) => role,
    );
  });

  private linked(party: Party, role: Endpoint['role']): Endpoint[] {
    const owner = party === 'outside' ? this.setting.system.ownEndpoints : party.endpoints;
    return this.linkedEndpoints(owner).get(role) ?? [];
  }

  /** Whether a sink may wait for another input of its party. */
  private joins(sink: Endpoint): boolean {
    const party = this.partyOf(sink);
    if (party === null || !canWait(sink) || isLibrary(party)) return false;
    const [inputs, port] = [this.linked(party, 'sink'), sink.stream.ofMemory];
    const isSteered = steeredParties(this.setting).has(party);
    if (!port) return inputs.length > 1 || isSteered;
    // What a manager waits for, and one channel of an interface for another, is settled where maps are lowered.
    const isSubordinate = (port.direction === 'input') === (party !== 'outside');
    return (
      isSubordinate &&
      !port.independent &&
      (isSteered || inputs.some(({ stream }) => stream.ofMemory !== port))
    );
  }

  /**
   * Whether a sink may wait for a join, at its own party or further on. The beat that this lacks can be held up by any
   * shared channel, by way of its sender, or of a second join.
   */
  private awaitsJoin(sink: Endpoint): boolean {
    if (!this.beforeJoins) {
      const waiting = this.setting.system.links.filter(({ to }) => canWait(to));
      const into = groupBy(waiting, ({ to }) => this.partyOf(to));
      const senders = (links: Link[] = []): Party[] => links.flatMap(({ from }) => this.partyOf(from) ?? []);
      this.beforeJoins = reachable(senders(waiting.filter(({ to }) => this.joins(to))), (party) =>
        senders(into.get(party)),
      );
    }
    const party = this.partyOf(sink);
    return this.joins(sink) || (party !== null && this.beforeJoins.has(party));
  }

  /** Whether a packet that has begun may wait for another interface of its party, which any shared channel can hold up. */
  private mayStarve(source: Endpoint): boolean {
    const party = this.partyOf(source);
    if (!party || isLibrary(party)) return false;
    const promised = party !== 'outside' && party.component.kind === 'module' && source.stream.independent;
    const interfaces = this.linked(party, 'sink').length + this.linked(party, 'source').length;
    return !promised && (interfaces > 1 || steeredParties(this.setting).has(party));
  }

  private readonly startsAtStarver = memoized(({ links }: Transmission): boolean =>
    writtenFor(must(links[0]), this.setting.system).some(({ from }) => this.mayStarve(from)),
  );

  private feeds(receiver: Party, sender: Party): boolean {
    return getOrCreate(this.downstream, receiver, () =>
      reachable([receiver], (party) => this.receivers(party)),
    ).has(sender);
  }

  /**
   * Whether `link` and `other` could wait for each other in a shared channel: a beat of `link` blocks it while its sink
   * waits for `other`, or a packet of `other` holds it while waiting for `link`. It does not count if `other`
   * has the same source or goes to that sink too, since it then waits there in any topology.
   */
  endangers(link: Link, other: Transmission): Danger | null {
    const [receiver, sender] = [this.partyOf(link.to), this.partyOf(other.source)];
    if (link.from === other.source) return null;
    const sharesSink = (): boolean => other.links.some(({ to }) => to === link.to);
    const feedsSibling = ({ to }: Link): boolean => to.instance !== null && to.instance === link.to.instance;
    const blocks =
      receiver !== null &&
      canWait(link.to) &&
      (this.awaitsJoin(link.to) ||
        other.links.some(feedsSibling) ||
        (sender !== null && this.mayBlock(receiver, sender)));
    const starves = (): boolean =>
      sender !== null &&
      hasPackets(other.source) &&
      (this.startsAtStarver(other) || (receiver !== null && this.feeds(receiver, sender)));
    const danger = blocks ? 'blocks' : starves() ? 'starves' : null;
    return danger && !sharesSink() && !exclusivityOf(this.setting.system).drainedBefore([link], other)
      ? danger
      : null;
  }
}

export const dependenceOf = memoized((setting: Setting) => new Dependence(setting));
