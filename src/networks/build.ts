// Plans each network of a system for its tunnels, sizes their interfaces, and holds the links to their deadlines.
import {
  type Analysed,
  type BoundParts,
  LinkBounds,
  routeOf,
  totalOf,
  type Tunnel,
} from '../analysis/link-bounds.js';
import type { Setting } from '../analysis/setting.js';
import { hasBounds, type Network } from '../design/network.js';
import { describeLink, type Endpoint } from '../design/system.js';
import { type Diagnostics, refuse } from '../diagnostics/diagnostic.js';
import type { Fabric, Flow, FlowBounds, Place, RouterBounds } from '../hoplite/fabric.js';
import { fabricDepth } from '../hoplite/hardware/estimate.js';
import { planNetwork } from '../hoplite/search/plan.js';
import type { Netlist, Node, Route } from '../netlist/netlist.js';
import { describeRoutes } from '../netlist/queries.js';
import { clog2 } from '../support/bits.js';
import { groupBy, must } from '../support/collections.js';
import { toNumber } from '../syntax/fraction.js';
import { Demands, type Wanted } from './demands.js';
import { refuseObstacle } from './obstacles.js';

export interface BuiltNetwork {
  network: Network;
  fabric: Fabric;
  routers: RouterBounds[];
  places: Map<Endpoint, Place>;
  tunnels: Tunnel[];
}

/** What is known of a link with `via`. */
export interface NetworkRoute {
  latency: number | null;
  /** Its parts, or why there is none. */
  bound: BoundParts | string;
  /** Null if both ends are at one router, and the link stays off the network. */
  flow: (Analysed & { tunnel: Tunnel }) | null;
}

export interface BuiltNetworks {
  networks: BuiltNetwork[];
  routes: Map<Route, NetworkRoute>;
}

interface Planned {
  flow: Flow;
  bounds: FlowBounds;
}

interface Unsized {
  wanted: Wanted;
  data: Planned;
  credits: Planned | null;
}

/** The most flits that a flow's bucket lets through in so many cycles. */
function flitsWithin({ burst, rate }: Flow, cycles: number): number {
  return Math.min(cycles, burst + Math.floor(toNumber(rate) * (cycles - 1) + 1e-9));
}

/** RT* can hand a flit out at either of two exits, even if it is in order. */
function reorders({ wanted, data }: Unsized): boolean {
  return !data.bounds.inOrder || wanted.tunnel.network.router === 'rt*';
}

/**
 * In one column, a flow's flits take the output at which its credits enter, so a burst holds them up until it has
 * spent the slots. These are the slots with which the pause that follows costs it no `rate`.
 */
function slotsForPause({ from, to, rate, burst }: Flow, credits: Flow, pause: number): number {
  if (from.column !== to.column) return 0;
  const busy = toNumber(rate);
  const idle = Math.max(1 - busy, toNumber(credits.rate));
  const longestRun = burst / idle;
  return Math.ceil(Math.min(longestRun + pause * busy, (pause * busy) / idle));
}

/** With credits, enough slots that the sender never waits for one while the sink keeps up. Else enough for the flits that can overtake. */
function slotsFor(unsized: Unsized, merging: number): number {
  const { data, credits } = unsized;
  // Where nothing is proven, this only decides the throughput.
  const flight = ({ bounds }: Planned): number => bounds.flight ?? 2 * bounds.unloaded;
  if (!credits)
    return reorders(unsized) ? flitsWithin(data.flow, flight(data) - data.bounds.unloaded + 2) : 0;
  // One cycle each in the receiver, the counter of credits owed, and that of credits held.
  const roundTrip = flight(data) + merging + flight(credits) + 3;
  const { injection } = credits.bounds;
  if (injection !== null) return Math.max(2, flitsWithin(data.flow, roundTrip + injection));
  return Math.max(
    2,
    flitsWithin(data.flow, roundTrip + Math.ceil(1 / toNumber(credits.flow.rate))),
    slotsForPause(data.flow, credits.flow, roundTrip),
  );
}

function plan(network: Network, tunnels: Tunnel[]): { built: BuiltNetwork; unsized: Unsized[] } {
  const { request, wanted, members } = new Demands(network, tunnels);
  const planned = planNetwork(request);
  const { analysis, fabric } = planned;
  if (!analysis.provable) refuseObstacle(network, planned, analysis.obstacle, wanted);
  const byDemand = new Map(
    planned.flows.map((flow, at): [number, Planned] => [
      flow.demand,
      { flow, bounds: must(analysis.flows[at]) },
    ]),
  );
  const crowded = wanted.find(({ data }) => !byDemand.has(data));
  if (crowded) {
    refuse(
      'bad-network',
      network.span,
      `\`${network.name}\` is too small to give the two ends of ${describeRoutes([routeOf(crowded.tunnel)])} a router each`,
      { hint: 'make the grid larger, or leave its size to weft' },
    );
  }
  const places = new Map(
    members.flatMap((endpoints, client) =>
      [...endpoints].map((endpoint) => [endpoint, must(planned.places[client])] as const),
    ),
  );
  return {
    built: { network, fabric, routers: analysis.routers, places, tunnels },
    unsized: wanted.map((one) => ({
      wanted: one,
      data: must(byDemand.get(one.data)),
      credits: one.credits === null ? null : must(byDemand.get(one.credits)),
    })),
  };
}

