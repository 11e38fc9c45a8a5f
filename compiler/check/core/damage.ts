// Keeps quiet about what only follows from a syntax error.

import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { touchesDamage } from '../../syntax/mending/damage.ts';
import { type Checker, failSilently } from './context.ts';

/** Whether the parser had to guess at some of the text of `span`. */
export function isDamaged({ options }: Checker, span: Span): boolean {
  const damage = options.macros.sources.get(span.file)?.parsed?.damage;
  return damage !== undefined && touchesDamage(damage, span);
}

/** Whether text that could not be read may have been meant to declare `name`. */
export function isLost({ options, modulesByFile }: Checker, name: string): boolean {
  for (const file of modulesByFile.keys()) {
    if (options.macros.sources.get(file)?.parsed?.damage?.lostNames.has(name)) return true;
  }
  return false;
}

/** To be called before complaining that `name` is not found. */
export function failIfLost(checker: Checker, name: string): void {
  if (isLost(checker, name)) failSilently();
}

/** Whether `diagnostic` is about damaged text, and is not one of the parser's own. */
export function followsFromDamage(checker: Checker, diagnostic: Diagnostic): boolean {
  const { span, related } = diagnostic;
  const places = [span, ...related.map((note) => note.span)];
  if (!places.some((place) => isDamaged(checker, place))) return false;
  const { modulesByFile, options } = checker;
  return ![span.file, ...modulesByFile.keys()].some((file) =>
    options.macros.sources.get(file)?.parsed?.diagnostics.includes(diagnostic),
  );
}
