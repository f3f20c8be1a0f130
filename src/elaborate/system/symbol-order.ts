import { linksBySink, linksBySource } from '../../design/chains.js';
import { ownOrder } from '../../design/conversion.js';
import { formatOf, markerOf } from '../../design/format.js';
import type { System } from '../../design/system.js';

/**
 * A port with `empty` that states no order takes on that of the other end. A system's own port has another end on each
 * side, so the inside decides for both. Between two of its own ports, the order is Avalon's.
 */
export function settleSymbolOrder(system: System): void {
  for (const [stream, port] of system.ownEndpoints) {
    if (markerOf(stream) !== 'empty' || ownOrder(stream)) continue;
    const others = [
      ...(linksBySource(system).get(port) ?? []).map(({ to }) => to),
      ...(linksBySink(system).get(port) ?? []).map(({ from }) => from),
    ];
    const stated = others.map((other) => ownOrder(other.stream)).find((order) => order !== null);
    const firstSymbol = stated ?? (others.some(({ instance }) => !instance) ? 'high' : null);
    stream.format = { ...formatOf(stream), firstSymbol };
  }
}
