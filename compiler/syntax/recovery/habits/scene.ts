import type { Help } from '../../../source/diagnostic.ts';
import { type Diagnostic, errorAt } from '../../../source/diagnostic.ts';
import { type Fix, fix, replace, rewriting } from '../../../source/edits.ts';
import type { Span } from '../../../source/file.ts';
import { Token } from '../../lexer/tokens.ts';
import type { Parser } from '../../parser.ts';
import type { Place } from '../recovery.ts';

/** A failed parse of the text from token `from` on, which went wrong at token `at`. */
export interface Failure {
  readonly place: Place;
  readonly from: number;
  readonly at: number;
}

/** A failure seen from its token: `text(0)` is that token, `text(-1)` the one before it. */
export class Scene {
  readonly parser: Parser;
  readonly place: Place;
  /** Where the failed text starts; zero or negative. */
  readonly first: number;

  constructor(parser: Parser, { place, from, at }: Failure) {
    parser.moveTo(at);
    this.parser = parser;
    this.place = place;
    this.first = from - at;
  }

  text(offset: number): string {
    return offset < this.first ? '' : this.parser.textAt(offset);
  }

  isWord(offset: number): boolean {
    return offset >= this.first && this.parser.wordAt(offset) !== '';
  }

  isNumber(offset: number): boolean {
    return this.parser.tokens.kinds[this.parser.position + offset] === Token.number;
  }

  /** The word before the parenthesis that the failed text starts with, if it is a header. */
  get keyword(): string {
    return this.parser.textAt(this.place === 'header' ? this.first - 1 : this.first);
  }

  /** The offset of the bracket that matches the one at `offset`. */
  partner(offset: number): number {
    const { tokens, position } = this.parser;
    return tokens.partners[position + offset] - position;
  }

  /** The nearest `text` from `offset` back to the start of the line. */
  behind(text: string, offset = 0): number | undefined {
    for (let at = offset; at >= this.first; at--) {
      if (this.text(at) === text) return at;
      if (this.parser.startsLine(at)) break;
    }
    return undefined;
  }

  error(offset: number, count: number, message: string, help: Help): Diagnostic {
    return errorAt(this.span(offset, count), message, { help: [help] });
  }

  /** A help that puts `text` in the place of `count` tokens. */
  replacing(help: string, offset: number, count: number, text: string): Fix {
    return fix(help, replace(this.span(offset, count), text));
  }

  /** A help that rewrites the text around the token at `offset`, if it has the usual shape. */
  rewriting(help: string, offset: number, pattern: RegExp, replacement: string): Help {
    return rewriting(help, this.span(offset), pattern, replacement);
  }

  span(offset: number, count = 1): Span {
    return this.parser.tokenSpan(this.parser.position + offset, count);
  }

  lacks(offset: number, count: number, what: string, help: Help): Diagnostic {
    return this.error(offset, count, `Neat has no ${what}`, help);
  }
}

/** A pattern and its replacement, for `rewriting`. */
export type Rewrite = readonly [RegExp, string];

export type Habit = (scene: Scene) => Diagnostic | undefined;
