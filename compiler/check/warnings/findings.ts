// What the rules find in a body. Much can be judged only once the functions it calls are checked.

import type { Diagnostic } from '../../source/diagnostic.ts';
import { type Span, spanText } from '../../source/file.ts';
import type { Knowledge } from './knowledge.ts';

/** It is kept until the program is checked, so it should hold on to little of the tree. */
export type Suspicion = (knowledge: Knowledge) => Diagnostic | undefined;

/** The text of `span` in backticks, if it is short enough for a message. */
export function spelling(span: Span, otherwise: string): string {
  const text = spanText(span);
  return text.length > 0 && text.length <= 40 && !text.includes('\n') ? `\`${text}\`` : otherwise;
}
