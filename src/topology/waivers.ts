// Warnings where only the modules can say whether there is a deadlock. They speak of links as the user wrote them.
import { canWait, dependenceOf, joinsWith } from '../analysis/dependence.js';
import type { Setting } from '../analysis/setting.js';
import {
  asWritten,
  describeLink,
  type Endpoint,
  type Link,
  type System,
  wayOf,
  writtenFor,
} from '../design/system.js';
import { shareAnAddress, type Transmission } from '../design/transmissions.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import type { Domain, Route } from '../netlist/netlist.js';
import { groupBy, memoized, must, unique } from '../support/collections.js';

function nameOfParty({ instance }: Endpoint): string {
  return instance ? `\`${instance.name}\`` : "the system's parent";
}

/** Behind a gate, one sink that waits holds up all the others. Adapters wait only for their sinks. */
export function warnOfSharing(gate: Route[], setting: Setting, diagnostics: Diagnostics): void {
  const dependence = dependenceOf(setting);
  const written = (link: Link): Link[] => writtenFor(link, setting.system);
  const origins = memoized((other: Transmission): Transmission[] =>
    [...groupBy(other.links.flatMap(written), ({ from }) => from)].map(([source, links]) => ({
      ...other,
      source,
      links,
    })),
  );
  const transmissions = unique(
    gate.flatMap((route) => route.transmissions.map(([transmission]) => transmission)),
  );
  for (const leg of gate.flatMap((route) => route.links)) {
    const others = transmissions.filter((other) => dependence.endangers(leg, other)).flatMap(origins);
    for (const link of written(leg)) {
      const other = others.find((transmission) => dependence.endangers(link, transmission));
      if (!other) continue;
      const behind = must(other.links[0]);
      const condition =
        dependence.endangers(link, other) === 'blocks'
          ? `${nameOfParty(link.to)} makes \`${link.to.name}\` wait until \`${other.source.name}\` is served`
          : `${nameOfParty(other.source)} makes a packet of \`${other.source.name}\` wait until \`${link.from.name}\` is served`;
      return diagnostics.report(
        'may-deadlock',
        link.span,
        `guarantee 5 (no deadlock) is waived if ${condition}`,
        {
          hint: `multicast packets here could lock each other out, so \`${describeLink(link)}\` and \`${describeLink(behind)}\` go through one merge; send single beats, or declare them \`exclusive … with drained\``,
          notes: [{ span: behind.span, message: 'shares that merge' }],
        },
      );
    }
  }
}

const writtenBySource = memoized(({ links }: System) =>
  groupBy(
    links.filter(({ way }) => way !== 'leg'),
    (link) => asWritten(link).from,
  ),
);

function symbolsGathered(link: Link): number {
  return wayOf(link)?.lookahead.symbols ?? 0;
}

/** A converter that needs further beats for a word gets none while another copy of the multicast is not taken. */
export function warnOfLookahead(domains: Domain[], { system }: Setting, diagnostics: Diagnostics): void {
  for (const link of domains.flatMap(({ routes }) =>
    routes.flatMap(({ links }) => links.filter(symbolsGathered)),
  )) {
    const late = asWritten(link);
    const { beats } = must(wayOf(link)).lookahead;
    const mayWait = ({ to, fifo }: Link): boolean =>
      fifo < beats &&
      to !== late.to &&
      canWait(to) &&
      ((to.instance?.component.kind === 'module' && to.instance === late.to.instance) ||
        joinsWith(system, to, late.to));
    const early = must(writtenBySource(system).get(late.from))
      .flatMap((other) => (symbolsGathered(other) < symbolsGathered(link) ? asWritten(other) : []))
      .find((other) => shareAnAddress(other, late) && mayWait(other));
    if (!early) continue;
    diagnostics.report(
      'may-deadlock',
      early.span,
      `guarantee 5 (no deadlock) is waived if ${nameOfParty(early.to)} makes \`${early.to.name}\` wait for \`${late.to.name}\`, whose converter can need more beats of \`${late.from.name}\` first`,
      {
        hint: `give \`${describeLink(early)}\` a \`fifo\` of ${Math.max(2, beats)} or more, or declare \`${early.to.stream.name}\` \`independent\``,
      },
    );
  }
}
