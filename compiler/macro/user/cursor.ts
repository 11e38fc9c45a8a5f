// What a macro's `Parser` stands for: a place in `MacroTokens`, tied to a parser of the compiler.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Parser } from '../../syntax/parser.ts';
import { MacroTokens, TokenType } from './tokens.ts';
import { misuse } from './values.ts';

const cursors = new WeakMap<Parser, Cursor>();

export class Cursor {
  readonly parser: Parser;
  private readonly tokens: MacroTokens;
  index = 0;
  readonly saved: number[] = [];
  /** Called when the compiler has moved it, if the macro keeps a cursor of its own. */
  moved: (() => void) | undefined;

  private constructor(parser: Parser) {
    this.parser = parser;
    this.tokens = new MacroTokens(parser.file, parser.tokens);
  }

  static of(parser: Parser): Cursor {
    const known = cursors.get(parser);
    if (known) return known;
    const cursor = new Cursor(parser);
    cursors.set(parser, cursor);
    return cursor;
  }

  get type(): number {
    return this.tokens.types[this.index];
  }

  get offset(): number {
    return this.tokens.starts[this.index];
  }

  get place(): Span {
    return { file: this.parser.file, start: this.offset, end: this.offset };
  }

  /** Goes to the parser's next token, or else to the blanks before it. */
  follow(skipping: boolean): void {
    this.index = (skipping ? this.tokens.firstPieces : this.tokens.gaps)[this.parser.position];
  }

  /** Takes the parser here. */
  lead(): void {
    this.parser.seek(this.offset);
    if (this.parser.end <= this.offset) return;
    fail(this.place, 'a macro has stopped reading in the middle of this literal');
  }

  seek(offset: number): void {
    this.index = this.tokens.starts.findIndex((start) => start >= offset);
  }

  pop(): number {
    return this.saved.pop() ?? misuse('called `commit` or `revert` without `begin`');
  }

  strip(): void {
    while (this.type === TokenType.whitespace || this.type === TokenType.comment) this.index++;
  }

  drop(): void {
    if (this.type !== TokenType.end) this.index++;
  }

  take(): string {
    const { offset } = this;
    this.drop();
    return this.parser.file.text.slice(offset, this.offset);
  }

  accept(match: string): boolean {
    this.strip();
    if (!this.parser.file.text.startsWith(match, this.offset)) return false;
    const { starts } = this.tokens;
    const end = this.offset + match.length;
    let next = this.index;
    while (starts[next] < end) next++;
    if (starts[next] > end) return false;
    this.index = next;
    return true;
  }

  acceptWord(word: string): boolean {
    this.strip();
    const length = this.tokens.starts[this.index + 1] - this.offset;
    return this.type === TokenType.identifier && length === word.length && this.accept(word);
  }
}
