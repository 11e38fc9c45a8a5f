import type { Help } from '../source/diagnostic.ts';
import { CompileError, type Diagnostic, errorAt, fail } from '../source/diagnostic.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { sourceLimits } from '../source/limits.ts';
import type { BodyTreatment, Splicer, SyntaxMacro } from './hooks.ts';
import { documentationIn } from './lexer/comments.ts';
import { tokenize } from './lexer/lexer.ts';
import { isWord, Token, type Tokens } from './lexer/tokens.ts';
import type { Mender } from './mending/mender.ts';
import type { SoundBodies } from './sound-bodies.ts';
import type { Expression, Name } from './tree.ts';

/** An error after which no other reading is tried and the rest of the file is left unread. */
export class FatalSyntaxError extends CompileError {}

export function isRecoverable(error: unknown): error is CompileError {
  return error instanceof CompileError && !(error instanceof FatalSyntaxError);
}

export interface Grammar {
  readonly macros: readonly SyntaxMacro[];
  readonly splicer: Splicer | undefined;
}

interface Hooks {
  /** The tokens at which a macro may start an expression. */
  readonly expression: readonly string[] | 'anywhere';
  readonly property: boolean;
  readonly statement: boolean;
  readonly type: boolean;
  /** They make the same of a text whenever they are asked. */
  readonly areStateless: boolean;
}

function hooksOf(macros: readonly SyntaxMacro[]): Hooks {
  const firstTokens = macros.filter((macro) => macro.expression).map((macro) => macro.firstToken);
  return {
    expression: firstTokens.every((text) => text !== undefined) ? firstTokens : 'anywhere',
    property: macros.some((macro) => macro.property),
    statement: macros.some((macro) => macro.statement),
    type: macros.some((macro) => macro.type),
    areStateless: macros.every((macro) => macro.firstToken !== undefined),
  };
}

const noHooks = hooksOf([]);

type Cursor = { -readonly [Key in 'position' | 'kind' | 'text' | 'start' | 'end']: Parser[Key] };

type Remembered = { readonly node: Expression; readonly end: number } | CompileError;

/** A cursor over the tokens of one file. The rules of the grammar are functions that take one. */
export class Parser {
  readonly file: SourceFile;
  readonly tokens: Tokens;
  // The rules read these far more often than the cursor moves, so `moveTo` keeps them at hand.
  /** The index of the next token. It serves as a checkpoint for `moveTo`. */
  readonly position: number = 0;
  /** Of the next token. */
  readonly kind: Token = Token.end;
  /** The next token if it is a word or a punctuation character, else the empty string. */
  readonly text: string = '';
  /** The offset of the next token. */
  readonly start: number = 0;
  /** The offset after the last consumed token. */
  readonly end: number = 0;
  /** Which hooks the macros of the grammar have, so that the others need no asking. */
  hooks = noHooks;
  /** Warnings, and the errors that the parser went on after. */
  readonly diagnostics: Diagnostic[] = [];
  /** Whether to go on after an error. Otherwise the first one is thrown. */
  recovers = false;
  /** Present in the second reading of a file with syntax errors. */
  mender: Mender | undefined = undefined;
  bodies: BodyTreatment = 'kept';
  soundBodies: SoundBodies | undefined = undefined;
  /** How deeply the rules are nested. Whoever catches an error restores it. */
  depth = 0;
  /** Where the last text that turned out not to be a type stopped being one, and what it lacked. */
  readonly typeMismatch = { position: 0, expected: 'a type' };

  private grammar: Grammar = { macros: [], splicer: undefined };
  private speculations = 0;
  private remembered = new Map<number, Remembered>();
  /** No later position is remembered. */
  private lastRemembered = -1;

  /** Several parsers can share the `tokens` of one file. */
  constructor(file: SourceFile, tokens: Tokens = tokenize(file)) {
    this.file = file;
    this.tokens = tokens;
    this.moveTo(0);
  }

