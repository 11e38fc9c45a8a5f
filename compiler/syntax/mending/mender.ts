// The second reading of a file with syntax errors, which makes a tree that the checker can use.
//
// A statement or declaration that does not parse is read again, leniently, up to a fence: the next
// line that is not indented more deeply. The rules see the end of the file there, so that a
// half-typed line never swallows the next one. They take what is absent as read, and skip what is
// out of place. The messages come from the first reading; this one only notes the damage.

import { type Diagnostic, errorAt } from '../../source/diagnostic.ts';
import { type Span, spanText } from '../../source/file.ts';
import { lineEnd } from '../lexer/comments.ts';
import { Layout } from '../lexer/layout.ts';
import { isWord, Token } from '../lexer/tokens.ts';
import { FatalSyntaxError, isRecoverable, type Parser } from '../parser.ts';
import type { Block } from '../tree.ts';
import type { Damage } from './damage.ts';

/** Each costs time in proportion to its statement. After this many, the rest is left unread. */
const mostMends = 2000;

/** What carries on the line before, however it is indented. */
const continuation = /^(else|catch|finally|[{)\].,?&|=<>/%^;])$/;
const boundary = /^[;{}]$/;
const closer = /^[)\]}]$/;
const headerKeyword = /^(if|while|for|with|let)$/;

export class Mender implements Damage {
  readonly spans: Span[] = [];
  readonly lostNames = new Set<string>();
  /** By the token of each fence, what was absent first at the end of the line before it. */
  private readonly unfinished = new Map<number, string>();
  /** Set while text is read again that did not parse. */
  isLenient = false;
  private readonly parser: Parser;
  private readonly layout: Layout;
  /** The first token of the text that is being read again. */
  private first = 0;
  private mends = 0;
  // These two keep each level of nesting from reading all that is inside it twice.
  private readonly faultyEntries = new Set<number>();
  private readonly blocks = new Map<number, { block: Block; end: number }>();

  constructor(parser: Parser) {
    this.parser = parser;
    this.layout = new Layout(parser.file, parser.tokens);
  }

  // ---- Entries

  /** Reads one statement or declaration. */
  readEntry<Entry>(rule: (parser: Parser) => Entry): Entry | undefined {
    const { parser, isLenient, first } = this;
    const { position } = parser;
    try {
      this.isLenient = false;
      const whole = this.faultyEntries.has(position) ? undefined : this.tryRule(rule);
      if (whole) return whole.entry;
      this.faultyEntries.add(position);
      this.isLenient = true;
      this.first = position;
      return parser.fencedAt(this.fenceAfter(position), () => this.readLeniently(rule));
    } finally {
      this.isLenient = isLenient;
      this.first = first;
    }
  }

  readBlock(rule: (parser: Parser) => Block): Block {
    const { parser, blocks } = this;
    const { position } = parser;
    const known = blocks.get(position) ?? { block: rule(parser), end: parser.position };
    blocks.set(position, known);
    parser.moveTo(known.end);
    return known.block;
  }

  /** Whether an entry that starts among these tokens has been read leniently. */
  hasFaultBetween(from: number, to: number): boolean {
    for (let index = from; index < to; index++) if (this.faultyEntries.has(index)) return true;
    return false;
  }

  private tryRule<Entry>(rule: (parser: Parser) => Entry): { entry: Entry } | undefined {
    const { parser } = this;
    const { position, depth } = parser;
    try {
      return { entry: rule(parser) };
    } catch (error) {
      if (!isRecoverable(error)) throw error;
      parser.depth = depth;
      parser.moveTo(position);
      return undefined;
    }
  }

  private readLeniently<Entry>(rule: (parser: Parser) => Entry): Entry | undefined {
    const { parser, first } = this;
    const mended = this.tryRule(rule);
    if (mended && parser.position > first) return mended.entry;
    if (parser.text === '}') parser.skip();
    else this.skipStatement();
    // What the rule makes of no text at all is a hole of the right kind.
    return parser.fencedAt(parser.position, () => this.tryRule(rule))?.entry;
  }

  private fenceAfter(first: number): number {
    const { indentations, startsLine } = this.layout;
    const { kinds, texts } = this.parser.tokens;
    for (let index = this.past(first); ; index = this.past(index)) {
      if (kinds[index] === Token.end || texts[index] === '}') return index;
      const isOutdented = startsLine[index] && indentations[index] <= indentations[first];
      if (isOutdented && !continuation.test(texts[index])) return index;
    }
  }

  /** The token after the one at `index`, or after the bracket that closes it. */
  private past(index: number): number {
    const { kinds, partners } = this.parser.tokens;
    return kinds[index] === Token.end ? index : Math.max(index, partners[index]) + 1;
  }

  // ---- What is absent

  /** Notes that something is absent at the cursor, and gives the place where it belongs. */
  gap(what?: string): Span {
    const { parser, unfinished } = this;
    const { file, position, start, tokens } = parser;
    if (what && parser.atEnd && !unfinished.has(position)) unfinished.set(position, what);
    const [from, to] = this.damage(position, position);
    // In `auto (a, b = f();` the names before the `=` are not declared, nor in `Box(T) {`.
    const equals = tokens.texts.slice(from, to).indexOf('=');
    if (tokens.texts[to] === '{') this.loseNames(from, to);
    else if (equals >= 0) this.loseNames(from, from + equals);
    parser.includeGap();
    return { file, start: tokens.ends[position - 1] ?? 0, end: start };
  }

