// The tokens of the files in an editor, where several parts want those of each new text. A build
// keeps none, since the garbage collector would pay for them.

import type { SourceFile } from '../../source/file.ts';
import { tokenize } from './lexer.ts';
import type { Tokens } from './tokens.ts';

const kept = new WeakMap<SourceFile, Tokens>();

export function keptTokensOf(file: SourceFile): Tokens {
  const tokens = tokensOnce(file);
  kept.set(file, tokens);
  return tokens;
}

/** Uses the kept ones, but keeps no more. */
export function tokensOnce(file: SourceFile): Tokens {
  return kept.get(file) ?? tokenize(file);
}