function checkDeadlines(route: Route, { bound, flow }: NetworkRoute, diagnostics: Diagnostics): void {
  for (const link of route.links) {
    const deadline = link.via?.deadline ?? Infinity;
    if (typeof bound === 'string') {
      if (deadline < Infinity)
        diagnostics.report(
          'deadline-missed',
          link.span,
          `\`${describeLink(link)}\` has no bound to hold against its deadline, since ${bound}`,
        );
    } else if (totalOf(bound) > deadline) {
      const [first, last] = [flow?.route[0], flow?.route.at(-1)];
      const where =
        first && last
          ? ` from the router in column ${first.column}, row ${first.row} to that in column ${last.column}, row ${last.row}`
          : '';
      const parts = Object.entries(bound).flatMap(([name, cycles]) =>
        cycles > 0 ? [`${name} ${String(cycles)}`] : [],
      );
      const largestPart = Math.max(bound.injection + bound.queueing, bound.flight, bound.merging);
      const remedy =
        largestPart === bound.flight
          ? 'place its ends nearer, or try another `router`'
          : largestPart === bound.merging
            ? 'lower the `rate`s and `burst`s of the other links to its sink'
            : "raise its `rate`, since a beat can wait 1 / rate cycles for a token, or lower the `burst`s of the flows that pass its source's router";
      diagnostics.report(
        'deadline-missed',
        link.span,
        `\`${describeLink(link)}\` can take ${totalOf(bound)} cycles${where}, and its deadline is ${deadline}`,
        {
          hint: `those are ${parts.join(', ')}; ${remedy}`,
        },
      );
    }
  }
}

/** Expects finished netlists, and leaves each tunnel its fit. */
export function buildNetworks(
  { system, target }: Setting,
  netlists: Netlist[],
  diagnostics: Diagnostics,
): BuiltNetworks {
  const result: BuiltNetworks = { networks: [], routes: new Map() };
  if (system.networks.length === 0) return result;
  const homes = new Map(
    netlists.flatMap((netlist) => netlist.nodesOf('tunnel').map((tunnel) => [tunnel, netlist] as const)),
  );
  const failuresBefore = diagnostics.failures;
  const unsized = [...groupBy(homes.keys(), (tunnel) => tunnel.network)].flatMap(([network, tunnels]) => {
    const planned = diagnostics.attempt(() => plan(network, tunnels));
    if (planned) result.networks.push(planned.built);
    if (!hasBounds(network.router)) {
      diagnostics.report(
        'may-livelock',
        network.span,
        `guarantee 5 (no one starves) is waived: a "${network.router}" router can deflect a flit for ever, so no link over \`${network.name}\` has a bound`,
        {
          hint: 'for proven bounds, use "buf", "rt" or "rt*"',
        },
      );
    }
    return planned?.unsized ?? [];
  });
  if (diagnostics.failures > failuresBefore) return result;

  const analysed = new Map(
    unsized.map((one): [Node, Analysed & { tunnel: Tunnel }] => {
      const {
        wanted: { tunnel, flits },
        data: { flow, bounds },
        credits,
      } = one;
      return [
        tunnel,
        {
          ...bounds,
          tunnel,
          rate: toNumber(flow.rate) / flits,
          burst: flow.burst / flits,
          queued: credits !== null || reorders(one),
        },
      ];
    }),
  );
  const bounds = new LinkBounds(analysed);
  const depths = new Map(
    result.networks.map(({ network, fabric }) => {
      const own = unsized.filter(({ wanted }) => wanted.tunnel.network === network);
      const flows = own.flatMap(({ wanted, data, credits }) => [
        { flow: data.flow, width: wanted.flitBits },
        ...(credits ? [{ flow: credits.flow, width: 1 }] : []),
      ]);
      return [network, fabricDepth(fabric, flows, target)];
    }),
  );
  for (const one of unsized) {
    const { tunnel, flits, flitBits } = one.wanted;
    const merging = bounds.merging(must(homes.get(tunnel)), routeOf(tunnel));
    const needed = slotsFor(one, typeof merging === 'number' ? merging : 0);
    const numberBits = reorders(one) ? Math.max(1, clog2(needed)) : 0;
    tunnel.fit = {
      fabricDepth: must(depths.get(tunnel.network)),
      flits,
      flitBits,
      slots: numberBits > 0 ? 2 ** numberBits : needed,
      numberBits,
      flow: one.data.flow,
      credits: one.credits?.flow ?? null,
    };
  }
  for (const netlist of netlists) {
    for (const [route, path] of netlist.paths) {
      if (!route.links[0]?.via) continue;
      const flow = path.map(({ to }) => analysed.get(to)).find((found) => found !== undefined) ?? null;
      const known = { latency: bounds.unloaded(netlist, route), bound: bounds.of(netlist, route), flow };
      result.routes.set(route, known);
      checkDeadlines(route, known, diagnostics);
    }
  }
  return result;
}
