// What to write when a value does not convert.

import type { Help } from '../../source/diagnostic.ts';
import { fix, insertBefore, replace, surround } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { quoted } from '../core/entities.ts';
import type { Expr } from '../typed/tree.ts';
import { boolType, charType, pointerTo, stringType, type Type } from '../typed/types.ts';
import { descendsFrom } from './properties.ts';

/** A help that puts text around the value at `span`, in parentheses unless it is a plain operand. */
function wrapping(help: string, span: Span, before: string, after = ''): Help {
  const text = spanText(span);
  // The place is that of a whole `x += 1.5`, or of the variable in `for (int x in longs)`.
  const isValue =
    !/;|[^=!<>]=[^=>]|^$/.test(text) &&
    !/^\s+in\b/.test(span.file.text.slice(span.end, span.end + 8));
  if (!isValue) return help;
  const isPlain = /^[\w.]+$/.test(text) || before.endsWith('(');
  return fix(
    help,
    ...surround(span, isPlain ? before : `${before}(`, isPlain ? after : `)${after}`),
  );
}

/** A format string would put a `char` in quotes. */
function charAsString(span: Span): Help {
  const inside = /^'(\\?.+)'$/.exec(spanText(span))?.[1];
  if (!inside) return wrapping('make a string of it with `"" ~ value`', span, '"" ~ ');
  const written = `"${inside.replace(/^["$]$/, '\\$&')}"`;
  return fix(`a string takes double quotes: \`${written}\``, replace(span, written));
}

export function conversionHelp({ type: from, kind, span }: Expr, to: Type): Help | undefined {
  const isNumber = (type: Type): boolean =>
    type.kind === 'integer' || type.kind === 'float' || type.kind === 'enum';
  const spelt = quoted(to).slice(1, -1);
  if (to === boolType && from.kind === 'integer')
    return wrapping('compare it, as in `value != 0`', span, '', ' != 0');
  if (to === boolType && from.kind === 'object')
    return wrapping('write `!!value` to test it for null', span, '!!');
  if (isNumber(from) && isNumber(to))
    return wrapping(`convert it with \`cast(${spelt}) value\``, span, `cast(${spelt}) `);
  if (from === charType && to === stringType) return charAsString(span);
  if (from === stringType && to === charType && kind === 'string') {
    const help = "a `char` is written in single quotes: `'a'`";
    const inside = /^"([ -&(-~]|\\.)"$/.exec(spanText(span))?.[1];
    return inside ? fix(help, replace(span, `'${inside}'`)) : help;
  }
  if (from === stringType && isNumber(to))
    return 'parse it with `atoi` or `atof`, from `std.string`';
  if (from === stringType && to === pointerTo(charType))
    return 'use `toStringz`, from `std.string`, or `.ptr`';
  if (to === stringType && (isNumber(from) || from === boolType))
    return wrapping('format it as text with `"$value"`', span, '"$(', ')"');
  if (from.kind === 'array' && to.kind === 'array' && from.mutable !== to.mutable) {
    return to.mutable
      ? wrapping('make a writable copy with `.dup`', span, '', '.dup')
      : wrapping('add `.freeze` for a read-only view', span, '', '.freeze');
  }
  if (from.kind === 'null' && to.kind === 'object') return `declare it as \`nullable ${spelt}\``;
  if (from.kind === 'object' && to.kind === 'object') {
    if (from.decl === to.decl)
      return 'deal with null first: `if (auto x = value)`, or `value? else ...`';
    if (descendsFrom(to.decl, from.decl))
      return `test for the class with \`.instanceOf(${to.decl.name})\``;
  }
  if (from.kind === 'sum') return 'deal with the other members first, with `.case(...)` or `?`';
  if (from.kind === 'lambda' && to.kind === 'delegate' && to.copyable && !from.heap) {
    const help = 'a `delegate` can outlive this function, so write `new` before the lambda';
    return kind === 'lambda' ? fix(help, insertBefore(span, 'new ')) : help;
  }
  if (from.kind === 'delegate' && to.kind === 'delegate' && to.copyable && !from.copyable) {
    return 'a `delegate!` points into the stack; make a closure with `new &name`';
  }
  return from.kind === 'function' && to.kind === 'delegate'
    ? 'the parameters and the result must be the same; if they only convert, wrap it in a lambda'
    : undefined;
}
