// Where a missing import goes.

import { type Fix, fix, insertAfter } from '../../source/edits.ts';
import type { SourceFile } from '../../source/file.ts';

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
