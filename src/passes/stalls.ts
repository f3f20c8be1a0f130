import { isUpset, locksteps } from '../analysis/collisions.js';
import { linksBySource } from '../design/chains.js';
import { describeLink, type Endpoint, innerReset, type System } from '../design/system.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import type { Channel, Node, Route } from '../netlist/netlist.js';
import {
  describeRoutes,
  flowsOn,
  inputOf,
  isArbiter,
  isQueue,
  outputOf,
  spanOf,
} from '../netlist/queries.js';
import { steeringOf } from '../primitives/split.js';
import { memoized, must } from '../support/collections.js';
import type { Pass } from './pass.js';

function describeRoute(route: Route): string {
  return describeLink(must(route.links[0]));
}

function refuseArbiter(route: Route, merge: Node, diagnostics: Diagnostics): void {
  const rivals = merge.inputs.flatMap((input) => (input.routes.includes(route) ? [] : input.routes));
  diagnostics.report(
    'source-cannot-stall',
    spanOf(route),
    `\`${route.source.name}\` has no \`ready\`, but may have to wait its turn at a merge`,
    {
      hint: `it meets ${describeRoutes(rivals, 3)}; give it a \`ready\`, or if they never collide, declare them \`exclusive\` (\`with drained\`, if a FIFO or a crossing comes first)`,
    },
  );
}

function cannotOverflow(crosser: Node): boolean {
  if (crosser.kind !== 'crosser' || outputOf(crosser).hasReady) return false;
  // Two oscillators of one nominal frequency drift apart, so equal is not enough.
  return (must(crosser.clock).clock.mhz ?? 0) > (crosser.inputClock.clock.mhz ?? Infinity);
}

/**
 * The synchronizers that a reset passes on its way to a subsystem's input, beyond any that it passes for the interconnect
 * before that input.
 */
function lagOf({ instance, stream, clock }: Endpoint, system: System): 'none' | 'same clock' | 'other clock' {
  const inner = instance && innerReset(instance, stream.clock);
  if (!inner?.given || !inner.feed.synchronizedTo) return 'none';
  if (inner.given.synchronizedTo) return 'other clock';
  return system.interconnectResets.get(clock)?.synchronizedTo ? 'none' : 'same clock';
}

/** The first node of each kind that can hold up a route's beats. */
interface Obstacles {
  /** Only one that no buffer comes before. */
  arbiter?: Node;
  queue?: Node;
  /** A crossing or a network. A FIFO in front only puts off the waiting that these can cause. */
  hurdle?: Node;
}

function obstaclesOn({ source, sink }: Route, path: Channel[]): Obstacles {
  const found: Obstacles = {};
  let buffered = false;
  for (const { to: node } of path) {
    if (isArbiter(node) && !buffered) found.arbiter ??= node;
    if (!isQueue(node)) continue;
    found.queue ??= node;
    if (node.kind !== 'fifo') found.hurdle ??= node;
    // A detour through another clock is no buffer that the user asked for.
    buffered ||= node.kind !== 'crosser' || source.clock !== sink.clock;
  }
  return found;
}

/** An input that is still in reset loses beats, unless a `ready` reaches back to something that can keep them. */
function checkWaking(route: Route, path: Channel[], system: System, diagnostics: Diagnostics): void {
  const { source, sink, links } = route;
  const lag = (source.stream.valid ?? source.stream.ready) ? lagOf(sink, system) : 'none';
  if (lag === 'none' || links.every((link) => link.neverStalls)) return;
  const { queue, hurdle } = obstaclesOn(route, path);
  // A crossing or a network takes longer than one synchronizer on the sink's clock.
  if ((hurdle && lag === 'same clock') || (sink.stream.ready && (source.stream.ready ?? queue))) return;
  diagnostics.report(
    'may-overflow',
    spanOf(route),
    `guarantee 1 (no beat is lost) is waived for the first cycles: \`${source.name}\` leaves reset before \`${sink.name}\`, and \`${(source.stream.ready ? sink : source).name}\` has no \`ready\``,
    {
      hint: `give the subsystem a reset \`on\` that clock, or promise with \`never_stalls\` that the source waits three cycles`,
    },
  );
}

function checkSource(route: Route, path: Channel[], diagnostics: Diagnostics): void {
  const { source, sink, links } = route;
  const { arbiter, queue, hurdle } = obstaclesOn(route, path);
  if (arbiter) return refuseArbiter(route, arbiter, diagnostics);
  if (links.every((link) => link.neverStalls)) return;
  const crosser = hurdle?.kind === 'crosser' ? hurdle : undefined;
  if (crosser && !cannotOverflow(crosser)) {
    diagnostics.report(
      'may-overflow',
      spanOf(route),
      `guarantee 1 (no beat is lost) is waived: \`${source.name}\` has no \`ready\`, and can overflow the crossing to ${sink.clock.name}`,
      {
        hint: 'give it a `ready`; or show with `mhz` that the sink is faster and never stalls; or promise a low rate with `never_stalls`',
      },
    );
  } else if (!crosser && (hurdle ?? (queue ? outputOf(queue).hasReady : sink.stream.ready))) {
    diagnostics.report(
      'source-cannot-stall',
      spanOf(route),
      `\`${source.name}\` has no \`ready\`, but \`${describeRoute(route)}\` can stall`,
      {
        hint: 'give the source a `ready`, or promise `with never_stalls`',
      },
    );
  }
}

