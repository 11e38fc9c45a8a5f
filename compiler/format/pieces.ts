// A file as the pieces of text that are never changed, and the comments in the gaps between them.
// A piece is a token, a whole string with its interpolations, or a region of unknown syntax. Gap
// number n is the one before piece number n.

import { countBelow, type Span } from '../source/file.ts';
import { blockCommentEnd, lineEnd } from '../syntax/lexer/comments.ts';
import { Token, type Tokens } from '../syntax/lexer/tokens.ts';
import type { Region } from './unknown-syntax.ts';

export interface Comment {
  readonly text: string;
  readonly start: number;
  readonly lineBreaksBefore: number;
}

export interface Gap {
  readonly comments: readonly Comment[];
  /** After the last comment. */
  readonly lineBreaks: number;
}

export interface Spanned {
  readonly span: Span;
}

const plainGaps: readonly Gap[] = [0, 1, 2].map((lineBreaks) => ({ comments: [], lineBreaks }));

function gapIn(text: string, from: number, to: number): Gap {
  let comments: Comment[] | undefined;
  let lineBreaks = 0;
  for (let at = from; at < to; at++) {
    if (text[at] === '\n') lineBreaks++;
    if (text[at] !== '/') continue;
    const closed = text[at + 1] === '/' ? lineEnd(text, at) : blockCommentEnd(text, at);
    const end = closed < 0 ? text.trimEnd().length : closed;
    comments ??= [];
    comments.push({ text: text.slice(at, end), start: at, lineBreaksBefore: lineBreaks });
    lineBreaks = 0;
    at = end - 1;
  }
  return comments ? { comments, lineBreaks } : plainGaps[Math.min(lineBreaks, 2)];
}

function endOfString({ kinds }: Tokens, start: number): number {
  for (let at = start, depth = 0; ; at++) {
    if (kinds[at] === Token.stringStart) depth++;
    if (kinds[at] === Token.stringEnd && --depth === 0) return at;
  }
}

export class Pieces {
  /** The last is empty, and stands for the end of the file. */
  readonly texts: string[] = [];
  readonly starts: number[] = [];
  readonly gaps: Gap[] = [];
  /** For a bracket, the one that matches it. Any other piece is its own partner. */
  readonly partners: number[] = [];
  /** The statements and declarations of unknown syntax. */
  readonly unknownEntries = new Set<number>();
  readonly source: string;
  private end = 0;

  /** The `tokens` are those of `source` with its `regions` hidden. */
  constructor(source: string, tokens: Tokens, regions: readonly Region[]) {
    this.source = source;
    const entries = regions.filter(({ kind }) => kind === 'entry').reverse();
    const addEntriesBefore = (offset: number) => {
      for (let next = entries.at(-1); next && next.start < offset; next = entries.at(-1)) {
        this.unknownEntries.add(this.add(next.start, next.end));
        entries.pop();
      }
    };
    const openers: number[] = [];
    for (let at = 0; tokens.kinds[at] !== Token.end; at++) {
      const start = tokens.starts[at];
      addEntriesBefore(start);
      if (tokens.kinds[at] === Token.stringStart) at = endOfString(tokens, at);
      const piece = this.add(start, tokens.ends[at]);
      if (tokens.partners[at] > at) openers.push(piece);
      else if (tokens.partners[at] > 0) this.pair(openers.pop() ?? piece, piece);
    }
    addEntriesBefore(source.length);
    this.add(source.length, source.length);
  }

  private add(start: number, end: number): number {
    const piece = this.texts.length;
    this.texts.push(this.source.slice(start, end));
    this.starts.push(start);
    this.gaps.push(gapIn(this.source, this.end, start));
    this.partners.push(piece);
    this.end = end;
    return piece;
  }

  private pair(opener: number, closer: number): void {
    this.partners[opener] = closer;
    this.partners[closer] = opener;
  }

  first({ span }: Spanned): number {
    return countBelow(this.starts, span.start);
  }

  last({ span }: Spanned): number {
    return countBelow(this.starts, span.end) - 1;
  }

  /** The operator or word before an operand. The tree has no parentheses, so they are skipped. */
  before(operand: Spanned): number {
    let at = this.first(operand) - 1;
    while (this.texts[at] === '(') at--;
    return at;
  }

  /** The operator or suffix after an operand. */
  after(operand: Spanned): number {
    let at = this.last(operand) + 1;
    while (this.texts[at] === ')') at++;
    return at;
  }

  /** The bracket that the last piece of `node` closes. */
  lastOpener(node: Spanned): number {
    return this.partners[this.last(node)];
  }

  touchesPrevious(at: number): boolean {
    return this.starts[at] === this.starts[at - 1] + this.texts[at - 1].length;
  }

  isOpener(at: number): boolean {
    return this.partners[at] > at;
  }

  isCloser(at: number): boolean {
    return this.partners[at] < at;
  }

  /** The pieces from `first` to `last` that are in no further bracket and pass `test`. */
  find(first: number, last: number, test: string | ((at: number) => boolean)): number[] {
    const found: number[] = [];
    for (let at = first; at <= last; at = Math.max(at, this.partners[at]) + 1) {
      if (typeof test === 'string' ? this.texts[at] === test : test(at)) found.push(at);
    }
    return found;
  }
}
