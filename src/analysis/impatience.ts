// A port with `ready` does not make its beats able to wait, if they come from a source without one.
import { linksBySource } from '../design/chains.js';
import type { Design, Endpoint, Link } from '../design/system.js';
import { groupBy, must } from '../support/collections.js';
import { reachable } from '../support/graph.js';

/** In a FIFO, a network or a crossing. */
export function storesBeats({ from, to, fifo, via }: Link): boolean {
  return fifo > 0 || via !== null || from.clock !== to.clock;
}

/** The sources without `ready`, and the ports of subsystems that their beats pass before anything can store them. */
export function impatientSources({ systems }: Design): Set<Endpoint> {
  const homes = new Map(
    systems.flatMap((system) => [...linksBySource(system).keys()].map((source) => [source, system] as const)),
  );
  const uses = groupBy(
    systems.flatMap(({ instances }) => instances),
    ({ component }) => component,
  );
  const beyond = (source: Endpoint): Endpoint[] => {
    const system = homes.get(source);
    const links = system ? must(linksBySource(system).get(source)).filter((link) => !storesBeats(link)) : [];
    return links.flatMap(({ to: { instance, stream } }) => {
      if (!instance)
        return (uses.get(must(system)) ?? []).map(({ endpoints }) => must(endpoints.get(stream)));
      return instance.component.kind === 'system' ? [must(instance.component.ownEndpoints.get(stream))] : [];
    });
  };
  const lacking = [...homes.keys()].filter(({ stream }) => !stream.ready);
  return reachable(lacking, beyond);
}
