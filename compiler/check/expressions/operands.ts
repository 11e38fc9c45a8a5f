// Bringing the two sides of an operator to one type.

import { fail, type Help } from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { quoted, quotedApart } from '../core/entities.ts';
import { layoutOf } from '../typed/layout.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { boolType, charType, type Type } from '../typed/types.ts';
import { stringAsChar } from '../types/conversion-help.ts';
import { numeric, tryConvertStrictly } from '../types/conversions.ts';
import { formatting, prefixing, replacingOperator } from '../types/help-edits.ts';
import { isNumber, isText } from '../types/properties.ts';

/** Brings two operands to one type that `suits`: that of the left if possible, else the right. */
export function commonOperands(
  context: Context,
  left: Expr,
  right: Expr,
  suits: (type: Type) => boolean,
): [Expr, Expr] | undefined {
  const toLeft = suits(left.type) && tryConvertStrictly(context, right, left.type);
  if (toLeft) return [left, toLeft];
  const toRight = suits(right.type) && tryConvertStrictly(context, left, right.type);
  return toRight ? [toRight, right] : undefined;
}

export function isScalar(type: Type): boolean {
  return isNumber(type) || type === boolType;
}

export function scalarOperands(
  context: Context,
  left: Expr,
  right: Expr,
): [Expr, Expr] | undefined {
  return commonOperands(context, left, right, isScalar) ?? floatOperands(left, right);
}

/** Beside a float, an integer of any width becomes that float, as in `total / items.length`. */
export function floatOperands(left: Expr, right: Expr): [Expr, Expr] | undefined {
  const [a, b] = [left.type, right.type];
  if (a.kind === 'float' && b.kind === 'integer') return [left, numeric(right, a)];
  return a.kind === 'integer' && b.kind === 'float' ? [numeric(left, b), right] : undefined;
}

export function failForOperator(operator: string, left: Expr, right: Expr, span: Span): never {
  const [a, b] = [left.type, right.type];
  const operands = a === b ? quoted(a) : quotedApart(a, b).join(' and ');
  const help = operatorHelp(operator, left, right, span);
  fail(span, `\`${operator}\` cannot be applied to ${operands}`, { help: help ? [help] : [] });
}

function operatorHelp(operator: string, left: Expr, right: Expr, span: Span): Help | undefined {
  const [a, b] = [left.type, right.type];
  if (operator === '+' && (isText(a) || isText(b))) {
    const help = 'join strings with `~`, or format them: `"$a$b"`';
    return isText(a) && (isText(b) || b === charType)
      ? replacingOperator(help, left.span, right.span, '~')
      : formatting(help, span, left.span, right.span);
  }
  if (a === charType && isText(b)) return stringAsChar(right.span);
  if (isText(a) && b === charType) return stringAsChar(left.span);
  if (a.kind === 'pointer' && operator === '+') {
    const help = 'for an address further on, write `&pointer[n]`';
    const [pointer, offset] = [spanText(left.span), spanText(right.span)];
    const isPlain = /^[\w.]+$/.test(pointer) && !spanText(span).includes('+=');
    return isPlain ? fix(help, replace(span, `&${pointer}[${offset}]`)) : help;
  }
  if (a.kind === 'sum' || b.kind === 'sum') {
    return 'take the sum type apart first, with `.case(...)` or `?`';
  }
  if (a.kind === 'enum' && a === b) {
    const help = 'use the numbers of the entries: `cast(int) value`';
    return prefixing(help, [left.span, right.span], 'cast(int) ');
  }
  if (!isNumber(a) || !isNumber(b) || a === b) return undefined;
  const help = 'neither converts to the other by itself, so `cast` one of them';
  if (a.kind !== b.kind) return help;
  const [narrow, wide] = layoutOf(a).size < layoutOf(b).size ? [left, b] : [right, a];
  return prefixing(help, [narrow.span], `cast(${typeName(wide)}) `);
}
