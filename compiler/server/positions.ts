// Between offsets and the protocol's positions, which count lines and UTF-16 code units from 0.

import type * as lsp from 'vscode-languageserver';
import { withLineFeeds } from '../source/decode.ts';
import type { Edit } from '../source/edits.ts';
import { countBelow, type SourceFile, type Span } from '../source/file.ts';

const lineStarts = new WeakMap<SourceFile, readonly number[]>();
const withCrLf = new WeakSet<SourceFile>();

/** A byte order mark stays: it takes a column in the editor's text, and the lexer skips it. */
export function fileOfBuffer(id: number, path: string, text: string): SourceFile {
  const file = { id, path, text: withLineFeeds(text) };
  if (file.text.length < text.length) withCrLf.add(file);
  return file;
}

/** For the protocol a stray CR ends a line, though not for the compiler. */
function startsOf(file: SourceFile): readonly number[] {
  const known = lineStarts.get(file);
  if (known) return known;
  const text = file.text.includes('\r') ? file.text.replaceAll('\r', '\n') : file.text;
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  lineStarts.set(file, starts);
  return starts;
}

export function positionOf(file: SourceFile, offset: number): lsp.Position {
  const starts = startsOf(file);
  const line = countBelow(starts, offset + 1) - 1;
  return { line, character: offset - starts[line] };
}

/** A position past the end of its line means that end. */
export function offsetOf(file: SourceFile, { line, character }: lsp.Position): number {
  const starts = startsOf(file);
  if (line < 0) return 0;
  if (line >= starts.length) return file.text.length;
  const end = (starts[line + 1] ?? file.text.length + 1) - 1;
  return Math.min(starts[line] + Math.max(0, character), end);
}

export function rangeOf({ file, start, end }: Span): lsp.Range {
  return { start: positionOf(file, start), end: positionOf(file, end) };
}

export function spanOf(file: SourceFile, { start, end }: lsp.Range): Span {
  return { file, start: offsetOf(file, start), end: offsetOf(file, end) };
}

/** The new text gets the line breaks of its file, and never goes before a byte order mark. */
export function textEditOf({ span, replacement }: Edit): lsp.TextEdit {
  const { file } = span;
  const least = file.text.startsWith('\ufeff') ? 1 : 0;
  return {
    range: rangeOf({ file, start: Math.max(span.start, least), end: Math.max(span.end, least) }),
    newText: withCrLf.has(file) ? replacement.replace(/\r?\n/g, '\r\n') : replacement,
  };
}
