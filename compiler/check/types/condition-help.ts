// What to write when a sum is used as a condition.

import type { Help } from '../../source/diagnostic.ts';
import { fix, insertBefore, replace } from '../../source/edits.ts';
import { type Span, spanText, spanWithin } from '../../source/file.ts';
import { typeBefore, valueAfter } from '../../syntax/recovery/places.ts';
import { typeName } from '../typed/type-names.ts';
import { nullType, symbolType, type Type } from '../typed/types.ts';
import { wrap } from './help-edits.ts';
import { isErrorClass } from './properties.ts';

function meansAbsence(type: Type): boolean {
  return type === nullType || type.kind === 'symbol' || type.kind === 'void' || isErrorClass(type);
}

/** What leaves one member of the sum, and goes to the `else` with the others. */
function unwrapping(members: readonly Type[]): string {
  const kept = members.find((member) => !meansAbsence(member)) ?? members[0];
  const others = members.filter((member) => member !== kept);
  if (others.every((member) => member === nullType || member === symbolType('else'))) return '?';
  const label = (member: Type) => (member === nullType ? 'null' : typeName(member));
  return `.case(${others.map((member) => `${label(member)}: breakelse`).join(', ')})`;
}

/** `span` is that of the condition, or of the name in `if (auto name = value)`. */
export function ifLetHelp(members: readonly Type[], span: Span): Help {
  const suffix = unwrapping(members);
  const type = typeBefore(span);
  const declared = type && valueAfter(span);
  const first = (declared && type) ?? span;
  const value = declared ?? span;
  const { text } = span.file;
  const head = /\b(if|while)\s*(\(\s*)$/.exec(
    text.slice(Math.max(0, first.start - 40), first.start),
  );
  const name = /^\w+$/.test(spanText(span)) ? spanText(span) : 'value';
  const form = `${head?.[1] ?? 'if'} let (auto ${name} = ${spanText(value).length > 30 ? '...' : spanText(value)}${suffix})`;
  const help = `to test for a member and use it, write \`${form}\``;
  if (!head || !/^\s*\)/.test(text.slice(value.end, value.end + 40))) return help;
  const parenthesis = first.start - head[2].length;
  const keyword = insertBefore(
    spanWithin(span, parenthesis, parenthesis),
    head[0].includes(' (') ? 'let ' : ' let ',
  );
  const declaration = declared ? replace(first, 'auto') : insertBefore(span, `auto ${name} = `);
  return fix(help, keyword, declaration, ...wrap(value, '', suffix));
}
