// An editor asks about a few places of a large program. All else is checked only if they need it.

import type { Span } from '../../source/file.ts';
import type { Checker } from './context.ts';

/** Without a focus, everything is. */
export function isInFocus({ options: { focus } }: Checker, { file, start, end }: Span): boolean {
  if (focus === undefined) return true;
  return focus.some((part) => part.file === file && part.start <= end && start <= part.end);
}
