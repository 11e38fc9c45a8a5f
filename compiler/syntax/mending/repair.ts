// The tokens of a faulty file as they were probably meant. An unclosed string or comment ends with
// its line, and braces that do not balance are added or dropped as the indentation suggests.

import type { SourceFile, Span } from '../../source/file.ts';
import { lineEnd } from '../lexer/comments.ts';
import { tokenize } from '../lexer/lexer.ts';
import { Token, TokenBuffer, type Tokens } from '../lexer/tokens.ts';
import { braceRepairs, braceSurplus } from './brace-repairs.ts';

/** Each costs a pass over the file. */
const mostCuts = 4;

export interface Repaired {
  readonly tokens: Tokens;
  /** Where braces were added or dropped. */
  readonly places: readonly Span[];
}

export function repairTokens(file: SourceFile, written: Tokens): Repaired {
  const tokens = withLinesCut(file, written);
  if (braceSurplus(tokens) === 0) return { tokens: endingWithFile(file, tokens), places: [] };
  const { added, dropped } = braceRepairs(file, tokens);
  const { kinds, starts, ends, texts } = tokens;
  const buffer = new TokenBuffer(texts.length + added.length);
  const places: Span[] = [];
  const add = (kind: Token, start: number, end: number, text: string): void => {
    buffer.add(kind, start, end, text);
    if (kind === Token.punctuation) buffer.pair(text);
  };
  let next = 0;
  for (let index = 0; index < texts.length; index++) {
    for (; added[next]?.before === index; next++) {
      const { offset, text } = added[next];
      add(Token.punctuation, offset, offset, text);
      places.push({ file, start: offset, end: offset });
    }
    const body = dropped.get(index);
    if (body !== undefined) places.push({ file, start: starts[body], end: ends[index] });
    else if (kinds[index] !== Token.end)
      add(kinds[index], starts[index], ends[index], texts[index]);
  }
  add(Token.end, file.text.length, file.text.length, '');
  return { tokens: buffer.finish(tokens.diagnostics, tokens.reliableUntil), places };
}

function endingWithFile({ text }: SourceFile, tokens: Tokens): Tokens {
  const moved = (offsets: Int32Array) => offsets.slice().fill(text.length, -1);
  return { ...tokens, starts: moved(tokens.starts), ends: moved(tokens.ends) };
}

function withLinesCut(file: SourceFile, written: Tokens): Tokens {
  const cuts: number[] = [];
  let tokens = written;
  while (cuts.length < mostCuts) {
    const start = unclosedStart(tokens, cuts.at(-1) ?? -1);
    if (start === undefined) break;
    cuts.push(lineEnd(file.text, start));
    tokens = tokenize(file, cuts);
  }
  return tokens;
}

/** Of the string or comment after the offset `done` that takes the rest of the file. */
function unclosedStart(tokens: Tokens, done: number): number | undefined {
  if (Number.isFinite(tokens.reliableUntil) && tokens.reliableUntil > done) {
    return tokens.reliableUntil;
  }
  const comment = tokens.diagnostics.find(
    ({ name, span }) => name === 'unclosed-comment' && span.start > done,
  );
  // Outside of all braces, a comment may be meant to take the rest.
  return braceSurplus(tokens) > 0 ? comment?.span.start : undefined;
}
