// `unused-variable`: a local that nothing reads.

import { type Help, warningAt } from '../../source/diagnostic.ts';
import { fix, insertBefore, remove } from '../../source/edits.ts';
import { lineSpan, positionAt, type Span, spanText, spanWithin } from '../../source/file.ts';
import { typeBefore } from '../../syntax/recovery/places.ts';
import type { Type } from '../typed/types.ts';
import { partsOf } from '../types/properties.ts';
import type { Suspicion } from './findings.ts';
import { isDeclared, type Usage } from './usage.ts';
import { countWord } from './words.ts';

/** Such a value may be kept for the moment of its end alone, as the guard of a lock is. */
export function mayRunDestructor(root: Type): boolean {
  const types = new Set([root]);
  for (const type of types) {
    if (type.kind === 'struct' && (type.destructor ?? type.copyConstructor)) return true;
    if (type.kind === 'array') types.add(type.element);
    if (type.kind === 'map') types.add(type.key).add(type.value);
    const classes = type.kind === 'object' ? type.decl.lineage() : [];
    for (const field of classes.flatMap(({ fields }) => fields)) types.add(field.type);
    for (const part of partsOf(type)) types.add(part);
  }
  return false;
}

/** Only of a declaration that has its line to itself, and whose value calls nothing. */
function removal(name: Span): Help {
  const line = lineSpan(name.file, positionAt(name.file, name.start).line);
  const found = /^(\s*)([^;,(){}:]+;)\s*(\/\/.*)?$/.exec(spanText(line));
  if (!found || !typeBefore(name)) return 'remove it';
  const start = line.start + found[1].length;
  return fix('remove it', remove(spanWithin(name, start, start + found[2].length)));
}

export function unusedVariable(usage: Usage): Suspicion | undefined {
  const { local, lastRead, changeCount, scopeEnd } = usage;
  const { name, span, type } = local;
  if (lastRead >= 0 || name.startsWith('_')) return undefined;
  return (knowledge) => {
    if (knowledge.capturesOf(local).length > 0 || !isDeclared(local)) return undefined;
    if (spanText(span) !== name || mayRunDestructor(type)) return undefined;
    if (countWord(span.file, name, span.end, scopeEnd) > changeCount) return undefined;
    if (changeCount > 0) {
      return warningAt('unused-variable', span, `\`${name}\` is changed, but never read`, {
        help: ['use its value, or remove it together with the changes'],
      });
    }
    const keep = fix(`to keep it, name it \`_${name}\``, insertBefore(span, '_'));
    return warningAt('unused-variable', span, `\`${name}\` is never used`, {
      help: [removal(span), keep],
    });
  };
}
