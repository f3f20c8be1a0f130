// "HopliteRT*: Real-Time NoC for FPGA" (Ribot González, Nelissen): a deflected flit follows the ring to the
// next router of its column, and a high flit from the north beats a low one from the west. We find the
// deflections flow by flow, and bound injection by token buckets where the paper has spaced packets.
import { must, range } from '../../support/collections.js';
import { routerCount, southOf } from './routes.js';
import { type Contention, jittered, keepsDistance, outputAt, type Stream, type Traffic } from './traffic.js';

export function rtStarContention<T>(traffic: Traffic<T>): Contention<T> {
  const { math, fabric, streams } = traffic;
  const count = routerCount(fabric);
  const losers = losersByRouter(traffic);
  const deflected = losers.map((lost, router) => [...lost].filter((stream) => !endsAt(stream, router)));
  const delays = streams.map((stream) => deflectionCount(stream, losers) * (fabric.columns - 1));
  const delay = ({ index }: Stream<T>): number => must(delays[index]);
  return {
    delay,
    inOrder: (stream) => keepsDistance(math, stream, delay(stream)),
    blockers: ({ router, side, passing }) => {
      const { turning } = outputAt(traffic, router, 'south');
      const east = side === 'east';
      const onTime = east ? [...turning, ...passing] : turning;
      // A flit that is deflected towards a south output would have passed it anyway.
      const late = east
        ? range(fabric.columns).flatMap((back) => must(deflected[(router + count - 1 - back) % count]))
        : passing;
      return [
        ...onTime.map((stream) => jittered(math, stream, 0)),
        ...late.map((stream) => jittered(math, stream, delay(stream))),
      ];
    },
  };
}

/** The flows that can lose the south output of each router. One loss can cause another further down. */
export function losersByRouter<T>(traffic: Traffic<T>): Set<Stream<T>>[] {
  const routers = range(routerCount(traffic.fabric));
  const losers = routers.map(() => new Set<Stream<T>>());
  const fromWest = routers.map((router) => new Set(outputAt(traffic, router, 'south').turning));
  const pending = new Set(routers);
  for (const router of pending) {
    pending.delete(router);
    const north = outputAt(traffic, router, 'south').passing;
    const west = [...must(fromWest[router])];
    if (west.length === 0) continue;
    const lost = [
      ...(west.some(isHigh) ? north : north.filter(isLow)),
      ...(north.some(isHigh) ? west.filter(isLow) : []),
    ];
    const below = southOf(traffic.fabric, router);
    for (const stream of lost) {
      if (must(losers[router]).has(stream)) continue;
      must(losers[router]).add(stream);
      if (endsAt(stream, router)) continue;
      must(fromWest[below]).add(stream);
      pending.add(below);
    }
  }
  return losers;
}

/** A high flit that was just deflected comes from the west, where it cannot lose. */
function deflectionCount<T>(stream: Stream<T>, losers: Set<Stream<T>>[]): number {
  let count = 0;
  let safe = false;
  for (const { router } of stream.path.slice(stream.eastHops, -1)) {
    const loses: boolean = !safe && must(losers[router]).has(stream);
    if (loses) count++;
    safe = loses && isHigh(stream);
  }
  return count;
}

/** There a flit leaves by either output, so losing costs nothing. */
function endsAt<T>({ path }: Stream<T>, router: number): boolean {
  return path.at(-1)?.router === router;
}

function isHigh<T>({ flow }: Stream<T>): boolean {
  return flow.priority > 0;
}

function isLow<T>(stream: Stream<T>): boolean {
  return !isHigh(stream);
}
