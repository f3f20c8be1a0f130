import { type Deadlock, findDeadlocks, mayDeadlock } from '../analysis/deadlocks.js';
import { joinsBehind, joinsWith } from '../analysis/dependence.js';
import { buildWaits, type Coupling } from '../analysis/waits.js';
import { exclusivityOf } from '../design/exclusivity.js';
import { describeLink, type Link } from '../design/system.js';
import type { Diagnostics, Note } from '../diagnostics/diagnostic.js';
import { describeLinks, flowsOn, hasPackets } from '../netlist/queries.js';
import { groupBy, must, unique } from '../support/collections.js';
import { listed, quoted } from '../support/text.js';
import type { Job, Pass } from './pass.js';

const MOST_NOTES = 6;

function notesOn(links: Link[]): Note[] {
  const byPlace = [...groupBy(links, (link) => link.span)].slice(1, MOST_NOTES);
  return byPlace.map(([span, same]) => ({
    span,
    message: same.length === 1 ? describeLink(must(same[0])) : describeLinks(same),
  }));
}

function explanationOf(couplings: Coupling[], sources: string): { how: string; hint: string } {
  if (couplings.some(({ transmission }) => !hasPackets(transmission.source))) {
    return {
      how: `a packet that a module makes of multicast beats of ${sources} can hold a merge that their other copies wait for`,
      hint: 'keep the copies from meeting again, or declare that output `independent`, if a packet that has begun needs no further beat',
    };
  }
  return couplings.length === 1
    ? {
        how: `a multicast packet of ${sources} can hold a merge that its own other copy waits for`,
        hint: 'drop its `eop`, so that packets are single beats, or keep the copies from meeting again',
      }
    : {
        how: `multicast packets of ${sources} can each hold a merge that another waits for`,
        hint: 'send them through one merge before they split, in one system; or declare them `exclusive … with drained`',
      };
}

function report(deadlock: Deadlock, diagnostics: Diagnostics): void {
  if (deadlock.kind === 'channels') {
    const { links } = deadlock;
    return diagnostics.report(
      'deadlock',
      must(links[0]).span,
      `these links can deadlock, as their channels wait for each other in a circle: ${describeLinks(links, 6)}`,
      {
        hint: "give one of them channels of its own; a ring must be open, and a module's answers cannot share a channel with its requests",
        notes: notesOn(links),
      },
    );
  }
  const { couplings, assumed } = deadlock;
  const sorted = couplings.toSorted((a, b) => a.within.length - b.within.length);
  const links = unique(sorted.flatMap(({ transmission }) => transmission.links));
  const sources = unique(
    sorted.map(({ within, transmission }) =>
      quoted([...within, transmission.source].map(({ name }) => name).join('.')),
    ),
  );
  const { how, hint } = explanationOf(couplings, listed(sources));
  const details = { hint, notes: notesOn(links) };
  const { span } = must(sorted[0]?.within[0] ?? links[0]);
  if (assumed)
    diagnostics.report(
      'may-deadlock',
      span,
      `guarantee 5 (no deadlock) is waived unless the modules on the way can hold whole packets: ${how}`,
      details,
    );
  else diagnostics.report('deadlock', span, `${how}: ${describeLinks(links, 6)}`, details);
}

/** In a hand-written topology, a beat that waits for its partner can stand in that partner's way. */
function warnOfJoins({ netlist, setting: { system }, diagnostics }: Job): void {
  for (const [route, path] of netlist.paths) {
    const joining = (route.sink.serves ?? [route.sink]).filter(
      (sink) => joinsBehind(system)(sink).length > 0,
    );
    if (joining.length === 0) continue;
    const link = must(route.links[0]);
    const behind = path
      .filter((channel) => channel.hasReady)
      .flatMap((channel) => [...flowsOn(channel)])
      .find(
        ([other, links]) =>
          other.source !== route.source &&
          other.links.every(({ to }) => to !== route.sink) &&
          links.some(({ to }) => joining.some((sink) => joinsWith(system, sink, to))) &&
          !exclusivityOf(system).drainedBefore(route.links, other),
      );
    if (!behind) continue;
    diagnostics.report(
      'may-deadlock',
      link.span,
      `guarantee 5 (no deadlock) is waived if \`${route.sink.name}\` waits for what ${describeLinks(behind[1], 1)} brings, since that can be behind it in a channel`,
      {
        hint: 'paths lead from both to one output; give them separate channels',
      },
    );
  }
}

/** Expects the finished netlist. Changes nothing; refuses any way in which it could deadlock, subsystems included. */
export const deadlock: Pass = {
  name: 'deadlock',
  summary: 'checks that no channels or packets can wait for each other in a circle',
  run(job) {
    const { netlist, setting, choices, diagnostics } = job;
    if ([...choices.plans.keys()].some(({ drawn }) => drawn)) warnOfJoins(job);
    if (!mayDeadlock([...choices.plans.keys()], setting)) return;
    const { waits } = buildWaits(netlist, setting, (channel) => channel.hasReady);
    for (const found of findDeadlocks(waits, setting)) report(found, diagnostics);
  },
};
