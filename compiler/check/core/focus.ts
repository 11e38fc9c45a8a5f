// An editor asks about a few places of a large program. All else is checked only if they need it.

import { overlaps, type Span } from '../../source/file.ts';
import type { Checker } from './context.ts';

/** Without a focus, everything is. */
export function isInFocus({ options: { focus } }: Checker, span: Span): boolean {
  if (focus === undefined) return true;
  return focus.some((part) => overlaps(part, span));
}
