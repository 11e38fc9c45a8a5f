// The formatter. The parser tells the roles of the tokens (reading.ts), from which a plan for the
// gaps between them is made (plan.ts). The output is printed from the tokens, never from the tree.

import { withLineFeeds } from '../source/decode.ts';
import { CompileError, fail } from '../source/diagnostic.ts';
import type { SourceFile } from '../source/file.ts';
import { planEntries } from './bodies.ts';
import { planExpression } from './expressions.ts';
import { restoreLineEnds } from './line-ends.ts';
import type { SourceOf } from './macro-cues.ts';
import { Plan } from './plan.ts';
import { print } from './printer.ts';
import { type Reading, read } from './reading.ts';
import { planEntry } from './statements.ts';
import { areSamePrograms } from './verification.ts';

/** A comment that a break has moved to the end of a line can change the layout once more. */
const mostRounds = 4;

/**
 * The source `text` in the one style, with its own line ends and byte order mark. Throws a
 * `CompileError` if it has a syntax error. `path` is only for messages, and `sourceOf` for the
 * macros that the text imports.
 */
export function formatText(path: string, text: string, sourceOf?: SourceOf): string {
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const file = { id: 0, path, text: withLineFeeds(text.slice(mark.length)) };
  const original = read(file, sourceOf);
  let latest = original;
  for (let round = 0; round < mostRounds; round++) {
    const formatted = layOut(latest);
    if (formatted === latest.pieces.source) break;
    latest = verified(file, original, formatted, sourceOf);
  }
  return mark + restoreLineEnds(text, original, latest);
}

export function layOut(reading: Reading): string {
  const { module, pieces } = reading;
  const plan = new Plan(reading);
  const end = pieces.texts.length - 1;
  plan.tighten(pieces.first(module.name) + 1, pieces.last(module.name));
  const gaps = [0, ...planEntries(plan, module.entries, 0, end), end];
  plan.group({ style: 'lines', gaps, anchor: 0, last: end }, 0);
  for (;;) {
    const expression = plan.expressions.pop();
    const entry = expression ? undefined : plan.entries.pop();
    if (expression) planExpression(plan, expression);
    else if (entry) planEntry(plan, entry);
    else return print(plan);
  }
}

function verified(file: SourceFile, original: Reading, text: string, sourceOf?: SourceOf): Reading {
  try {
    const reading = read({ ...file, text }, sourceOf);
    if (areSamePrograms(original, reading)) return reading;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
  return fail({ file, start: 0, end: 0 }, 'formatting would change what this file means', {
    help: ["it is left as it is; please report this in the compiler's issue tracker"],
  });
}
