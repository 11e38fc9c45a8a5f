import type { Help } from '../../source/diagnostic.ts';
import { type Diagnostic, errorAt, warningAt } from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import type { SourceFile } from '../../source/file.ts';
import { sourceLimits } from '../../source/limits.ts';
import {
  codePointName,
  foreignSpaceName,
  isCurlyDoubleQuote,
  isCurlySingleQuote,
  isDigit,
  isForeignSpace,
  isWordCharacter,
} from './characters.ts';
import { blockCommentEnd, lineEnd } from './comments.ts';
import { Token, TokenBuffer, type Tokens } from './tokens.ts';
import { closeCharacter, closeComment, closeQuote, closeString } from './unclosed.ts';
import { wordIn, wordOf } from './words.ts';

/** What an ASCII character starts, as far as the inner loop cares. */
enum Sort {
  other,
  blank,
  letter,
  digit,
  punctuation,
  opener,
  closer,
}

const sorts = new Uint8Array(128);
for (const [sort, characters] of [
  [Sort.blank, ' \n\t\r'],
  [Sort.letter, 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_'],
  [Sort.digit, '0123456789'],
  [Sort.punctuation, '.,:;<>=!?$+-*%^~&|#\\'],
  [Sort.opener, '([{'],
  [Sort.closer, ')]}'],
] as const) {
  for (let at = 0; at < characters.length; at++) sorts[characters.charCodeAt(at)] = sort;
}

const numberPattern =
  /0x[\da-fA-F][\da-fA-F_]*|0b[01][01_]*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d[\d_]*)?(?:f(?!\w))?/y;
const plainTextPattern = /[^"$\\\n]*/y;
const charPattern = /'(?:\\.|[^'\\\n])*'|'\n'|'''/y;
const curlyStringPattern = /.[^\u201c-\u201e"\n]{0,1000}[\u201c-\u201e"]/y;
const curlyCharPattern = /.[^\u2018\u2019'\n]{0,1000}[\u2018\u2019']/y;

/** A `$(` whose `)` has not come yet. */
interface OpenInterpolation {
  readonly quote: number;
  parentheses: number;
}

/** A string or a comment that is still open at one of the offsets `cuts` ends there. */
export function tokenize(file: SourceFile, cuts: readonly number[] = []): Tokens {
  return new Lexer(file).run(cuts);
}

class Lexer {
  private readonly file: SourceFile;
  /** Up to the next cut. */
  private text: string;
  private readonly tokens: TokenBuffer;
  private readonly diagnostics: Diagnostic[] = [];
  private readonly interpolations: OpenInterpolation[] = [];
  /** The opening quote of the first string that spans lines and ends right before a word. */
  private runaway: number | undefined;
  /** Weaker evidence: that of the first string with a line that ends like a line of code. */
  private codeLike: number | undefined;
  private reliableUntil = Number.POSITIVE_INFINITY;

  constructor(file: SourceFile) {
    this.file = file;
    this.text = file.text;
    // Few files have more than a token for every three characters.
    this.tokens = new TokenBuffer(Math.ceil(file.text.length / 3) + 8);
  }

  run(cuts: readonly number[]): Tokens {
    const { text, tokens } = this;
    let from = text.charCodeAt(0) === 0xfeff ? 1 : 0;
    for (const cut of cuts) {
      this.scanText(text.slice(0, cut), from);
      this.reliableUntil = Number.POSITIVE_INFINITY;
      this.runaway = undefined;
      this.codeLike = undefined;
      from = cut;
    }
    this.scanText(text, from);
    const { reliableUntil } = this;
    // The end is reported after the last token, not on whatever blank line follows it.
    const last = Number.isFinite(reliableUntil) ? text.length : tokens.end;
    this.add(Token.end, last, last);
    const diagnostics = this.diagnostics.filter(({ span }) => span.start <= reliableUntil);
    return tokens.finish(diagnostics, reliableUntil);
  }