  /**
   * The first reading takes `p.` and a next line `int n;` for `p.int`, and complains of the `n`.
   * This gives such an error the place and the words of the real mistake.
   */
  blameUnfinishedLine(error: Diagnostic): Diagnostic {
    const { file, tokens } = this.parser;
    if (error.severity !== 'error' || error.span.file !== file) return error;
    if (tokens.diagnostics.some(({ span }) => span.start === error.span.start)) return error;
    for (const [fence, what] of this.unfinished) {
      const next = tokens.starts[fence];
      const isInNextLine = error.span.start > next && error.span.start < lineEnd(file.text, next);
      if (!isInNextLine || this.faultyEntries.has(fence) || !this.layout.startsLine[fence])
        continue;
      if (boundary.test(tokens.texts[fence]) || /^[{}]/.test(spanText(error.span))) continue;
      const end = tokens.ends[fence - 1];
      return errorAt({ file, start: end, end }, `expected ${what}, found the end of the line`);
    }
    return error;
  }

  /** Whether at most its `;` is missing from the statement before the cursor. */
  get atStatementEnd(): boolean {
    const { parser } = this;
    const { text } = parser;
    return (
      parser.atEnd || text === ';' || text === '}' || (parser.word !== '' && parser.startsLine())
    );
  }

  /** Stands in for a `;`. */
  endStatement(): void {
    if (!this.atStatementEnd) this.skipStatement();
    else if (!this.looksFinished()) this.gap();
  }

  /** `f(x)` and `int n = 3` do, but `pri`, `int[]` and `auto (a, b)` are half typed. */
  private looksFinished(): boolean {
    const { position, tokens } = this.parser;
    const { kinds, texts } = tokens;
    const from = this.clauseStart(position);
    const last = position - 1;
    if (isWord(kinds[last]) || (texts[last] !== ')' && texts[last] !== '')) return false;
    if (kinds[from] === Token.name || texts[from] === 'return') return true;
    return texts.slice(from, position).includes('=');
  }

  // ---- What is out of place

  /** Up to and including the next `;`. */
  skipStatement(): void {
    this.skipUntil(/^[;}]$/);
    this.parser.accept(';');
  }

  /** Up to the bracket that closes the token at `opener`, or to where that seems to belong. */
  skipToCloser(opener: number): void {
    const isPaired = this.parser.tokens.partners[opener] > opener;
    this.skipUntil(isPaired ? closer : /^[;{})\]]$/);
  }

  skipUntil(stop: RegExp): void {
    const { parser } = this;
    const { position } = parser;
    while (!parser.atEnd && !stop.test(parser.text)) parser.moveTo(this.past(parser.position));
    if (parser.position === position) this.gap();
    else this.discard(position, parser.position);
  }

  /** Gives up on the tokens from `from` up to `to`, and on the clause around them. */
  discard(from: number, to: number): void {
    const [start, end] = this.damage(from, to);
    // What stands between a `=` and the fault is a value, which declares nothing.
    const equals = this.parser.tokens.texts.slice(start, from).indexOf('=');
    this.loseNames(start, equals < 0 ? from : start + equals);
    this.loseNames(from, end);
  }

  /** Gives up on all from `offset` on. */
  discardRest(offset: number): void {
    const { file } = this.parser;
    this.spans.push({ file, start: offset, end: file.text.length });
    this.loseNamesFrom(offset);
  }

  loseNamesFrom(offset: number): void {
    const { tokens } = this.parser;
    const from = tokens.starts.findIndex((start) => start >= offset);
    this.loseNames(from, tokens.texts.length);
  }

  private loseNames(from: number, to: number): void {
    const { kinds, texts } = this.parser.tokens;
    for (let index = from; index < to; index++) {
      if (isWord(kinds[index])) this.lostNames.add(texts[index]);
    }
  }

  // ---- Clauses: a simple statement, or the header of a compound one

  /** Notes the clauses around these tokens as damaged, and gives their bounds. */
  private damage(from: number, to: number): [number, number] {
    if (++this.mends > mostMends) throw new FatalSyntaxError([]);
    const { file, tokens } = this.parser;
    const first = this.clauseStart(from);
    let after = to;
    while (tokens.kinds[after] !== Token.end && !this.endsClause(after)) after++;
    const end = tokens.ends[after - 1] ?? 0;
    this.spans.push({ file, start: Math.min(tokens.starts[first], end), end });
    return [first, after];
  }

  private clauseStart(index: number): number {
    let start = index;
    while (start > this.first && !this.endsClause(start - 1)) start--;
    return start;
  }

  private endsClause(index: number): boolean {
    const { texts, partners } = this.parser.tokens;
    if (texts[index] !== ')') return boundary.test(texts[index]);
    return partners[index] > 0 && headerKeyword.test(texts[partners[index] - 1]);
  }
}
