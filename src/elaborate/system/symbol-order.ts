// A port with `empty` that states no order takes on that of the other end. A system's port has an end on each side.
import { following } from '../../design/chains.js';
import { ownOrder } from '../../design/conversion.js';
import { formatOf, markerOf } from '../../design/format.js';
import type { Endpoint, System } from '../../design/system.js';
import type { Diagnostics } from '../../diagnostics/diagnostic.js';
import { append, must, unique } from '../../support/collections.js';
import { DisjointSets } from '../../support/graph.js';

function isOpen({ instance, stream }: Endpoint): boolean {
  return instance?.component.kind !== 'module' && markerOf(stream) === 'empty' && !ownOrder(stream);
}

/** Gives the system's own such ports the order that they meet inside. Refuses a subsystem that would pass one order off as the other. */
export function settleSymbolOrder(system: System, diagnostics: Diagnostics): void {
  const open = system.endpoints.filter(isOpen);
  if (open.length === 0) return;
  const groups = new DisjointSets<Endpoint>();
  for (const port of open) groups.join([port, ...following(system, port).filter(isOpen)]);
  const met = new Map<Endpoint, ('low' | 'high')[]>();
  for (const { from, to } of system.links) {
    const [port, order] = isOpen(from) ? [from, ownOrder(to.stream)] : [to, ownOrder(from.stream)];
    if (order && isOpen(port)) append(met, groups.find(port), order);
  }
  for (const group of groups.partition(open)) {
    const orders = unique(met.get(groups.find(must(group[0]))) ?? []).sort();
    const passing = group.find(({ instance }) => instance);
    if (passing?.instance && orders.length > 1) {
      diagnostics.report(
        'bad-conversion',
        passing.instance.span,
        `\`${passing.name}\` states no order of symbols, and beats pass it between ports of both orders`,
        {
          hint: 'declare it `with first_symbol = high`, or `low`',
          notes: [{ span: passing.stream.span, message: 'declared here' }],
        },
      );
    }
    for (const { instance, stream } of group)
      if (!instance) stream.format = { ...formatOf(stream), firstSymbol: orders[0] ?? null };
  }
}
