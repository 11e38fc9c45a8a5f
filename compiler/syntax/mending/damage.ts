// What syntax errors have done to the tree of a file.

import type { Span } from '../../source/file.ts';

export interface Damage {
  /** The text whose meaning is a guess, so that a further message about it would mislead. */
  readonly spans: readonly Span[];
  /** The words that this text may have been meant to declare. */
  readonly lostNames: ReadonlySet<string>;
}

/** Whether `span`, which lies in the damaged file, overlaps or borders on damaged text. */
export function touchesDamage({ spans }: Damage, { start, end }: Span): boolean {
  return spans.some((damaged) => start <= damaged.end && end >= damaged.start);
}
