// The words of a source text, each as one shared string.

import { Token } from './tokens.ts';

/**
 * Every word that a rule of the grammar looks for where a statement, an operand or a type starts.
 * The parser takes any other word for an identifier without asking those rules.
 */
const keywords = new Set(
  `if else while for with version static macro import alias union template struct enum interface
  class abstract final mut uninitialized auto nullable nonnullable typeof Vector the cast new break
  continue breakelse return sizeof super __traits __borrow __take __leak __destroy __RANGE__
  __CALLER__`.split(/\s+/),
);

export interface Word {
  readonly text: string;
  readonly kind: Token.name | Token.keyword;
}

/** The latest word with each hash. A word that is pushed out only costs time when it comes again. */
const recent = new Array<Word>(1 << 13).fill({ text: '', kind: Token.name });

/** The word from `start` to `end`. `hash` is any function of its characters. */
export function wordIn(source: string, start: number, end: number, hash: number): Word {
  const slot = hash & (recent.length - 1);
  const known = recent[slot];
  if (known.text.length === end - start && source.startsWith(known.text, start)) return known;
  recent[slot] = wordOf(source.slice(start, end));
  return recent[slot];
}

export function wordOf(written: string): Word {
  // V8 keeps one copy of each property key, and compares two such strings by address alone.
  const holder: Record<string, true> = Object.create(null);
  holder[written] = true;
  const text = Object.keys(holder)[0];
  return { text, kind: keywords.has(text) ? Token.keyword : Token.name };
}