  private scanText(text: string, from: number): void {
    const { interpolations } = this;
    this.text = text;
    let at = this.scanSimpleTokens(from);
    while (at < text.length) at = this.scanSimpleTokens(this.scan(at, text.charCodeAt(at)));
    if (interpolations.length > 0) this.unclosedString(interpolations[0].quote);
  }

  /**
   * Reads blanks, ASCII words and punctuation, which are nearly all of a file, in one small loop.
   * Like every scanning method, it gives the offset at which to go on.
   */
  private scanSimpleTokens(from: number): number {
    const { text, tokens } = this;
    const { length } = text;
    const inString = this.interpolations.length > 0;
    let at = from;
    while (at < length) {
      let code = text.charCodeAt(at);
      const sort = code < 128 ? sorts[code] : Sort.other;
      if (sort === Sort.blank) {
        at++;
      } else if (sort === Sort.letter) {
        const start = at;
        let hash = code;
        while (++at < length) {
          code = text.charCodeAt(at);
          if (code >= 128) return start;
          const next = sorts[code];
          if (next !== Sort.letter && next !== Sort.digit) break;
          hash = (hash * 61 + code) & 0xfffff;
        }
        const word = wordIn(text, start, at, hash);
        tokens.add(word.kind, start, at, word.text);
      } else if (sort === Sort.punctuation) {
        tokens.add(Token.punctuation, at, at + 1, text[at++]);
      } else if (sort >= Sort.opener && !inString) {
        this.bracket(at++, sort);
      } else {
        break;
      }
    }
    return at;
  }

  private scan(start: number, code: number): number {
    const { text } = this;
    if (isDigit(code)) return this.add(Token.number, start, this.matchEnd(numberPattern, start));
    if (code === 34) return this.stringBody(this.add(Token.stringStart, start, start + 1), start);
    if (code === 47) {
      if (text.charCodeAt(start + 1) === 47) return lineEnd(text, start);
      if (text.charCodeAt(start + 1) === 42) return this.blockComment(start);
      return this.add(Token.punctuation, start, start + 1, '/');
    }
    if (code < 128 && sorts[code] >= Sort.opener) return this.bracketInString(start, code);
    if (code === 39) return this.char(start);
    if (code === 96) return this.rawString(start);
    if (isWordCharacter(code) && !isCurlySingleQuote(code)) return this.word(start);
    return this.foreign(start, code);
  }

  private add(kind: Token, start: number, end: number, text = ''): number {
    this.tokens.add(kind, start, end, text);
    return end;
  }

  private matchEnd(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? pattern.lastIndex : start;
  }

  private word(start: number): number {
    const { text } = this;
    let end = start + 1;
    while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
    const word = wordOf(text.slice(start, end));
    return this.add(word.kind, start, end, word.text);
  }

  private bracket(start: number, sort: Sort): void {
    const { tokens } = this;
    const text = this.text[start];
    tokens.add(Token.punctuation, start, start + 1, text);
    if (sort === Sort.opener) tokens.open();
    else tokens.close(text === ')' ? '(' : text === '}' ? '{' : '[');
  }

  private bracketInString(start: number, code: number): number {
    this.bracket(start, sorts[code]);
    const end = start + 1;
    const open = this.interpolations[this.interpolations.length - 1];
    if (code === 40) open.parentheses++;
    if (code !== 41 || --open.parentheses > 0) return end;
    this.interpolations.pop();
    return this.stringBody(end, open.quote);
  }

  /** Scans up to the closing quote, or up to a `$(`, after whose `)` it is called again. */
  private stringBody(from: number, quote: number): number {
    const { text } = this;
    let start = from;
    for (let at = from; at < text.length; ) {
      at = this.matchEnd(plainTextPattern, at);
      const code = text.charCodeAt(at);
      if (code === 10 && /[;{)]/.test(text[at - 1])) this.codeLike ??= quote;
      if (code !== 34 && code !== 36) {
        at += code === 92 ? 2 : 1;
        continue;
      }
      if (at > start) this.add(Token.stringText, start, at);
      if (code === 34) {
        const isCutOff =
          isWordCharacter(text.charCodeAt(at + 1)) && text.slice(from, at).includes('\n');
        if (isCutOff) this.runaway ??= quote;
        return this.add(Token.stringEnd, at, at + 1);
      }
      at = this.add(Token.interpolation, at, at + 1);
      const next = text.charCodeAt(at);
      if (next === 40) {
        this.interpolations.push({ quote, parentheses: 0 });
        return at;
      }
      if (at < text.length && isWordCharacter(next) && !isDigit(next)) at = this.word(at);
      start = at;
    }
    return this.unclosedString(quote);
  }

