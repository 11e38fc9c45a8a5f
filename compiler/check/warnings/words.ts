// Where each word stands in a file. The typed tree lacks the code that is not checked: the other
// branch of a `version`, a template without an instance, the operand of `typeof`. So a name counts
// as unused only if the text agrees.

import { countBelow, type SourceFile } from '../../source/file.ts';
import { tokensOnce } from '../../syntax/lexer/kept-tokens.ts';
import { isWord } from '../../syntax/lexer/tokens.ts';

const indexes = new WeakMap<SourceFile, Map<string, number[]>>();

/** The offsets of each word, outside of comments and the plain text of strings. */
export function wordsIn(file: SourceFile): ReadonlyMap<string, readonly number[]> {
  const known = indexes.get(file);
  if (known) return known;
  const words = new Map<string, number[]>();
  const { kinds, starts, texts } = tokensOnce(file);
  for (let index = 0; index < kinds.length; index++) {
    if (!isWord(kinds[index])) continue;
    const offsets = words.get(texts[index]);
    if (offsets) offsets.push(starts[index]);
    else words.set(texts[index], [starts[index]]);
  }
  indexes.set(file, words);
  return words;
}

/** How often `word` starts in `file` from offset `start` up to `end`. */
export function countWord(file: SourceFile, word: string, start: number, end: number): number {
  const offsets = wordsIn(file).get(word) ?? [];
  return countBelow(offsets, end) - countBelow(offsets, start);
}
