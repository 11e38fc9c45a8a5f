// The formatter works on lines that end in LF, as the compiler does. This gives a text its own back.

import { countBelow } from '../source/file.ts';
import type { Reading } from './reading.ts';
import { keptIn } from './verification.ts';

function offsetsOfLineFeeds(text: string): number[] {
  return Array.from(text.matchAll(/\n/g), ({ index }) => index);
}

/** For each line end inside a literal or a comment, the number of line ends before it. */
function innerLineEnds({ pieces }: Reading): number[] {
  const offsets = offsetsOfLineFeeds(pieces.source);
  return keptIn(pieces).flatMap(({ text, start }) =>
    offsetsOfLineFeeds(text).map((_, index) => countBelow(offsets, start) + index),
  );
}

/** Lines end as most did in `written`. In a literal or a comment, each end stays what it was. */
export function restoreLineEnds(written: string, before: Reading, after: Reading): string {
  const text = after.pieces.source;
  if (!written.includes('\r')) return text;
  const ends = written.match(/\r?\n/g);
  if (ends === null) return text.replaceAll('\n', '\r');
  const usual = ends.filter((end) => end === '\n').length > ends.length / 2 ? '\n' : '\r\n';
  const inner = innerLineEnds(before);
  const kept = new Map(innerLineEnds(after).map((line, index) => [line, ends[inner[index]]]));
  let line = 0;
  return text.replaceAll('\n', () => kept.get(line++) ?? usual);
}