  private unclosedString(quote: number): number {
    // One forgotten quote turns every later string inside out, so the last one is rarely to blame.
    const [open] = this.interpolations;
    const start = Math.min(this.runaway ?? this.codeLike ?? quote, open?.quote ?? quote);
    const help = closeString(this.file, start, start === open?.quote);
    return this.abandon(start, 1, 'this string is never closed', help);
  }

  private rawString(start: number): number {
    const end = this.text.indexOf('`', start + 1);
    if (end >= 0) return this.add(Token.rawString, start, end + 1);
    const help = closeQuote('add the closing backtick', this.file, start);
    return this.abandon(start, 1, 'this raw string is never closed', help);
  }

  private blockComment(start: number): number {
    const end = blockCommentEnd(this.text, start);
    if (end >= 0) return end;
    const help = closeComment(this.file, start, this.tokens.isInBrackets);
    const span = { file: this.file, start, end: start + 2 };
    const message = 'this comment is never closed, so it takes the rest of the file';
    this.diagnostics.push(warningAt('unclosed-comment', span, message, { help: [help] }));
    return this.text.length;
  }

  private char(start: number): number {
    const end = this.matchEnd(charPattern, start);
    if (end > start) return this.add(Token.char, start, end);
    const help = closeCharacter(this.file, start);
    this.error(start, 1, 'this character literal is never closed', help);
    return this.add(Token.char, start, this.matchEnd(/'\\?.?/y, start));
  }

  /** A character that is no part of the language. It is read as what it most likely stands for. */
  private foreign(start: number, code: number): number {
    const { text } = this;
    const name = codePointName(code);
    if (isCurlyDoubleQuote(code) || isCurlySingleQuote(code)) {
      const double = isCurlyDoubleQuote(code);
      const help = `write straight quotes: ${double ? '`"text"`' : "`'c'`"}`;
      const end = this.matchEnd(double ? curlyStringPattern : curlyCharPattern, start);
      const quote = double ? '"' : "'";
      const straight = this.replacing(
        help,
        start,
        end,
        quote + text.slice(start + 1, end - 1) + quote,
      );
      const message = `\`${text[start]}\` is a curly quote (${name})`;
      this.error(start, 1, message, end > start ? straight : help);
      return end > start ? this.add(Token.rawString, start, end) : start + 1;
    }
    let end = start + 1;
    while (text.charCodeAt(end) === code) end++;
    if (isForeignSpace(code)) {
      const message = `this is a ${foreignSpaceName(code)} (${name})`;
      this.error(
        start,
        end - start,
        message,
        this.replacing('replace it with an ordinary space', start, end, ' '),
      );
    } else if (code === 64) {
      while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
      this.error(
        start,
        end - start,
        'unexpected `@`',
        this.replacing('Neat has no attributes; remove it', start, end, ''),
      );
    } else {
      this.error(
        start,
        end - start,
        `unexpected control character ${name}`,
        this.replacing('remove it', start, end, ''),
      );
    }
    return end;
  }

  private replacing(help: string, start: number, end: number, text: string): Help {
    return fix(help, replace({ file: this.file, start, end }, text));
  }

  private error(start: number, length: number, message: string, help: Help): void {
    if (this.diagnostics.length > sourceLimits.syntaxErrors) return;
    const span = { file: this.file, start, end: start + length };
    this.diagnostics.push(errorAt(span, message, { help: [help] }));
  }

  private abandon(start: number, length: number, message: string, help: Help): number {
    this.error(start, length, message, help);
    this.reliableUntil = start;
    this.interpolations.length = 0;
    return this.text.length;
  }
}
