// The function bodies of a file that no other code depends on for its meaning.

import type * as syntax from '../../syntax/tree.ts';

/** Offsets in the file: of the function's name, and of the start and end of its body. */
export type Body = readonly [name: number, start: number, end: number];

type Entry = syntax.ModuleEntry | syntax.StructEntry | syntax.ClassEntry;

/** In the order of the text. A template's body, or one that decides its own result, is not one. */
export function bodiesIn(entries: readonly Entry[]): Body[] {
  return entries.flatMap((entry): Body[] => {
    switch (entry.kind) {
      case 'function': {
        const { name, body, result, role } = entry;
        const isDeclared = result !== undefined || role !== 'function';
        return body && isDeclared ? [[name.span.start, body.span.start, body.span.end]] : [];
      }
      case 'unittest':
        return [[entry.span.start, entry.body.span.start, entry.body.span.end]];
      case 'struct':
      case 'class':
        return bodiesIn(entry.entries);
      case 'version':
      case 'staticIf':
        return bodiesIn([...entry.consequent, ...entry.otherwise]);
      default:
        return [];
    }
  });
}
