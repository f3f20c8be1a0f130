import { isUpset, locksteps } from '../analysis/collisions.js';
import { causeOfGaps, stallsElsewhere, startsUnsteady } from '../analysis/gaps.js';
import { linksBySource } from '../design/chains.js';
import { describeLink, type Endpoint, innerReset, type System } from '../design/system.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import type { Channel, Node, Route } from '../netlist/netlist.js';
import { describeRoutes, isArbiter, isQueue, outputOf, spanOf } from '../netlist/queries.js';
import { memoized, must } from '../support/collections.js';
import type { Job, Pass } from './pass.js';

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

function warnOfRepeats(route: Route, waived: string, diagnostics: Diagnostics): void {
  diagnostics.report('may-repeat', spanOf(route), waived, { hint: 'give it a `valid`' });
}

/** `sink` has no `valid`, and is at the end of the route or inside the subsystem there. */
function checkSteadiness(route: Route, sink: string, { netlist, setting, diagnostics }: Job): void {
  const path = netlist.pathOf(route);
  const cause = causeOfGaps(route, path) ?? (startsUnsteady(route, setting) ? 'the subsystem' : null);
  const effect = cause
    ? `takes the cycles as beats that ${cause} before it leaves without a new one`
    : stallsElsewhere(route, path) && 'takes a beat again while another sink stalls it';
  if (effect)
    warnOfRepeats(
      route,
      `guarantee 1 (each beat once) is waived: \`${sink}\` has no \`valid\`, and ${effect}`,
      diagnostics,
    );
}

function checkSink(route: Route, sink: Endpoint, job: Job): void {
  const { netlist, setting, diagnostics } = job;
  const cause = causeOfGaps(route, netlist.pathOf(route));
  const isBoundary = sink.instance ? sink.instance.component.kind === 'system' : !setting.isTop;
  if (cause) {
    diagnostics.report(
      'sink-needs-valid',
      spanOf(route),
      `\`${sink.name}\` has no \`valid\` and takes every cycle as a beat, but ${cause} before it leaves cycles without one`,
      { hint: 'give it a `valid`' },
    );
  } else if (isBoundary && sink.stream.ready && route.source.stream.valid) {
    warnOfRepeats(
      route,
      `guarantee 4 (a beat holds under a stall) is waived: \`${sink.name}\` has no \`valid\`, and passes on whatever \`${route.source.name}\` shows between its beats`,
      diagnostics,
    );
  } else {
    checkSteadiness(route, sink.name, job);
  }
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
  run(job) {
    const { netlist, setting, diagnostics } = job;
    for (const [route, path] of netlist.paths) {
      checkWaking(route, path, setting.system, diagnostics);
      if (!route.source.stream.ready) checkSource(route, path, diagnostics);
      // A converter has a `valid`, even if the sink behind it does not.
      const heedless = [route.sink, ...(route.sink.serves ?? [])].find(({ stream }) => !stream.valid);
      if (heedless) checkSink(route, heedless, job);
      const hidden = heedless ? undefined : heedlessBehind(route.sink);
      if (hidden) checkSteadiness(route, hidden, job);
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
