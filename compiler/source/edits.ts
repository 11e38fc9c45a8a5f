// Changes to source text, which a diagnostic offers and an editor applies.

import { lineSpan, positionAt, type Span, spanText, spanWithin } from './file.ts';

export interface Edit {
  readonly span: Span;
  readonly replacement: string;
}

/** A help that a program can follow. Its edits do not overlap. */
export interface Fix {
  readonly help: string;
  readonly edits: readonly Edit[];
}

export function fix(help: string, ...edits: Edit[]): Fix {
  return { help, edits };
}

export function replace(span: Span, replacement: string): Edit {
  return { span, replacement };
}

export function insertBefore(span: Span, text: string): Edit {
  return replace(spanWithin(span, span.start, span.start), text);
}

export function insertAfter(span: Span, text: string): Edit {
  return replace(spanWithin(span, span.end, span.end), text);
}

export function surround(span: Span, before: string, after: string): Edit[] {
  return [insertBefore(span, before), insertAfter(span, after)];
}

/** Takes the line along if nothing else stands on it. */
export function remove(span: Span): Edit {
  const { file } = span;
  const line = lineSpan(file, positionAt(file, span.start).line);
  if (spanText(line).trim() !== spanText(span)) return replace(span, '');
  return replace(spanWithin(line, line.start, Math.min(line.end + 1, file.text.length)), '');
}

/** Takes the space after it along. */
export function removeWord(span: Span): Edit {
  const end = span.file.text[span.end] === ' ' ? span.end + 1 : span.end;
  return replace(spanWithin(span, span.start, end), '');
}

/** All of `edits` lie in the file whose text is `text`. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let copied = 0;
  for (const { span, replacement } of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    result += text.slice(copied, span.start) + replacement;
    copied = span.end;
  }
  return result + text.slice(copied);
}
