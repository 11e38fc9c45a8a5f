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

/** How far from its place `rewriting` looks. */
const reach = 200;

/**
 * A help that replaces the match of `pattern` that lies at the start of `place`, within its line.
 * `$1` in `replacement` is a group. Text of another shape gets the help without an edit.
 */
export function rewriting(
  help: string,
  place: Span,
  pattern: RegExp,
  replacement: string,
): Fix | string {
  const line = lineSpan(place.file, positionAt(place.file, place.start).line);
  const from = Math.max(line.start, place.start - reach);
  const text = place.file.text.slice(from, Math.min(line.end, place.start + reach));
  const offset = place.start - from;
  const match = [...text.matchAll(new RegExp(pattern, 'g'))].findLast(
    ({ index }) => index <= offset,
  );
  if (!match || match.index + match[0].length < offset) return help;
  const start = from + match.index;
  const written = replacement.replace(/\$(\d)/g, (_, group) => match[Number(group)] ?? '');
  return fix(help, replace(spanWithin(place, start, start + match[0].length), written));
}

/** Puts `lines` at the end of the block that the bracket at `closer` ends. */
export function appendLines(closer: Span, lines: readonly string[]): Edit {
  const { file, start } = closer;
  const line = lineSpan(file, positionAt(file, start).line);
  const before = file.text.slice(line.start, start);
  if (before.trim() !== '') return insertBefore(closer, `${lines.join(' ')} `);
  const step = before.includes('\t') ? '\t' : '    ';
  return insertBefore(line, lines.map((text) => `${before}${step}${text}\n`).join(''));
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
