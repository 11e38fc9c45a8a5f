// Finds the text that an edit concerns. The typed tree keeps only the place of a declaration's name.

import { type SourceFile, type Span, spanText } from '../../source/file.ts';
import { tokenize } from '../lexer/lexer.ts';
import type { Tokens } from '../lexer/tokens.ts';
import { Parser } from '../parser.ts';

/** Only of the files that have drawn such a help. */
const tokensOfFiles = new WeakMap<SourceFile, Tokens>();

function cursorAt(file: SourceFile, offset: number): Parser {
  const tokens = tokensOfFiles.get(file) ?? tokenize(file);
  tokensOfFiles.set(file, tokens);
  const cursor = new Parser(file, tokens);
  cursor.seek(offset);
  return cursor;
}

const beforeType =
  /^([;{}(,:=]|public|private|protected|static|override|abstract|uninitialized|else)?$/;
const headerKeyword = /^(if|let|while|for|with|version|extern)$/;

/** The type, or `auto`, that is written right before the declared name at `name`. */
export function typeBefore(name: Span): Span | undefined {
  const cursor = cursorAt(name.file, name.start);
  const { position, tokens } = cursor;
  if (cursor.start !== name.start || cursor.word !== spanText(name)) return undefined;
  const { texts, partners } = tokens;
  let first = position;
  while (first > 0 && !beforeType.test(texts[first - 1])) {
    const opener = Math.min(first - 1, partners[first - 1] || first);
    const isHeader = texts[opener] === '(' && headerKeyword.test(texts[opener - 1]);
    if (isHeader || (texts[opener] === 'mut' && texts[opener + 1] !== '[')) break;
    first = opener;
  }
  return first < position ? cursor.tokenSpan(first, position - first) : undefined;
}

/** Moves to the first token that `stop` matches, outside of any bracket that opens on the way. */
function advance(cursor: Parser, stop: RegExp): void {
  while (!cursor.atEnd && !stop.test(cursor.text)) cursor.skip(Math.max(cursor.pastBracket(), 1));
}

/** The initial value of the variable that is declared at `name`. */
export function valueAfter(name: Span): Span | undefined {
  const cursor = cursorAt(name.file, name.end);
  if (!cursor.accept('=')) return undefined;
  const { start } = cursor;
  advance(cursor, /^[;,)}]$/);
  return cursor.spanFrom(start);
}

/** The `}` of the first block after `span`. */
export function closerAfter(span: Span): Span | undefined {
  const cursor = cursorAt(span.file, span.end);
  advance(cursor, /^[;{}]$/);
  const length = cursor.text === '{' ? cursor.pastBracket() : -1;
  return length > 0 ? cursor.tokenSpan(cursor.position + length - 1) : undefined;
}

/** From the statement that starts at `span` to the last of its block. An arm has no such end. */
export function restOfBlock({ file, start }: Span): Span | undefined {
  const cursor = cursorAt(file, start);
  if (!/^[;}]$/.test(cursor.textAt(-1))) return undefined;
  advance(cursor, /^}$/);
  const { texts, partners } = cursor.tokens;
  if (cursor.atEnd || texts[partners[cursor.position] - 1] === 'case') return undefined;
  return cursor.spanFrom(start);
}

/** The first words of the declarations from `offset` to the end of the braces or a `private:`. */
export function declarationsFrom(file: SourceFile, offset: number): Span[] {
  const cursor = cursorAt(file, offset);
  const starts: Span[] = [];
  while (!cursor.atEnd && cursor.text !== '}' && !cursor.at(':', 1)) {
    if (!/^(public|private|protected)$/.test(cursor.text)) starts.push(cursor.tokenSpan());
    advance(cursor, /^[;{}]$/);
    if (cursor.text !== '}' && !cursor.atEnd) cursor.skip(Math.max(cursor.pastBracket(), 1));
  }
  return starts;
}
