// Automatic topologies assume that an instance's inputs may wait for its outputs.
import { linksBySource } from '../design/chains.js';
import { exclusivityOf } from '../design/exclusivity.js';
import type { Endpoint, Instance, Link } from '../design/system.js';
import type { Transmission } from '../design/transmissions.js';
import { hasPackets } from '../netlist/queries.js';
import { getOrCreate, memoized } from '../support/collections.js';
import { reachable } from '../support/graph.js';
import type { Setting } from './setting.js';

/** An instance, or for a subsystem's own ports, all that is around it. */
type Party = Instance | 'outside';

export class Dependence {
  private readonly downstream = new Map<Party, Set<Party>>();

  constructor(private readonly setting: Setting) {}

  private partyOf({ instance }: Endpoint): Party | null {
    return instance ?? (this.setting.isTop ? null : 'outside');
  }

  private downstreamOf(party: Party): Set<Party> {
    const { system } = this.setting;
    const next = (from: Party): Party[] =>
      [...(from === 'outside' ? system.ownEndpoints : from.endpoints).values()].flatMap((endpoint) =>
        (linksBySource(system).get(endpoint) ?? []).flatMap((link) => this.partyOf(link.to) ?? []),
      );
    return getOrCreate(this.downstream, party, () => reachable([party], next));
  }

  /**
   * Whether a beat of `link` could wait, through its sink, for a beat of `other` behind it in a shared channel. It does
   * not count if `other` has the same source or goes to that sink too, since it then waits there in any topology.
   */
  endangers(link: Link, other: Transmission): boolean {
    // A sink that never waits cannot block the channel. A packet that is fed through it can still starve there.
    const { ready, independent } = link.to.stream;
    if ((!ready || independent) && !hasPackets(other.source)) return false;
    const [receiver, sender] = [this.partyOf(link.to), this.partyOf(other.source)];
    if (!receiver || !sender || link.from === other.source || !this.downstreamOf(receiver).has(sender))
      return false;
    return (
      !other.links.some(({ to }) => to === link.to) &&
      !exclusivityOf(this.setting.system).drainedBefore([link], other)
    );
  }
}

export const dependenceOf = memoized((setting: Setting) => new Dependence(setting));
