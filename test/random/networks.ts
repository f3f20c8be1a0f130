// Puts links of a random system on networks.
import { hasBounds } from '../../src/design/network.js';
import { unique } from '../../src/support/collections.js';
import type { Face } from './faces.js';
import type { Wire } from './links.js';
import { type NetworkSketch, picked, type Sketch } from './sketch.js';

const MOST_FLOWS = 12;

export interface Via {
  network: string;
  settings: Record<string, string | number | null>;
}

/** A hand-written topology has a channel for the route alone if one of its ends has no other route. */
function hasOwnChannel({ from, to }: Wire, wires: Wire[]) {
  return (
    wires.every((other) => other.from !== from || other.to === to) ||
    wires.every((other) => other.to !== to || other.from === from)
  );
}

function mayUseNetwork(wire: Wire, wires: Wire[], isDrawn: boolean, whole: Sketch) {
  // A source that can neither wait nor pause cannot keep to a rate.
  if (!wire.from.ready && whole.mayLackValid) return false;
  // Nor can a subsystem, in which the copies of one multicast may meet again.
  if (!wire.from.ready && wire.from.subsystem !== null) return false;
  // Without `ready`, multicast packets cannot wait at the gate that keeps them from locking each other out.
  const fansOut = wires.some(({ from, to }) => from === wire.from && to !== wire.to);
  if (!wire.from.ready && wire.from.eop && fansOut) return false;
  return whole.careless || (wire.to.valid && (!isDrawn || hasOwnChannel(wire, wires)));
}

function placeLines({ places, cols, rows }: NetworkSketch, ends: Face[]) {
  return ends.flatMap(({ name }, at) => {
    const place = places && picked(places, at);
    return place
      ? [`  place ${name} at ${(place.column + at) % (cols ?? 3)}, ${place.row % (rows ?? 3)};`]
      : [];
  });
}

function settingsOf(network: NetworkSketch, flow: number, links: number, flows: number, whole: Sketch) {
  const { rate, burst, deadline, priority } = picked(network.flows, flow);
  const mayHaveBound = hasBounds(network.router) && whole.clocks === 1 && !whole.packets;
  // Lower where there are many flows or many flits, so that most sets can be proven and some only just.
  const divisor = (network.parts ?? 1) * Math.ceil(flows / 3) * links;
  return {
    rate: rate && network.rated ? `${rate[0]}/${rate[1] * divisor}` : null,
    burst,
    deadline: network.deadlines && (whole.careless || mayHaveBound) ? deadline : null,
    ...(network.ranked ? { priority } : {}),
  };
}

/** Gives some wires a `via`, and returns the declarations of their networks. */
export function putOnNetworks(
  networks: NetworkSketch[],
  wires: Wire[],
  isDrawn: boolean,
  on: (clock: number) => string,
  whole: Sketch,
) {
  const routes = wires
    .filter((wire) => wire === wires.find(({ from, to }) => from === wire.from && to === wire.to))
    .filter((wire) => mayUseNetwork(wire, wires, isDrawn, whole))
    .slice(0, MOST_FLOWS);
  return networks.flatMap((network, at) => {
    const own = routes.filter(
      (_, route) => route % networks.length === at && (route === at || !picked(network.flows, route).direct),
    );
    if (own.length === 0) return [];
    const name = `noc${at}`;
    own.forEach((route, flow) => {
      const links = wires.filter(({ from, to }) => from === route.from && to === route.to);
      const settings = settingsOf(network, flow, links.length, own.length, whole);
      for (const link of links) link.via = { network: name, settings };
    });
    const { router, cols, rows, parts, tunesRates, seed, clock } = network;
    const addressBits = Math.max(
      ...own.map(({ from, to }) => Math.min(from.addressBits ?? 0, to.addressBits ?? 0)),
    );
    const parameters = Object.entries({
      router: `"${router}"`,
      cols,
      rows,
      width: parts && Math.ceil((whole.dataWidth + addressBits + 1) / parts),
      tune_rates: tunesRates || null,
      seed,
    }).flatMap(([key, value]) => (value === null ? [] : [`${key} = ${value}`]));
    const head = `network ${name}: hoplite(${parameters.join(', ')})${clock === null ? '' : on(clock)}`;
    const places = placeLines(network, unique(own.flatMap(({ from, to }) => [from, to])));
    return places.length > 0 ? [`${head} {`, ...places, '}'] : [`${head};`];
  });
}