function checkSink(
  route: Route,
  sink: Endpoint,
  path: Channel[],
  isTop: boolean,
  diagnostics: Diagnostics,
): void {
  const steers = (node: Node): boolean => {
    if (node.kind !== 'split' || !steeringOf(node).addressed) return false;
    const taken = must(node.outputs.find((output) => output.routes.includes(route)));
    return Boolean(inputOf(node).code?.open) || flowsOn(taken).size < flowsOn(inputOf(node)).size;
  };
  const nodes = path.map((channel) => channel.to);
  const cause = nodes.some(isArbiter)
    ? 'an arbiter'
    : nodes.some(steers)
      ? 'a split that steers by address'
      : nodes.some(({ kind }) => kind === 'crosser')
        ? 'a clock crossing'
        : nodes.some(({ kind }) => kind === 'tunnel')
          ? 'a network'
          : null;
  if (cause) {
    diagnostics.report(
      'sink-needs-valid',
      spanOf(route),
      `\`${sink.name}\` has no \`valid\` and takes every cycle as a beat, but ${cause} before it leaves cycles without one`,
      {
        hint: 'give it a `valid`',
      },
    );
  } else if (
    (sink.instance ? sink.instance.component.kind === 'system' : !isTop) &&
    sink.stream.ready &&
    route.source.stream.valid
  ) {
    diagnostics.report(
      'may-repeat',
      spanOf(route),
      `guarantee 4 (a beat holds under a stall) is waived: \`${sink.name}\` has no \`valid\`, and passes on whatever \`${route.source.name}\` shows between its beats`,
      {
        hint: 'give it a `valid`',
      },
    );
  } else {
    checkRepeats(route, sink.name, path, diagnostics);
  }
}

function checkRepeats(route: Route, sink: string, path: Channel[], diagnostics: Diagnostics): void {
  const stallsElsewhere = ({ from }: Channel): boolean =>
    from.kind === 'split' && from.outputs.some((output) => output.hasReady && !output.routes.includes(route));
  if (!path.some(stallsElsewhere)) return;
  diagnostics.report(
    'may-repeat',
    spanOf(route),
    `guarantee 1 (each beat once) is waived: \`${sink}\` has no \`valid\`, and takes a beat again while another sink stalls it`,
    { hint: 'give it a `valid`' },
  );
}

/** The name of a sink without `valid` that a subsystem's input leads to. */
const heedlessBehind = memoized(({ instance, stream }: Endpoint): string | undefined => {
  if (instance?.component.kind !== 'system') return undefined;
  const { component } = instance;
  const names = (linksBySource(component).get(must(component.ownEndpoints.get(stream))) ?? []).flatMap(
    ({ to }) => (to.stream.valid ? heedlessBehind(to) : to.name) ?? [],
  );
  return names[0] && `${instance.name}.${names[0]}`;
});

/** Expects handshakes. Changes nothing; refuses the interfaces that lack a signal which their routes need. */
export const stalls: Pass = {
  name: 'stalls',
  summary: 'checks the sources without ready and the sinks without valid',
  run({ netlist, setting, diagnostics }) {
    for (const [route, path] of netlist.paths) {
      checkWaking(route, path, setting.system, diagnostics);
      if (!route.source.stream.ready) checkSource(route, path, diagnostics);
      // A converter has a `valid`, even if the sink behind it does not.
      const heedless = [route.sink, ...(route.sink.serves ?? [])].find(({ stream }) => !stream.valid);
      if (heedless) checkSink(route, heedless, path, setting.isTop, diagnostics);
      const hidden = heedless ? undefined : heedlessBehind(route.sink);
      if (hidden) checkRepeats(route, hidden, path, diagnostics);
    }
    for (const { approaches } of locksteps(netlist, setting.system).filter(isUpset)) {
      const routes = approaches.flatMap((approach) => must(approach.at(-1)).routes);
      diagnostics.report(
        'may-collide',
        spanOf(must(routes[0])),
        `guarantee 1 (no beat is changed) is waived: a subsystem relies on ${describeRoutes(routes)} being exclusive, and a FIFO, a crossing or a network before it can undo that`,
        {
          hint: 'move the merge out of the subsystem, or the FIFO, crossing or network behind it',
        },
      );
    }
  },
};
