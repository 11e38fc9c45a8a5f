// What to write when a value does not convert.

import type { Help } from '../../source/diagnostic.ts';
import { fix, insertBefore, replace, rewriting } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { withImport } from '../../syntax/recovery/import-edits.ts';
import { quoted } from '../core/entities.ts';
import type { Expr } from '../typed/tree.ts';
import {
  boolType,
  charType,
  intType,
  longType,
  pointerTo,
  stringType,
  type Type,
} from '../typed/types.ts';
import { wrapping } from './help-edits.ts';
import { descendsFrom, isErrorClass } from './properties.ts';

/** A format string would put a `char` in quotes. */
function charAsString(span: Span): Help {
  const inside = /^'(\\?.+)'$/.exec(spanText(span))?.[1];
  if (!inside) return wrapping('make a string of it with `"" ~ value`', span, '"" ~ ');
  const written = `"${inside.replace(/^["$]$/, '\\$&')}"`;
  return fix(`a string takes double quotes: \`${written}\``, replace(span, written));
}

export function stringAsChar(span: Span): Help {
  const help = "a `char` is written in single quotes: `'a'`";
  const inside = /^"([ -&(-~]|\\.)"$/.exec(spanText(span))?.[1];
  return inside ? fix(help, replace(span, `'${inside}'`)) : help;
}

/** A help that passes the value at `span` to a function of `std.string`. */
export function throughStringFunction(help: string, span: Span, name: string): Help {
  return withImport(wrapping(help, span, `${name}(`, ')'), 'import std.string;');
}

function castHelp(span: Span, type: string): Help {
  const help = `convert it with \`cast(${type}) value\``;
  const compound = /^([\w.]+)\s*([-+*/%])=\s*([^;]+);?$/.exec(spanText(span));
  if (!compound) return wrapping(help, span, `cast(${type}) `);
  const [whole, target, operator, value] = compound;
  const operand = /^[^ ]+$/.test(value) ? value : `(${value})`;
  const end = whole.endsWith(';') ? ';' : '';
  return fix(
    help,
    replace(span, `${target} = cast(${type}) (${target} ${operator} ${operand})${end}`),
  );
}

export function conversionHelp({ type: from, kind, span }: Expr, to: Type): Help | undefined {
  const isNumber = (type: Type): boolean =>
    type.kind === 'integer' || type.kind === 'float' || type.kind === 'enum';
  // The zero with which `[sum ...]` starts has the place of the whole comprehension.
  if (kind === 'integer' && spanText(span).startsWith('[')) return undefined;
  const spelt = quoted(to).slice(1, -1);
  if (to === boolType && from.kind === 'integer')
    return wrapping('compare it, as in `value != 0`', span, '', ' != 0');
  if (to === boolType && from.kind === 'object')
    return wrapping('write `!!value` to test it for null', span, '!!');
  if (isNumber(from) && isNumber(to)) return castHelp(span, spelt);
  if (from === charType && to === stringType) return charAsString(span);
  if (from === stringType && to === charType && kind === 'string') return stringAsChar(span);
  if (from === stringType && isNumber(to)) {
    const help = 'parse it with `atoi` or `atof`, from `std.string`';
    if (to.kind === 'float') return throughStringFunction(help, span, 'atof');
    return to === intType || to === longType ? throughStringFunction(help, span, 'atoi') : help;
  }
  if (from === stringType && to === pointerTo(charType))
    return throughStringFunction(
      'use `toStringz`, from `std.string`, or `.ptr`',
      span,
      'toStringz',
    );
  if (to === stringType && (isNumber(from) || from === boolType))
    return wrapping('format it as text with `"$value"`', span, '"$(', ')"');
  if (from.kind === 'array' && to.kind === 'array' && from.mutable !== to.mutable) {
    return to.mutable
      ? wrapping('make a writable copy with `.dup`', span, '', '.dup')
      : wrapping('add `.freeze` for a read-only view', span, '', '.freeze');
  }
  if (from.kind === 'null' && to.kind === 'object') {
    const declaration = new RegExp(String.raw`\b(${to.decl.name}\S* \w+\s*=\s*null)\b`);
    return rewriting(`declare it as \`nullable ${spelt}\``, span, declaration, 'nullable $1');
  }
  if (from.kind === 'object' && to.kind === 'object') {
    if (from.decl === to.decl)
      return 'deal with null first: `if (auto x = value)`, or `value? else ...`';
    if (descendsFrom(to.decl, from.decl))
      return `test for the class with \`.instanceOf(${to.decl.name})\``;
  }
  if (from.kind === 'sum') {
    const help = 'deal with the other members first, with `.case(...)` or `?`';
    const othersAreErrors = from.members.every((member) => member === to || isErrorClass(member));
    return othersAreErrors && from.members.includes(to) ? wrapping(help, span, '', '?') : help;
  }
  if (from.kind === 'lambda' && to.kind === 'delegate' && to.copyable && !from.heap) {
    const help = 'a `delegate` can outlive this function, so write `new` before the lambda';
    return kind === 'lambda' ? fix(help, insertBefore(span, 'new ')) : help;
  }
  if (from.kind === 'delegate' && to.kind === 'delegate' && to.copyable && !from.copyable) {
    const help = 'a `delegate!` points into the stack; make a closure with `new &name`';
    return /^&\w+$/.test(spanText(span)) ? fix(help, insertBefore(span, 'new ')) : help;
  }
  return from.kind === 'function' && to.kind === 'delegate'
    ? 'the parameters and the result must be the same; if they only convert, wrap it in a lambda'
    : undefined;
}
