// A file's tokens as macros see them: with blanks and comments, and with literals in pieces.

import type { SourceFile } from '../../source/file.ts';
import { blockCommentEnd, lineEnd } from '../../syntax/lexer/comments.ts';
import { Token, type Tokens } from '../../syntax/lexer/tokens.ts';

/** The values of `TokenType` in std/neat/api/parser.nt. */
export const TokenType = {
  none: 0,
  end: 1,
  whitespace: 2,
  identifier: 3,
  number: 4,
  comment: 5,
  dot: 6,
  singleQuote: 8,
  charLiteral: 9,
  doubleQuote: 10,
  stringLiteral: 11,
  formatQuoteStart: 12,
  backtick: 13,
} as const;

/** In the order of their types, from `dot` on. */
const punctuation = '.,      :;()<>=!?$[]{}+-*/\\^%~&|#';

/** Each token reaches up to the start of the next. The last is `end`. */
export class MacroTokens {
  readonly types: number[] = [];
  readonly starts: number[] = [];
  /** For each of the parser's tokens, the index of its first piece. */
  readonly firstPieces: number[] = [];
  /** Likewise, the index of the blanks and comments before it. */
  readonly gaps: number[] = [];
  private readonly text: string;

  constructor({ text }: SourceFile, tokens: Tokens) {
    this.text = text;
    const { kinds, starts, ends } = tokens;
    for (let index = 0; index < kinds.length; index++) {
      const start = kinds[index] === Token.end ? text.length : starts[index];
      this.gaps.push(this.types.length);
      this.addGap(index === 0 ? 0 : ends[index - 1], start);
      this.firstPieces.push(this.types.length);
      this.addToken(tokens, index, start);
    }
  }

  private add(type: number, start: number): void {
    this.types.push(type);
    this.starts.push(start);
  }

  private addGap(from: number, to: number): void {
    const { text } = this;
    for (let at = from; at < to; ) {
      const isComment = text[at] === '/';
      this.add(isComment ? TokenType.comment : TokenType.whitespace, at);
      if (!isComment) while (at < to && text[at] !== '/') at++;
      else at = text[at + 1] === '/' ? lineEnd(text, at) : blockCommentEnd(text, at);
      if (at < 0) return;
    }
  }

  private addToken({ kinds, ends, texts }: Tokens, index: number, start: number): void {
    const previous = kinds[index - 1];
    switch (kinds[index]) {
      case Token.name:
      case Token.keyword:
        // The letters at the end of a number run on into a word that touches them.
        if (this.types.at(-1) !== TokenType.identifier) this.add(TokenType.identifier, start);
        break;
      case Token.punctuation:
        this.addPunctuation(texts[index], start);
        break;
      case Token.number:
        this.addNumber(start, ends[index]);
        break;
      case Token.char:
        this.addQuoted(TokenType.singleQuote, TokenType.charLiteral, start, ends[index]);
        break;
      case Token.rawString:
        this.addQuoted(TokenType.backtick, TokenType.stringLiteral, start, ends[index]);
        break;
      case Token.stringText:
        this.add(TokenType.stringLiteral, start);
        break;
      case Token.interpolation:
        if (previous !== Token.stringText) this.add(TokenType.stringLiteral, start);
        this.add(TokenType.formatQuoteStart, start);
        break;
      case Token.stringEnd:
        if (previous === Token.punctuation) this.add(TokenType.stringLiteral, start);
        this.add(TokenType.doubleQuote, start);
        break;
      case Token.stringStart:
        this.add(TokenType.doubleQuote, start);
        break;
      case Token.end:
        this.add(TokenType.end, start);
    }
  }

  private addPunctuation(character: string, start: number): void {
    this.add(TokenType.dot + punctuation.indexOf(character), start);
  }

  private addNumber(start: number, end: number): void {
    for (const piece of this.text.slice(start, end).matchAll(/(\d[\d_]*)|(\w+)|./g)) {
      const at = start + piece.index;
      if (piece[1] ?? piece[2]) this.add(piece[1] ? TokenType.number : TokenType.identifier, at);
      else this.addPunctuation(piece[0], at);
    }
  }

  private addQuoted(quote: number, content: number, start: number, end: number): void {
    this.add(quote, start);
    if (end - start > 2) this.add(content, start + 1);
    this.add(quote, end - 1);
  }
}
