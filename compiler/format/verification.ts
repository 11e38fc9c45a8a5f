// Proves that formatting has changed nothing but white space and trailing commas.

import type { Pieces } from './pieces.ts';
import type { Reading } from './reading.ts';

/** A text that formatting must keep, and its offset. */
export interface Kept {
  readonly text: string;
  readonly start: number;
}

/** The pieces and comments in order, without trailing commas. */
export function keptIn(pieces: Pieces): Kept[] {
  const kept: Kept[] = [];
  for (const [at, text] of pieces.texts.entries()) {
    for (const comment of pieces.gaps[at].comments) kept.push(comment);
    const isTrailing = text === ',' && (pieces.isCloser(at + 1) || pieces.texts[at + 1] === ';');
    if (!isTrailing) kept.push({ text, start: pieces.starts[at] });
  }
  return kept;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** The same tokens can make another tree: `a - -b` is not `a-- b`. Places are not compared. */
function areSameTrees(one: unknown, other: unknown): boolean {
  const lefts = [one];
  const rights = [other];
  while (lefts.length > 0) {
    const left = lefts.pop();
    const right = rights.pop();
    if (!isRecord(left) || !isRecord(right)) {
      if (Object.is(left, right) || typeof left === 'function') continue;
      return false;
    }
    const keys = Object.keys(left);
    if (keys.length !== Object.keys(right).length) return false;
    for (const key of keys) {
      if (key === 'span' || key === 'file') continue;
      lefts.push(left[key]);
      rights.push(right[key]);
    }
  }
  return true;
}

export function areSamePrograms(before: Reading, after: Reading): boolean {
  const expected = keptIn(before.pieces);
  const found = keptIn(after.pieces);
  return (
    expected.length === found.length &&
    expected.every(({ text }, at) => text === found[at].text) &&
    areSameTrees(before.module, after.module)
  );
}
