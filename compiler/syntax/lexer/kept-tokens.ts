// The tokens of the files in an editor, where several parts want those of each new text. A build
// keeps none, since the garbage collector would pay for them.

import type { SourceFile } from '../../source/file.ts';
import { tokenize } from './lexer.ts';
import { relex } from './relexing.ts';
import type { Tokens } from './tokens.ts';

const kept = new WeakMap<SourceFile, Tokens>();

/** Below this many characters, reading the whole file again costs nothing. */
const largeFile = 50_000;

/** The next large file is most likely an edit of this one. */
let latest: { readonly file: SourceFile; readonly tokens: Tokens } | undefined;

export function keptTokensOf(file: SourceFile): Tokens {
  const known = kept.get(file);
  if (known) return known;
  const isLarge = file.text.length >= largeFile;
  const earlier = isLarge && latest?.file.path === file.path ? latest : undefined;
  const tokens = (earlier && relex(earlier.file, earlier.tokens, file)) ?? tokenize(file);
  kept.set(file, tokens);
  if (isLarge && tokens.diagnostics.length === 0) latest = { file, tokens };
  return tokens;
}

/** Uses the kept ones, but keeps no more. */
export function tokensOnce(file: SourceFile): Tokens {
  return kept.get(file) ?? tokenize(file);
}