  // ---- Looking ahead

  get atEnd(): boolean {
    return this.kind === Token.end;
  }

  textAt(ahead: number): string {
    return this.tokens.texts[this.position + ahead] ?? '';
  }

  /** The next token if it is a word, else the empty string. */
  get word(): string {
    const { kind } = this;
    return kind === Token.name || kind === Token.keyword ? this.text : '';
  }

  wordAt(ahead: number): string {
    return isWord(this.tokens.kinds[this.position + ahead]) ? this.textAt(ahead) : '';
  }

  /** Tests for one word, or for punctuation characters with nothing between them. */
  at(text: string, ahead = 0): boolean {
    const found = ahead === 0 ? this.text : this.tokens.texts[this.position + ahead];
    if (found === text) return true;
    if (text.length === 1 || found !== text[0]) return false;
    const index = this.position + ahead;
    return (
      this.tokens.kinds[index] === Token.punctuation &&
      this.file.text.startsWith(text, this.tokens.starts[index])
    );
  }

  /** A `=` that does not begin `==` or `=>`. */
  atEquals(ahead = 0): boolean {
    const index = this.position + ahead;
    if (this.tokens.texts[index] !== '=') return false;
    const next = this.file.text[this.tokens.ends[index]];
    return next !== '=' && next !== '>';
  }

  /** How far ahead the token after the matching bracket is, or -1 if the bracket is not closed. */
  pastBracket(ahead = 0): number {
    const partner = this.tokens.partners[this.position + ahead];
    return partner > this.position + ahead ? partner + 1 - this.position : -1;
  }

  /** Whether nothing stands between a token and the one before it. */
  touchesPrevious(ahead = 0): boolean {
    const index = this.position + ahead;
    return this.tokens.starts[index] === this.tokens.ends[index - 1];
  }

  startsLine(ahead = 0): boolean {
    const index = this.position + ahead;
    const { starts, ends } = this.tokens;
    return index === 0 || this.file.text.slice(ends[index - 1], starts[index]).includes('\n');
  }

  /** The comment before the next token. */
  documentation(): string | undefined {
    return documentationIn(this.file.text, this.end, this.start);
  }

  // ---- Places

  spanFrom(start: number): Span {
    const { file, end } = this;
    return end < start ? { file, start, end: start } : { file, start, end };
  }

  /** The span of the next token, or of `count` tokens from `index` on. */
  tokenSpan(index = this.position, count = 1): Span {
    const { starts, ends } = this.tokens;
    const last = ends.length - 1;
    const start = starts[Math.min(index, last)];
    return { file: this.file, start, end: ends[Math.min(index + count - 1, last)] };
  }

  // ---- Moving

  moveTo(this: Cursor & Pick<Parser, 'tokens'>, position: number): void {
    const { tokens } = this;
    this.position = position;
    this.kind = tokens.kinds[position];
    this.text = tokens.texts[position];
    this.start = tokens.starts[position];
    this.end = position === 0 ? 0 : tokens.ends[position - 1];
  }

  skip(count = 1): void {
    this.moveTo(this.position + count);
  }

