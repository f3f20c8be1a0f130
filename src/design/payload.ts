import type { Stream } from './component.js';

/** The source's tag that feeds a sink's tag, if any: `tstrb` follows `tkeep` where the source has none. */
export function feedingTag(source: Stream, sinkTag: string): string | null {
  if (source.data.has(sinkTag)) return sinkTag;
  return sinkTag === 'tstrb' && source.data.has('tkeep') ? 'tkeep' : null;
}

/** Whether a tag that nothing feeds is all ones. The others are 0. */
export function defaultsToOnes(tag: string): boolean {
  return tag === 'tkeep' || tag === 'tstrb';
}
