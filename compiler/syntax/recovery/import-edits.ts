// Where a missing import goes.

import { type Fix, fix, insertAfter, remove, replace } from '../../source/edits.ts';
import { type SourceFile, type Span, spanText } from '../../source/file.ts';

const moduleLine = /^module\s+[\w.]+\s*;/gm;
const importLine = /^(?:module|(?:public |private |macro )*import)\s[^;]*;/gm;

/**
 * Adds `line`, such as `import std.math;`. It goes last, since the first import that has a name
 * wins. A `macro import` goes first, since it counts only for the text below it.
 */
export function addImport(help: string, file: SourceFile, line: string): Fix | string {
  const pattern = line.startsWith('macro') ? moduleLine : importLine;
  const above = [...file.text.matchAll(pattern)].at(-1);
  if (!above) return help;
  const span = { file, start: above.index, end: above.index + above[0].length };
  return fix(help, insertAfter(span, `\n${line}`));
}

/** `help`, whose edits need the import `line`, with one more that adds it unless it is there. */
export function withImport(help: Fix | string, line: string): Fix | string {
  if (typeof help === 'string') return help;
  const { file } = help.edits[0].span;
  const addition = file.text.includes(line) ? '' : addImport('', file, line);
  return typeof addition === 'string' ? help : fix(help.help, ...addition.edits, ...help.edits);
}

/** Moves the import at `span` up to those of the module. */
export function moveImport(help: string, span: Span): Fix | string {
  const above = { ...span.file, text: span.file.text.slice(0, span.start) };
  const addition = addImport(help, above, spanText(span));
  if (typeof addition === 'string') return help;
  const [{ span: place, replacement }] = addition.edits;
  return fix(help, replace({ ...place, file: span.file }, replacement), remove(span));
}
