// What must hold between the streaming links of a system, and between the signals at their ends.
import { parallelLinks } from '../../design/chains.js';
import { type Conversion, conversionOf, isConverted } from '../../design/conversion.js';
import { markerOf, tagWidth } from '../../design/format.js';
import { defaultsToOnes, feedingTag } from '../../design/payload.js';
import { describeLink, type Endpoint, type Link, type System } from '../../design/system.js';
import type { Diagnostics } from '../../diagnostics/diagnostic.js';
import { suggest } from '../../diagnostics/suggest.js';
import { compareBigints } from '../../support/bits.js';
import { must } from '../../support/collections.js';
import { plural } from '../../support/text.js';

function mismatchHint(tag: string, { from, to }: Link, conversion: Conversion | null): string {
  if (tagWidth(from.stream, 'data') !== tagWidth(to.stream, 'data') && !conversion)
    return 'signals that meet by tag must be equally wide; `with resize` on each link between the two converts `data`';
  return conversion && tag === 'tuser'
    ? 'make it equally wide if it belongs to a beat, or as many bits for each symbol if it belongs to those'
    : 'signals that meet by tag must be equally wide';
}

function checkSignals(
  link: Link,
  conversion: Conversion | null,
  complete: boolean,
  diagnostics: Diagnostics,
): void {
  const { from, to, span } = link;
  for (const [tag, seen] of to.stream.data) {
    if (conversion && isConverted(tag, conversion)) continue;
    const fed = feedingTag(from.stream, tag);
    const sent = fed === null ? undefined : from.stream.data.get(fed);
    if (sent && sent.width !== seen.width) {
      diagnostics.report(
        'width-mismatch',
        span,
        `\`${tag}\` has ${plural(sent.width, 'bit')} at \`${from.name}\`, but ${seen.width} at \`${to.name}\``,
        {
          hint: mismatchHint(tag, link, conversion),
          notes: [
            { span: sent.span, message: 'sent from here' },
            { span: seen.span, message: 'received here' },
          ],
        },
      );
    } else if (complete && !sent && !defaultsToOnes(tag) && tag !== markerOf(to.stream)) {
      const spare = [...from.stream.data.keys()].filter((other) => !to.stream.data.has(other));
      diagnostics.report(
        'undriven-tag',
        span,
        `\`${from.name}\` has no \`${tag}\`, so \`${to.name}\` sees 0 there`,
        { hint: suggest(tag, spare) },
      );
    }
  }
}

/** Warns where a sink cannot tell which of its symbols are in use. */
function checkLosses(
  { from, to, span }: Link,
  conversion: Conversion | null,
  diagnostics: Diagnostics,
): void {
  const marker = markerOf(from.stream);
  if (conversion?.pads) {
    const { symbol, framed } = conversion;
    const cause = framed ? 'a packet ends' : 'the address or `tid` changes';
    diagnostics.report(
      'may-pad',
      span,
      `\`${to.name}\` cannot mark unused symbols, so it gets zeros as data where ${cause} within one of its words`,
      {
        hint: `give it \`tkeep\` or \`empty\`, unless that only happens at multiples of ${symbol * conversion.to.symbols} bits`,
      },
    );
  } else if (marker && !markerOf(to.stream) && !conversion?.from.marker && !to.stream.data.has(marker)) {
    diagnostics.report(
      'dropped-keep',
      span,
      `\`${to.name}\` has no \`${marker}\`, so it takes the null bytes of \`${from.name}\` as data`,
      { hint: '`with resize` takes them out' },
    );
  } else if (
    !marker &&
    from.stream.eop &&
    from.stream.data.has('empty') &&
    (conversion ?? !to.stream.data.has('empty'))
  ) {
    diagnostics.report(
      'dropped-keep',
      span,
      `\`${from.name}\` does not say what its \`empty\` counts, so \`${to.name}\` takes the unused symbols as data`,
      { hint: `declare \`${from.stream.name}\` \`with symbol = 8\`, or however many bits a symbol has` },
    );
  }
}

function checkStarts({ from, to, span }: Link, diagnostics: Diagnostics): void {
  if (!from.stream.sop || from.stream.eop || !to.stream.sop) return;
  diagnostics.report(
    'undriven-tag',
    span,
    `\`${from.name}\` has no \`eop\`, so \`${to.name}\` sees \`sop\` with every beat`,
    {
      hint: "a sink's `sop` is made from `eop`; to pass it on as it is, declare it at both ends as `data sop: PORT;`",
    },
  );
}

/** The links of one source to one sink must be selected by different addresses. */
function checkOverlap(links: Link[], diagnostics: Diagnostics): void {
  const first = (link: Link): bigint => link.sourceAddresses?.first ?? -1n;
  const sorted = [...links].sort((a, b) => compareBigints(first(a), first(b)));
  sorted.slice(1).forEach((next, at) => {
    const previous = must(sorted[at]);
    if (previous.sourceAddresses && previous.sourceAddresses.last < first(next)) return;
    const [earlier, later] = previous.index < next.index ? [previous, next] : [next, previous];
    const notes = earlier.span === later.span ? [] : [{ span: earlier.span, message: 'the other link' }];
    const text = describeLink({ ...later, name: null });
    if (text === describeLink({ ...earlier, name: null })) {
      diagnostics.report('duplicate-link', later.span, `the link \`${text}\` is stated twice`, { notes });
    } else {
      const when = next.sourceAddresses ? `with the address ${first(next)}, one` : 'one';
      diagnostics.report(
        'sink-reached-twice',
        later.span,
        `${when} beat of \`${later.from.name}\` would reach \`${later.to.name}\` twice`,
        {
          hint: 'give the two links different source addresses; a link without one is always taken',
          notes,
        },
      );
    }
  });
}

function checkOneWay([first, ...others]: Link[], diagnostics: Diagnostics): void {
  const stray = others.find(({ via }) => via?.network !== first?.via?.network);
  if (!first || !stray) return;
  diagnostics.report(
    'bad-network',
    stray.span,
    `the links from \`${first.from.name}\` to \`${first.to.name}\` must all take one way, to stay in order`,
    {
      hint: 'give them the same `via`',
      notes: first.span === stray.span ? [] : [{ span: first.span, message: 'the other link' }],
    },
  );
}

function warnUnlinked({ name, role, instance, stream }: Endpoint, diagnostics: Diagnostics): void {
  const effect = role === 'source' ? 'its beats are dropped' : 'it never sees a beat';
  diagnostics.report(
    'unlinked-interface',
    instance ? instance.span : stream.span,
    `\`${name}\` has no link, so ${effect}`,
  );
}

/** `complete` is false if a declaration was refused; what is then missing may be no mistake of its own. */
export function checkLinks(system: System, complete: boolean, diagnostics: Diagnostics): void {
  for (const parallel of parallelLinks(system.links)) {
    diagnostics.attempt(() => {
      const conversion = conversionOf(parallel);
      checkSignals(must(parallel[0]), conversion, complete, diagnostics);
      checkLosses(must(parallel[0]), conversion, diagnostics);
    });
    checkStarts(must(parallel[0]), diagnostics);
    checkOverlap(parallel, diagnostics);
    checkOneWay(parallel, diagnostics);
  }
  if (!complete) return;
  const linked = new Set(system.links.flatMap((link) => [link.from, link.to]));
  for (const endpoint of system.endpoints) if (!linked.has(endpoint)) warnUnlinked(endpoint, diagnostics);
}
