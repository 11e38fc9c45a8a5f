// Function bodies whose trees exist only while they are needed. A program reaches little of the
// library, a rebuild little of the files that have not changed, and most bodies are read once.

import type { SourceFile, Span } from '../../source/file.ts';
import { none } from '../../source/lists.ts';
import type { SyntaxMacro } from '../hooks.ts';
import { tokenize } from '../lexer/lexer.ts';
import type { Tokens } from '../lexer/tokens.ts';
import { Parser } from '../parser.ts';
import type { Block, Statement } from '../tree.ts';
import { parseBlock, parseStatement } from './statements.ts';

/** Kept only for the files with bodies that are, or were, read on demand. */
const tokensOfFiles = new WeakMap<SourceFile, Tokens>();

function tokensOf(file: SourceFile): Tokens {
  const tokens = tokensOfFiles.get(file) ?? tokenize(file);
  tokensOfFiles.set(file, tokens);
  return tokens;
}

/** A block that can be parsed at any time. */
export class DeferredBlock implements Block {
  readonly kind = 'block';
  readonly span: Span;
  private readonly macros: readonly SyntaxMacro[];
  private parsed: readonly Statement[] | undefined;

  constructor(span: Span, macros: readonly SyntaxMacro[], parsed?: readonly Statement[]) {
    this.span = span;
    this.macros = macros;
    this.parsed = parsed;
  }

  /** Throws the first syntax error, if the file was wrongly trusted. */
  get statements(): readonly Statement[] {
    this.parsed ??= parseBlock(parserAt(this.span, this.macros)).statements;
    return this.parsed;
  }

  /** Frees the tree, which otherwise the garbage collector would copy and mark for nothing. */
  release(): void {
    this.parsed = undefined;
  }
}

function parserAt({ file, start }: Span, macros: readonly SyntaxMacro[]): Parser {
  const parser = new Parser(file, tokensOf(file));
  parser.setGrammar({ macros, splicer: undefined });
  parser.seek(start);
  return parser;
}

/** The number of tokens of the braces at the cursor, if they can be read later, or else -1. */
function deferrableLength(parser: Parser): number {
  const meansTheSameLater = parser.hooks.areStateless && parser.splicer === undefined;
  const isAllowed = parser.bodies !== 'kept' && meansTheSameLater && parser.text === '{';
  return isAllowed ? parser.pastBracket() : -1;
}

function skipBraces(parser: Parser, length: number): Span {
  const { start } = parser;
  tokensOfFiles.set(parser.file, parser.tokens);
  parser.skip(length);
  return parser.spanFrom(start);
}

/** Reads the braces of `length` tokens by `rule`. Gives nothing if they are known to be sound. */
function parseUnlessSound<Result>(
  parser: Parser,
  length: number,
  rule: (parser: Parser) => Result,
): Result | undefined {
  const { soundBodies, mender, macros, diagnostics, tokens } = parser;
  if (!soundBodies) return rule(parser);
  const end = tokens.ends[parser.position + length - 1];
  const text = parser.file.text.slice(parser.start, end);
  if (soundBodies.has(text, rule, macros)) return undefined;
  const complaints = diagnostics.length;
  const result = rule(parser);
  const isSound = diagnostics.length === complaints && tokens.diagnostics.length === 0;
  if (isSound && !mender && parser.end === end) soundBodies.add(text, rule, macros);
  return result;
}

/** The statement that is the body of a function or a `unittest`. */
export function parseDeferrable(parser: Parser): Statement {
  const length = deferrableLength(parser);
  if (length < 0) return parseStatement(parser);
  const { bodies, macros, soundBodies, mender, position } = parser;
  const body =
    bodies === 'releasable' ? parseUnlessSound(parser, length, parseStatement) : undefined;
  if (!body) return new DeferredBlock(skipBraces(parser, length), macros);
  // A body with holes cannot be parsed again.
  if (body.kind !== 'block' || mender?.hasFaultBetween(position, parser.position)) return body;
  if (soundBodies || mender) tokensOfFiles.set(parser.file, parser.tokens);
  return new DeferredBlock(body.span, macros, body.statements);
}

/** Reads the members of a struct or class by `rule`, in an editor only when they are first needed. */
export function withMembers<Entry, Node extends { readonly entries: readonly Entry[] }>(
  parser: Parser,
  rule: (parser: Parser) => readonly Entry[],
  make: (entries: readonly Entry[]) => Node,
): Node {
  const length = parser.soundBodies ? deferrableLength(parser) : -1;
  let entries = length < 0 ? rule(parser) : parseUnlessSound(parser, length, rule);
  if (entries) return make(entries);
  const { macros } = parser;
  const span = skipBraces(parser, length);
  const get = () => {
    if (entries) return entries;
    const later = parserAt(span, macros);
    later.bodies = 'deferred';
    entries = rule(later);
    return entries;
  };
  return Object.defineProperty(make(none), 'entries', { get });
}
