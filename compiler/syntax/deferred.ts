// Function bodies that are read only when someone looks into them. A program reaches little of the
// library, and a rebuild little of the files that have not changed.

import type { Span } from '../source/file.ts';
import { type Grammar, Parser } from './parser.ts';
import { parseBlock } from './statements.ts';
import type { Tokens } from './tokens.ts';
import type { Block, Statement } from './tree.ts';

class DeferredBlock implements Block {
  readonly kind = 'block';
  readonly span: Span;
  private readonly tokens: Tokens;
  private readonly grammar: Grammar;
  private readonly position: number;
  private readonly depth: number;
  private block: Block | undefined = undefined;

  /** `length` counts the tokens from the `{` at the cursor to its `}`. */
  constructor(parser: Parser, length: number) {
    this.span = parser.tokenSpan(parser.position, length);
    this.tokens = parser.tokens;
    this.grammar = { macros: parser.macros, splicer: parser.splicer };
    this.position = parser.position;
    this.depth = parser.depth + 1;
  }

  /** Throws the first syntax error, if the text does not deserve the trust. */
  get statements(): readonly Statement[] {
    if (this.block === undefined) {
      const parser = new Parser(this.span.file, this.tokens);
      parser.setGrammar(this.grammar);
      parser.depth = this.depth;
      parser.moveTo(this.position);
      this.block = parseBlock(parser);
    }
    return this.block.statements;
  }
}

/** Steps over the block at the cursor, if its text is trusted and will mean the same later. */
export function tryDeferredBlock(parser: Parser): Block | undefined {
  if (!parser.isTrusted || parser.text !== '{' || !parser.hooks.areStateless) return undefined;
  const length = parser.pastBracket();
  if (length < 0) return undefined;
  const block = new DeferredBlock(parser, length);
  parser.skip(length);
  return block;
}
