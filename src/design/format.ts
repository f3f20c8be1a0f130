// What a stream's signals mean, beyond their roles.
import { addressWidth, type Stream } from './component.js';

export interface Format {
  /** Bits in a symbol. Null leaves it to `tkeep`, or to the other end of a link. */
  symbol: number | null;
  /** Where the first symbol of a beat is. Null leaves it to the other end of a link. */
  firstSymbol: 'low' | 'high' | null;
  /** Every beat has symbols, and only a packet's last has unused ones, behind the others. */
  packed: boolean;
  /** Packets of different addresses or `tid`s can alternate beat by beat. */
  interleaved: boolean;
  /** A beat that has not been taken can change or go. */
  retracts: boolean;
  readyLatency: number;
  readyAllowance: number;
  registered: boolean;
}

export const PLAIN: Format = {
  symbol: null,
  firstSymbol: null,
  packed: false,
  interleaved: false,
  retracts: false,
  readyLatency: 0,
  readyAllowance: 0,
  registered: false,
};

export function formatOf(stream: Pick<Stream, 'format'>): Format {
  return stream.format ?? PLAIN;
}

export function tagWidth({ data }: Pick<Stream, 'data'>, tag: string): number {
  return data.get(tag)?.width ?? 0;
}

/** The tag that says which symbols are in use. Without a `symbol` to count, `empty` is a tag like any other. */
export function markerOf(stream: Stream): 'tkeep' | 'empty' | null {
  if (stream.data.has('tkeep')) return 'tkeep';
  return stream.data.has('empty') && formatOf(stream).symbol !== null ? 'empty' : null;
}

/** Whether beats can come while `ready` is low. */
export function runsOn(stream: Stream): boolean {
  return formatOf(stream).readyAllowance > 0;
}

/** Whether a beat can be offered and then go without being taken. */
export function mayRetract(stream: Stream): boolean {
  return formatOf(stream).retracts && !runsOn(stream) && Boolean(stream.valid && stream.ready);
}

/** Whether a beat can have unused symbols anywhere. */
export function isSparse(stream: Stream): boolean {
  return markerOf(stream) === 'tkeep' && !formatOf(stream).packed;
}

/** Whether `sop` must be worked out for each channel. */
export function hasChannelStarts(stream: Stream): boolean {
  const hasChannels = addressWidth(stream) + tagWidth(stream, 'tid') > 0;
  return formatOf(stream).interleaved && hasChannels && stream.sop !== undefined;
}
