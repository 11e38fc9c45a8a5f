// The edits that complete a `case`.

import { appendLines, type Fix, fix, insertAfter } from '../../source/edits.ts';
import { type Span, spanText, spanWithin } from '../../source/file.ts';

/** `span` is that of the whole `case`, and `labels` are those that it lacks. */
export function armFixes(span: Span, labels: readonly string[]): Fix[] {
  const text = spanText(span);
  const choices = [
    { help: 'add the missing arms', added: labels },
    { help: 'add `default:`', added: ['default'] },
  ];
  if (text.endsWith('}')) {
    const closer = spanWithin(span, span.end - 1, span.end);
    return choices.map(({ help, added }) =>
      fix(
        help,
        appendLines(
          closer,
          added.map((label) => `${label}: { }`),
        ),
      ),
    );
  }
  const afterArms = /,?\s*\)$/.exec(text);
  if (!afterArms) return [];
  const arms = spanWithin(span, span.start, span.start + afterArms.index);
  return choices.map(({ help, added }) =>
    fix(help, insertAfter(arms, added.map((label) => `, ${label}: unreachable`).join(''))),
  );
}
