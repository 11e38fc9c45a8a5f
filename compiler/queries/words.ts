// What the tokens alone tell about a place in a file.

import { countBelow, type SourceFile, type Span } from '../source/file.ts';
import { blockCommentEnd, lineEnd } from '../syntax/lexer/comments.ts';
import { keptTokensOf } from '../syntax/lexer/kept-tokens.ts';
import { isWord, Token } from '../syntax/lexer/tokens.ts';

export const tokensOf = keptTokensOf;

/** The index of the last token that starts before `offset`, or -1. */
export function tokenBefore(file: SourceFile, offset: number): number {
  const { starts } = tokensOf(file);
  return Math.min(countBelow(starts, offset), starts.length - 1) - 1;
}

export function spanOfToken(file: SourceFile, index: number): Span {
  const { starts, ends } = tokensOf(file);
  return { file, start: starts[index], end: ends[index] };
}

/** The word that holds or touches `offset`. */
export function wordAt(file: SourceFile, offset: number): Span | undefined {
  const { kinds, starts, ends } = tokensOf(file);
  const before = tokenBefore(file, offset);
  const index = [before + 1, before].find(
    (at) => isWord(kinds[at]) && starts[at] <= offset && offset <= ends[at],
  );
  return index === undefined ? undefined : spanOfToken(file, index);
}

/** With the cursor on the `auto` of `auto x`, the `x`. */
export function nameAfterAuto(file: SourceFile, offset: number): Span | undefined {
  const word = wordAt(file, offset);
  if (!word) return undefined;
  const { texts, kinds } = tokensOf(file);
  const index = tokenBefore(file, word.end);
  return texts[index] === 'auto' && isWord(kinds[index + 1])
    ? spanOfToken(file, index + 1)
    : undefined;
}

/** The colon of `:none` does, and that of `case x:` does not. */
export function startsSymbol(file: SourceFile, index: number): boolean {
  const { texts, starts } = tokensOf(file);
  return texts[index] === ':' && /[\s([,|=!]/.test(file.text[starts[index] - 1]);
}

export function wordsNamed(file: SourceFile, name: string): Span[] {
  if (!file.text.includes(name)) return [];
  const { texts } = tokensOf(file);
  const spans: Span[] = [];
  for (let at = texts.indexOf(name); at >= 0; at = texts.indexOf(name, at + 1))
    spans.push(spanOfToken(file, at));
  return spans;
}

/** Whether a name could be typed at `offset`, which rules out comments and literals. */
export function isInCode(file: SourceFile, offset: number): boolean {
  const { kinds, ends } = tokensOf(file);
  const { text } = file;
  const before = tokenBefore(file, offset);
  const kind = kinds[before];
  const end = ends[before] ?? 0;
  if (kind === Token.stringStart || kind === Token.stringText) return false;
  if (offset <= end && (isWord(kind) || kind === Token.interpolation)) return true;
  if (offset < end || (offset === end && kind === Token.number)) return false;
  const next = kinds[before + 1];
  if (next === Token.stringText || next === Token.stringEnd || next === Token.interpolation)
    return false;
  for (let at = end; at < offset; at++) {
    if (/\s/.test(text[at])) continue;
    const isLine = text.startsWith('//', at);
    if (!isLine && !text.startsWith('/*', at)) return false;
    const after = isLine ? lineEnd(text, at) + 1 : blockCommentEnd(text, at);
    if (after < 0 || after > offset) return false;
    at = after - 1;
  }
  return true;
}

export interface OpenList {
  /** The index of its `(`. */
  readonly opener: number;
  /** How many commas lie between it and the cursor. */
  readonly commas: number;
}

/** The parentheses that are open at `offset`, innermost first, within one statement. */
export function* openLists(file: SourceFile, offset: number): Generator<OpenList> {
  const { texts, partners } = tokensOf(file);
  let commas = 0;
  for (let at = tokenBefore(file, offset); at >= 0; at--) {
    const text = texts[at];
    if (text === ';' || text === '{') return;
    if (text === ',') commas++;
    if (text === '(') yield { opener: at, commas };
    if (text === '(' || text === '[') commas = 0;
    if (partners[at] > 0 && partners[at] < at) at = partners[at];
  }
}

/** Some are reserved only in places, but none of them makes a good name. */
export const keywords: readonly string[] = `abstract alias auto break breakelse case cast class
  continue default delegate else enum extern false final for function if import in instanceOf
  interface is let macro module mut new nonnullable null nullable override pragma private protected
  public return sizeof static struct super template that this true typeof uninitialized union
  unittest unreachable Vector version while with`.split(/\s+/);
