// Function bodies whose trees exist only while they are needed. A program reaches little of the
// library, a rebuild little of the files that have not changed, and most bodies are read once.

import type { SourceFile, Span } from '../../source/file.ts';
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
    this.parsed ??= this.parse();
    return this.parsed;
  }

  /** Frees the tree, which otherwise the garbage collector would copy and mark for nothing. */
  release(): void {
    this.parsed = undefined;
  }

  private parse(): readonly Statement[] {
    const { file, start } = this.span;
    const parser = new Parser(file, tokensOf(file));
    parser.setGrammar({ macros: this.macros, splicer: undefined });
    parser.seek(start);
    return parseBlock(parser).statements;
  }
}

/** The statement that is the body of a function or a `unittest`. */
export function parseDeferrable(parser: Parser): Statement {
  const { bodies, macros } = parser;
  const meansTheSameLater = parser.hooks.areStateless && parser.splicer === undefined;
  const length =
    bodies !== 'kept' && meansTheSameLater && parser.text === '{' ? parser.pastBracket() : -1;
  if (length < 0) return parseStatement(parser);
  const { soundBodies, mender, position, start, diagnostics, tokens } = parser;
  const end = tokens.ends[parser.position + length - 1];
  const text = soundBodies ? parser.file.text.slice(start, end) : '';
  if (soundBodies || mender || bodies === 'deferred') tokensOfFiles.set(parser.file, tokens);
  if (bodies === 'releasable' && !soundBodies?.has(text, macros)) {
    const complaints = diagnostics.length;
    const body = parseStatement(parser);
    // A body with holes cannot be parsed again.
    if (mender?.hasFaultBetween(position, parser.position)) return body;
    const isSound = diagnostics.length === complaints && tokens.diagnostics.length === 0;
    if (isSound && !mender && parser.end === end) soundBodies?.add(text, macros);
    return body.kind === 'block' ? new DeferredBlock(body.span, macros, body.statements) : body;
  }
  parser.skip(length);
  return new DeferredBlock(parser.spanFrom(start), macros);
}
