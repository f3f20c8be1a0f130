// Signals of a module that bind the same bits of one port, and so cannot be driven independently.
import { namedSignals, type Signal } from '../../design/component.js';
import { groupBy } from '../../support/collections.js';
import { isDriven, isSource, type Port } from './hierarchy.js';

export interface Sharing {
  /** Every signal that overlaps another. */
  overlapping: Set<Signal>;
  /** Data that two sources share. It stays 0, since neither may change it while the other is stalled. */
  frozen: Set<Signal>;
  /** Sources that share more than data with an earlier one. They get no agent, and send when that one does. */
  followers: Set<Port>;
  /** The sources that others follow. */
  leaders: Set<Port>;
}

function overlap(a: Signal, b: Signal): boolean {
  return a.offset < b.offset + b.width && b.offset < a.offset + a.width;
}

export function sharingOf(ports: Port[]): Sharing {
  const sharing: Sharing = {
    overlapping: new Set(),
    frozen: new Set(),
    followers: new Set(),
    leaders: new Set(),
  };
  const bound = ports
    .filter((port) => isDriven(port) && port.endpoint.instance)
    .flatMap((port) =>
      namedSignals(port.stream).map(([name, signal]) => ({
        port,
        signal,
        isData: port.stream.data.get(name) === signal,
      })),
    );
  const byPin = groupBy(
    bound,
    ({ port, signal }) => `${port.scope.prefix}${port.endpoint.instance?.name}.${signal.port}`,
  );
  for (const sharers of byPin.values()) {
    sharers.forEach((later, at) => {
      for (const earlier of sharers.slice(0, at).filter(({ signal }) => overlap(signal, later.signal))) {
        sharing.overlapping.add(earlier.signal).add(later.signal);
        if (earlier.port === later.port || !isSource(earlier.port) || !isSource(later.port)) continue;
        if (earlier.isData && later.isData) {
          sharing.frozen.add(earlier.signal).add(later.signal);
        } else {
          sharing.leaders.add(earlier.port);
          sharing.followers.add(later.port);
        }
      }
    });
  }
  return sharing;
}
