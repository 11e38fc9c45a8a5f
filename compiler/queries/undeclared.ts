// What no declaration in a scope stands for: symbols, modules and `assert`.

import { type Span, spanText } from '../source/file.ts';
import type * as syntax from '../syntax/tree.ts';
import { unconditionally } from './outline.ts';
import type { Reference } from './results.ts';
import { startsSymbol, tokenBefore, wordsNamed } from './words.ts';

/** Whether `word` is the `none` of `:none`. */
export function isSymbol({ file, start }: Span): boolean {
  return file.text[start - 1] === ':' && startsSymbol(file, tokenBefore(file, start));
}

/** Symbols of one name are one type, in all modules. */
export function usesOfSymbol(trees: readonly syntax.Module[], word: Span): Reference[] {
  return trees
    .flatMap(({ file }) => wordsNamed(file, spanText(word)))
    .filter(isSymbol)
    .map((span) => ({ span, role: 'read' }));
}

export function importsOfModule(trees: readonly syntax.Module[], name: string): Reference[] {
  return trees
    .flatMap(({ entries }) => unconditionally(entries))
    .flatMap((entry) => (entry.kind === 'import' && entry.module.name === name ? entry.module : []))
    .map(({ span }) => ({ span, role: 'read' }));
}

/** Whether `word` starts the macro. `x.assert()` calls a function. */
export function isAssertion(word: Span): boolean {
  const { file, start, end } = word;
  const isCall =
    spanText(word) === 'assert' && file.text[start - 1] !== '.' && file.text[end] === '(';
  return isCall && /^macro import std\.macro\.assert;/m.test(file.text);
}
