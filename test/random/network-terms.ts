// Checks that a report gives each network and each of its links what the specification asked for.
import type { Output } from '../../src/compiler/compile.js';
import { describeLink, type Link, type System } from '../../src/design/system.js';
import type { SystemReport } from '../../src/emit/report.js';
import { sum } from '../../src/support/collections.js';
import { toNumber } from '../../src/syntax/fraction.js';

const ROUNDING = 1e-9;

function broken(subject: string, terms: Record<string, boolean>) {
  return Object.entries(terms).flatMap(([term, kept]) => (kept ? [] : [`${subject}: wrong ${term}`]));
}

function linkTerms(link: Link, system: System, report: SystemReport) {
  const { bound, latency, network: given } = report.links[link.index];
  const { network, deadline } = link.via;
  const flow = system.links.filter(({ from, to }) => from === link.from && to === link.to);
  const rate = sum(flow, ({ via }) => (via.rate ? toNumber(via.rate) : 0));
  const burst = sum(flow, ({ via }) => via.burst);
  const isFree = network.tunesRates || flow.some(({ via }) => !via.rate);
  const places = report.networks.find(({ name }) => name === network.name)?.places;
  const timing = {
    deadline: deadline === null || (bound !== null && bound <= deadline),
    bound: bound === null || bound >= latency,
  };
  if (given.routers.length === 0) return broken(describeLink(link), timing);
  return broken(describeLink(link), {
    ...timing,
    rate: given.rate > rate - ROUNDING && (isFree || given.rate < rate + ROUNDING),
    // A bucket of one flit may be made two.
    burst: given.burst === burst || (burst === 1 && given.flits === 1 && given.burst === 2),
    route:
      String([given.routers[0], given.routers.at(-1)]) ===
      String([places[link.from.name], places[link.to.name]]),
  });
}

function networkTerms(system: System, report: SystemReport) {
  return report.networks.flatMap(({ name, router, cols, rows, places }) => {
    const network = system.networks.find((one) => one.name === name);
    return broken(name, {
      router: router === network.router,
      grid: cols === (network.columns ?? cols) && rows === (network.rows ?? rows),
      place: [...network.places].every(
        ([end, { column, row }]) => !places[end.name] || String(places[end.name]) === String([column, row]),
      ),
    });
  });
}

export function brokenTerms({ design, report }: Output) {
  return design.systems.flatMap((system) => {
    const own = report.systems.find(({ name }) => name === system.verilogName);
    return [
      ...networkTerms(system, own),
      ...system.links.flatMap((link) => (link.via ? linkTerms(link, system, own) : [])),
    ];
  });
}
