// What must become of a source's beats to suit a sink. It says nothing of the hardware that does it.
import { refuse } from '../diagnostics/diagnostic.js';
import { checkLimit } from '../diagnostics/limits.js';
import { bitLength, gcd } from '../support/bits.js';
import { largest, must, unique } from '../support/collections.js';
import { plural } from '../support/text.js';
import { addressWidth, type Stream } from './component.js';
import { formatOf, isSparse, markerOf, tagWidth } from './format.js';
import type { Endpoint, Link } from './system.js';

export interface Side {
  symbols: number;
  firstHigh: boolean;
  marker: 'tkeep' | 'empty' | null;
}

export interface Conversion {
  /** Bits of data in a symbol. */
  symbol: number;
  from: Side;
  to: Side;
  /** Beats are cut or joined, so no latency is fixed. */
  repacks: boolean;
  /** The source can have unused symbols anywhere. */
  sparse: boolean;
  /** The sink can have them only at the end of a packet. */
  dense: boolean;
  /** The source's packets count. Otherwise its symbols are one endless row, and each word made of it is a packet. */
  framed: boolean;
  /** Bits of `tuser` that move with each symbol; 0 if it is a flag. */
  user: number;
  /** The tags that belong to a whole beat. */
  flags: string[];
  /** Bits of the address that the sink can see set, and of the `tid` that it gets. Together they are a beat's key. */
  address: number;
  id: number;
  /** Each key has a row of symbols of its own. */
  channelled: boolean;
  /** A sink that cannot mark unused symbols may get some, which are 0. */
  pads: boolean;
}

/** The tags that a conversion always has a meaning for. */
const SYMBOL_TAGS = ['data', 'tkeep', 'tstrb'];

function ownSymbol(stream: Stream): number | null {
  const marks = tagWidth(stream, 'tkeep') || tagWidth(stream, 'tstrb');
  const counted = stream.protocol === 'axis' ? 8 : tagWidth(stream, 'data') / marks;
  return formatOf(stream).symbol ?? (marks > 0 ? counted : null);
}

export function ownOrder(stream: Stream): 'low' | 'high' | null {
  return formatOf(stream).firstSymbol ?? (stream.data.has('tkeep') ? 'low' : null);
}

function isCounted(stream: Stream): boolean {
  return markerOf(stream) !== null || stream.data.has('tstrb');
}

/** Whether two streams of one width disagree on more than a link by itself can settle. */
function disagree(source: Stream, sink: Stream, resize: boolean): boolean {
  const [sent, seen] = [markerOf(source), markerOf(sink)];
  const countsAlike =
    tagWidth(source, 'empty') === tagWidth(sink, 'empty') && ownSymbol(source) === ownSymbol(sink);
  if (sent && seen && (sent !== seen || (sent === 'empty' && !countsAlike))) return true;
  if (sent && (seen ? isSparse(source) && !isSparse(sink) : resize)) return true;
  const width = tagWidth(source, 'data');
  const orders = [source, sink].map((stream) => (ownSymbol(stream) === width ? null : ownOrder(stream)));
  return !orders.includes(null) && orders[0] !== orders[1];
}

/** A stream that marks no symbols takes on the larger ones of the other end. */
function commonSymbol({ from, to, span }: Link): number {
  const ends = [from, to];
  const widthOf = ({ stream }: Endpoint): number => tagWidth(stream, 'data');
  const symbol =
    largest(ends, ({ stream }) => ownSymbol(stream) ?? 0) ||
    Number(gcd(BigInt(widthOf(from)), BigInt(widthOf(to))));
  for (const end of ends) {
    const { name, stream } = end;
    const own = ownSymbol(stream);
    const notes = [{ span: stream.span, message: 'declared here' }];
    const miscounts = ['tkeep', 'tstrb'].find(
      (tag) =>
        stream.data.has(tag) &&
        (!Number.isInteger(own) || must(own) * tagWidth(stream, tag) !== widthOf(end)),
    );
    if (miscounts) {
      refuse(
        'bad-conversion',
        span,
        `the data of \`${name}\` is not one whole symbol for each bit of its \`${miscounts}\``,
        { notes },
      );
    }
    if (own !== symbol && isCounted(stream)) {
      refuse(
        'bad-conversion',
        span,
        `\`${name}\` counts symbols of ${plural(must(own), 'bit')}, and the other end has symbols of ${symbol}`,
        {
          hint: 'weft moves whole symbols; give both ends the same size of symbol',
          notes,
        },
      );
    }
  }
  for (const end of ends) {
    if (widthOf(end) % symbol !== 0) {
      refuse(
        'bad-conversion',
        span,
        `the ${plural(widthOf(end), 'bit')} of \`${end.name}\` are no whole number of symbols of ${symbol}`,
        {
          hint: 'weft moves whole symbols; `with symbol = BITS` on an interface sets their size',
        },
      );
    }
    checkLimit('symbols in a converted beat', widthOf(end) / symbol, span);
  }
  return symbol;
}