  /** Moves to the first token that starts at or after `offset`. */
  seek(offset: number): void {
    const { starts } = this.tokens;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (starts[middle] < offset) low = middle + 1;
      else high = middle;
    }
    this.moveTo(low);
  }

  // ---- Consuming

  /** Consumes one token of any kind, and gives its text as written. */
  take(): string {
    const { start } = this;
    if (!this.atEnd) this.skip();
    return this.file.text.slice(start, this.end);
  }

  /** Consumes one token, which is not the end, and gives its place. */
  takeSpan(): Span {
    const { start } = this;
    this.moveTo(this.position + 1);
    return { file: this.file, start, end: this.end };
  }

  accept(text: string): boolean {
    if (this.text === text) this.moveTo(this.position + 1);
    else if (this.kind === Token.punctuation && text.length > 1 && this.at(text))
      this.skip(text.length);
    else return false;
    return true;
  }

  expect(text: string, help?: Help): void {
    if (!this.accept(text)) this.gap(`\`${text}\``, help);
  }

  acceptName(): Name | undefined {
    const text = this.word;
    return text === '' ? undefined : { text, span: this.takeSpan() };
  }

  expectName(what: string): Name {
    return this.acceptName() ?? { text: '', span: this.gap(what) };
  }

  // ---- Errors

  /** An error at the next token. */
  fail(message: string, ...help: Help[]): never {
    return fail(this.tokenSpan(), message, { help });
  }

  expected(what: string, ...help: Help[]): never {
    return this.fail(`expected ${what}, found ${this.describeToken()}`, ...help);
  }

  /** Fails because `what` is absent. While `mending`, it gives the place where that belongs. */
  gap(what: string, help?: Help): Span {
    return this.mending?.gap(what) ?? this.expected(what, ...(help ? [help] : []));
  }

  /** As `gap`, for an expression or a type. */
  missing(what: string, help?: Help): Expression {
    return { kind: 'missing', span: this.gap(what, help) };
  }

  describeToken(): string {
    const { kind } = this;
    if (kind === Token.end) return 'the end of the file';
    if (isWord(kind) || kind === Token.punctuation) return `\`${this.text}\``;
    if (kind === Token.number) return 'a number';
    return kind === Token.char ? 'a character literal' : 'a string';
  }

  /** Errors are recorded only for text whose reading is settled. */
  get canRecover(): boolean {
    return this.recovers && this.speculations === 0;
  }

  /** Records an error in text whose structure is still clear, or throws it if it cannot. */
  report(span: Span, message: string, ...help: Help[]): void {
    this.record([errorAt(span, message, { help })]);
  }

  record(errors: readonly Diagnostic[]): void {
    if (this.mending) {
      this.mending.discard(this.position, this.position);
      return;
    }
    if (!this.canRecover) throw new CompileError(errors);
    this.diagnostics.push(...errors);
    if (this.diagnostics.length > sourceLimits.syntaxErrors) throw new FatalSyntaxError([]);
  }

  /** Enters a nested rule; leave it with `depth--`. */
  descend(): void {
    if (++this.depth <= sourceLimits.nesting) return;
    this.exceed(`this is nested more than ${sourceLimits.nesting} levels deep`);
  }

  limitSuffixes(count: number): void {
    if (count <= sourceLimits.suffixes) return;
    this.exceed(`this chain has more than ${sourceLimits.suffixes} suffixes`);
  }

  private exceed(message: string): never {
    const help = ['split it up with variables, aliases or functions'];
    throw new FatalSyntaxError([errorAt(this.tokenSpan(), message, { help })]);
  }

  // ---- Mending

  /** The mender, unless a rule is only being tried. */
  get settledMender(): Mender | undefined {
    return this.speculations === 0 ? this.mender : undefined;
  }

  /** The mender, if the rules are to make what they can of faulty text instead of failing. */
  get mending(): Mender | undefined {
    return this.mender?.isLenient ? this.settledMender : undefined;
  }

  /** Runs `work` as if the file ended before the token at `fence`. */
  fencedAt<Result>(fence: number, work: () => Result): Result {
    const { kinds, texts } = this.tokens;
    const put = (kind: Token, text: string): void => {
      kinds[fence] = kind;
      texts[fence] = text;
      this.remembered.clear();
      this.moveTo(this.position);
    };
    const [kind, text] = [kinds[fence], texts[fence]];
    put(Token.end, '');
    try {
      return work();
    } finally {
      put(kind, text);
    }
  }

  /** Lets the nodes that end here reach to the next token, and so hold the cursor of an editor. */
  includeGap(this: Cursor): void {
    this.end = this.start;
  }

  // ---- Backtracking

  /** Goes back if `rule` gives `undefined`. Errors pass through. */
  speculate<Result>(rule: (parser: Parser) => Result | undefined): Result | undefined {
    const { position, depth } = this;
    this.speculations++;
    try {
      const result = rule(this);
      if (result === undefined) this.moveTo(position);
      return result;
    } finally {
      this.speculations--;
      this.depth = depth;
    }
  }

  /**
   * As `speculate`, for a rule that a user's macro calls. In a faulty statement it makes a tree with
   * holes instead of failing, so that the macro's arguments are still checked.
   */
  speculateOrMend<Result>(rule: (parser: Parser) => Result | undefined): Result | undefined {
    const { position, speculations } = this;
    try {
      return this.speculate(rule);
    } catch (error) {
      if (!this.mender?.isLenient || !isRecoverable(error)) throw error;
    }
    this.moveTo(position);
    this.speculations = 0;
    try {
      return rule(this);
    } finally {
      this.speculations = speculations;
    }
  }

  /** Goes back if `rule` gives `undefined` or fails. */
  attempt<Result>(rule: (parser: Parser) => Result | undefined): Result | undefined {
    const { position } = this;
    try {
      return this.speculate(rule);
    } catch (error) {
      if (!isRecoverable(error)) throw error;
      this.moveTo(position);
      return undefined;
    }
  }

  /**
   * Keeps what `rule` makes of a place during speculation, so that reading the place again costs
   * nothing. Otherwise each level of `[[[[x]]]]` would double the work. It serves one rule only.
   */
  memoized(rule: (parser: Parser) => Expression): Expression {
    const { position, remembered } = this;
    const known = position > this.lastRemembered ? undefined : remembered.get(position);
    if (known instanceof CompileError) {
      if (!this.mending) throw known;
    } else if (known !== undefined) {
      this.moveTo(known.end);
      return known.node;
    }
    if (this.speculations === 0) return rule(this);
    if (position > this.lastRemembered) this.lastRemembered = position;
    try {
      const node = rule(this);
      remembered.set(position, { node, end: this.position });
      return node;
    } catch (error) {
      if (error instanceof CompileError) remembered.set(position, error);
      throw error;
    }
  }

  // ---- Macros

  get macros(): readonly SyntaxMacro[] {
    return this.grammar.macros;
  }

  get splicer(): Splicer | undefined {
    return this.grammar.splicer;
  }

  /** Changes the grammar from here on. */
  setGrammar(grammar: Grammar): void {
    this.grammar = grammar;
    this.hooks = hooksOf(grammar.macros);
    this.remembered = new Map();
  }

  /** Runs `rule` under another grammar, as for the text of a quasiquote. */
  withGrammar<Result>(grammar: Grammar, rule: (parser: Parser) => Result): Result {
    const { grammar: outer, hooks, remembered } = this;
    this.setGrammar(grammar);
    try {
      return rule(this);
    } finally {
      this.grammar = outer;
      this.hooks = hooks;
      this.remembered = remembered;
    }
  }

  /** Whether a macro may start an expression with the next token. */
  get atMacroExpression(): boolean {
    const { expression } = this.hooks;
    return expression === 'anywhere' || (expression.length > 0 && expression.includes(this.text));
  }

  /** Offers the text to each macro in turn, through the hook that `ask` calls. */
  askMacros<Result, Extra>(
    ask: (macro: SyntaxMacro, parser: Parser, extra: Extra) => Result | undefined,
    extra: Extra,
  ): Result | undefined {
    const { macros } = this.grammar;
    const { position, depth, speculations } = this;
    const isMending = this.mending !== undefined;
    try {
      for (const macro of macros) {
        // A macro with a `firstToken` is built in, and can make do with holes.
        this.speculations = isMending && macro.firstToken ? 0 : speculations + 1;
        const result = ask(macro, this, extra);
        if (result !== undefined) return result;
        this.moveTo(position);
      }
      return undefined;
    } finally {
      this.speculations = speculations;
      this.depth = depth;
    }
  }
}
