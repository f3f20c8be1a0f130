// What is left of the promises of exclusivity once adapters hold beats.
import { isPromised } from '../../design/exclusivity.js';
import {
  asWritten,
  describeLink,
  type Endpoint,
  type Link,
  type System,
  wayOf,
} from '../../design/system.js';
import { shareAnAddress } from '../../design/transmissions.js';
import type { Diagnostics } from '../../diagnostics/diagnostic.js';
import { groupBy, must, unique } from '../../support/collections.js';

/** The cycles by which plain registers put off a link's beats before its own leg; null if other adapters do. */
function shiftOf(link: Link): number | null {
  const legs = wayOf(link)?.legs ?? [link];
  const before = legs.slice(0, legs.indexOf(link));
  return before.every(({ to }) => to.instance?.component.name === 'weft_register') ? before.length : null;
}

function feedsPromise(link: Link): boolean {
  return isPromised(asWritten(link).to);
}

function warnOfCollision(link: Link, diagnostics: Diagnostics): void {
  diagnostics.report(
    'may-collide',
    link.span,
    `guarantee 1 (no beat is changed) is waived: a subsystem relies on \`${describeLink(asWritten(link))}\` being exclusive, and an adapter before it can undo that`,
    { hint: 'move the merge out of the subsystem, or the conversion behind it' },
  );
}

/** The beats of one source are exclusive by themselves, until they pass different adapters. */
function partedByAdapters({ links }: System): Link[] {
  const promised = links.filter((link) => link.way !== 'leg' && feedsPromise(link));
  return [...groupBy(promised, (link) => asWritten(link).from).values()]
    .flatMap((own) => [...groupBy(own, (link) => asWritten(link).to.instance).values()])
    .flatMap((siblings) => {
      const several = (end: (link: Link) => Endpoint): boolean => unique(siblings.map(end)).length > 1;
      const parted = several(({ from }) => from) || siblings.some((link) => link.to !== asWritten(link).to);
      return (parted && several((link) => asWritten(link).to) ? siblings.find(wayOf) : null) ?? [];
    });
}

/**
 * A promise is about the sources, so behind an adapter it only holds if it is `drained`, or if all its links are put off
 * alike. The links that leave it get arbiters. `endless` are those with part words that wait for more, and never drain.
 */
export function reviseExclusions(system: System, endless: Set<Link>, diagnostics: Diagnostics): void {
  const bySource = groupBy(system.exclusions.length > 0 ? system.links : [], ({ from }) => from);
  const upset = new Set(partedByAdapters(system));
  system.exclusions = system.exclusions.flatMap((exclusion) => {
    const { operands, drained } = exclusion;
    const links = operands.flat();
    const undone = links.find((link) => wayOf(link) && feedsPromise(link) && (!drained || endless.has(link)));
    if (undone) upset.add(undone);
    const common = shiftOf(must(links[0]));
    const shift = common !== null && links.every((link) => shiftOf(link) === common) ? common : 0;
    // An adapter goes on offering a multicast until its last copy is taken, which the promise may not cover.
    const listed = new Set(links);
    const drains = (link: Link): boolean =>
      shiftOf(link) !== null ||
      must(bySource.get(link.from)).every((other) => listed.has(other) || !shareAnAddress(link, other));
    const holds = (link: Link): boolean =>
      !endless.has(link) && (drained ? drains(link) : shiftOf(link) === shift);
    const left = operands.map((operand) => operand.filter(holds)).filter(({ length }) => length > 0);
    return left.length > 1 ? [{ ...exclusion, operands: left }] : [];
  });
  for (const link of upset) warnOfCollision(link, diagnostics);
}
