// The edits that many helps share. Where the text has an unusual shape, the help comes without one.

import type { Help } from '../../source/diagnostic.ts';
import { type Edit, fix, insertBefore, replace, surround } from '../../source/edits.ts';
import { formatLocation, type Span, spanText, spanWithin } from '../../source/file.ts';
import { typeBefore, valueAfter } from '../../syntax/recovery/places.ts';
import { typeName } from '../typed/type-names.ts';
import { arrayOf, type Type } from '../typed/types.ts';

/** Text around the value at `span`, in parentheses unless it is a plain operand. */
export function wrap(span: Span, before: string, after = ''): Edit[] {
  const text = spanText(span);
  const isPlain =
    /^[\w.]+(\([^()]*\))?$|^\[[^[\]]*\]$|^"[^"]*"$/.test(text) || /[([]$/.test(before);
  return surround(span, isPlain ? before : `${before}(`, isPlain ? after : `)${after}`);
}

/** Not the place of a whole `x += 1.5`, nor of the variable in `for (int x in longs)`. */
function isValueAt(span: Span): boolean {
  const code = spanText(span).replace(/"(\\.|[^"\\])*"/g, '""');
  if (/;|[^=!<>]=[^=>]|^$/.test(code)) return false;
  return !/^\s+in\b|^\s*[-+*/%~&|^]?=[^=]/.test(span.file.text.slice(span.end, span.end + 8));
}

/** A help that puts text around the value at `span`. */
export function wrapping(help: string, span: Span, before: string, after = ''): Help {
  return isValueAt(span) ? fix(help, ...wrap(span, before, after)) : help;
}

/** A help that puts the same text before each of the values. */
export function prefixing(help: string, spans: readonly Span[], before: string): Help {
  if (!spans.every(isValueAt)) return help;
  return fix(help, ...spans.flatMap((span) => wrap(span, before)));
}

/** A help that replaces the operator between two operands. */
export function replacingOperator(help: string, left: Span, right: Span, operator: string): Help {
  const between = left.file === right.file ? left.file.text.slice(left.end, right.start) : '';
  const found = /^([\s)]*)(\+|==|is)(?=[\s(=]*$)/.exec(between);
  if (!found) return help;
  const start = left.end + found[1].length;
  return fix(help, replace(spanWithin(left, start, start + found[2].length), operator));
}

/** One format string that shows the values at `spans`, with `separator` between them. */
export function formatted(spans: readonly Span[], separator: string): string {
  const parts = spans.map(spanText).map((text) => /^"([^"$]*)"$/.exec(text)?.[1] ?? `$(${text})`);
  return `"${parts.join(separator)}"`;
}

/** A help that makes a format string of the binary operation at `span`. */
export function formatting(help: string, span: Span, left: Span, right: Span): Help {
  return isValueAt(span) ? fix(help, replace(span, formatted([left, right], ''))) : help;
}

/** A help that gives the declaration whose name is at `name` another type. */
export function retyping(help: string, name: Span, type: string): Help {
  const written = typeBefore(name);
  return written ? fix(help, replace(written, type)) : help;
}

/** A help that puts `word` before the type of the declaration whose name is at `name`. */
export function marking(help: string, name: Span, word: string): Help {
  const written = typeBefore(name);
  return written ? fix(help, insertBefore(written, `${word} `)) : help;
}

interface Declared {
  readonly name: string;
  readonly type: Type;
  readonly span: Span;
}

export function mutableDeclaration({ name, type }: Declared): string {
  return `declare it as \`mut ${typeName(type)} ${name}\``;
}

/** The variable of a loop or an arm cannot be `mut`. */
export function markingMutable(help: string, { span }: Declared): Help {
  const canBeMutable = /^\s*[=;,)]/.test(span.file.text.slice(span.end, span.end + 8));
  return canBeMutable ? marking(help, span, 'mut') : help;
}

export function declareMutable(declared: Declared): Help {
  const help = `${mutableDeclaration(declared)} (${formatLocation(declared.span)})`;
  return markingMutable(help, declared);
}

/** A help that makes the elements of an array variable writable. */
export function withWritableElements(help: string, { type, span }: Declared): Help {
  const written = typeBefore(span);
  if (!written || type.kind !== 'array') return help;
  const value = valueAfter(span);
  const copy = value ? wrap(value, '', '.dup') : [];
  if (spanText(written) === 'auto') return value ? fix(help, ...copy) : help;
  return fix(help, replace(written, typeName(arrayOf(type.element, true))), ...copy);
}
