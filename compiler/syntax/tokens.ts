import type { Diagnostic } from '../source/diagnostic.ts';

export const Token = {
  end: 0,
  word: 1,
  /** One character; the parser groups them into operators. */
  punctuation: 2,
  number: 3,
  char: 4,
  rawString: 5,
  /** The opening `"`. Text and interpolations follow it, then `stringEnd`. */
  stringStart: 6,
  stringText: 7,
  /** A `$` in a string. A word or a parenthesis follows it. */
  interpolation: 8,
  stringEnd: 9,
} as const;

export type TokenKind = (typeof Token)[keyof typeof Token];

/** The tokens of a file, without blanks and comments, as parallel arrays. The last is `end`. */
export interface Tokens {
  readonly kinds: ArrayLike<TokenKind>;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The text of a word or of punctuation; empty for other tokens. */
  readonly texts: readonly string[];
  /** For a bracket, the index of the one that matches it; otherwise 0. */
  readonly partners: Int32Array;
  readonly diagnostics: readonly Diagnostic[];
  /** The offset of an unclosed string or comment, from which on the tokens mean nothing. */
  readonly reliableUntil: number;
}

const openerOf: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

/** Pairs brackets. Braces outrank the others, so a forgotten `)` does no harm beyond its block. */
export function pairBrackets(texts: readonly string[]): Int32Array {
  const partners = new Int32Array(texts.length);
  const open: number[] = [];
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    if (text === '(' || text === '[' || text === '{') {
      open.push(index);
    } else if (text === ')' || text === ']' || text === '}') {
      if (text === '}') while (open.length > 0 && texts[open[open.length - 1]] !== '{') open.pop();
      const opener = open.at(-1);
      if (opener === undefined || texts[opener] !== openerOf[text]) continue;
      open.pop();
      partners[opener] = index;
      partners[index] = opener;
    }
  }
  return partners;
}