/** The widths tell whether `tuser` belongs to the symbols. Where they allow both, it does, as AXI has it. */
function userBits({ from, to }: Link, sent: Side, seen: Side): number {
  const each = tagWidth(from.stream, 'tuser') / sent.symbols;
  const fits = Number.isInteger(each) && each * seen.symbols === tagWidth(to.stream, 'tuser');
  return fits && sent.symbols * seen.symbols > 1 ? each : 0;
}

/** The bits of a sink's address that these links into it can set. */
export function addressBitsOf(links: Link[]): number {
  return largest(links, ({ from, sourceAddresses, sinkAddress }) => {
    if (sinkAddress !== 'forwarded') return bitLength(sinkAddress ?? 0n);
    return sourceAddresses ? bitLength(sourceAddresses.last) : addressWidth(from.stream);
  });
}

/** For all the links from one source to one sink. Null if beats can pass as they are; refuses what cannot be done. */
export function conversionOf(links: Link[]): Conversion | null {
  const link = must(links[0]);
  const [source, sink] = [link.from.stream, link.to.stream];
  const [sent, seen] = [tagWidth(source, 'data'), tagWidth(sink, 'data')];
  const resize = links.every((one) => one.resize);
  if (sent === 0 || seen === 0 || !(sent === seen ? disagree(source, sink, resize) : resize)) return null;

  const symbol = commonSymbol(link);
  const side = (stream: Stream, other: Stream): Side => ({
    symbols: tagWidth(stream, 'data') / symbol,
    firstHigh: (ownOrder(stream) ?? ownOrder(other)) === 'high',
    marker: markerOf(stream),
  });
  const [from, to] = [side(source, sink), side(sink, source)];
  if (!to.marker && !resize) from.marker = null;
  const sparse = from.marker !== null && isSparse(source);
  const dense = !isSparse(sink);
  const repacks = sent !== seen || (sparse && dense);
  const leavesRest = from.marker !== null || sent % seen !== 0;
  const framed = source.eop !== undefined || !leavesRest || !repacks;
  const user = userBits(link, from, to);
  const special = [...SYMBOL_TAGS, 'tid', markerOf(source), to.marker, ...(user > 0 ? ['tuser'] : [])];

  const address = addressBitsOf(links);
  const id = sink.data.has('tid') ? tagWidth(source, 'tid') : 0;
  const floats = id > 0 || (address > 0 && links.some(({ sinkAddress }) => sinkAddress === 'forwarded'));
  const changes = floats || unique(links.map(({ sinkAddress }) => sinkAddress ?? 0n)).length > 1;
  const holdsSymbols = repacks && (sparse || sent % seen !== 0);
  const channelled = formatOf(sink).interleaved && dense && holdsSymbols && (framed ? floats : changes);
  return {
    symbol,
    from,
    to,
    repacks,
    sparse,
    dense,
    framed,
    user,
    flags: [...sink.data.keys()].filter((tag) => source.data.has(tag) && !special.includes(tag)),
    address,
    id,
    channelled,
    pads: !to.marker && to.symbols > 1 && leavesRest && (framed || (changes && !channelled)),
  };
}

/** Whether a conversion settles the width of a sink's tag, which then need not be that of the source's. */
export function isConverted(tag: string, { to, user }: Conversion): boolean {
  return SYMBOL_TAGS.includes(tag) || tag === to.marker || (tag === 'tuser' && user > 0);
}
