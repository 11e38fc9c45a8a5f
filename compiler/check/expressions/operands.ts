// Bringing the two sides of an operator to one type.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { quoted, quotedApart } from '../core/entities.ts';
import type { Expr } from '../typed/tree.ts';
import { boolType, charType, type Type } from '../typed/types.ts';
import { numeric, tryConvertStrictly } from '../types/conversions.ts';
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
  const help: string[] = [];
  if (operator === '+' && (isText(a) || isText(b)))
    help.push('join strings with `~`, or format them: `"$a$b"`');
  else if ((a === charType && isText(b)) || (isText(a) && b === charType))
    help.push("a `char` is written in single quotes: `'a'`");
  else if (a.kind === 'pointer' && operator === '+')
    help.push('for an address further on, write `&pointer[n]`');
  else if (a.kind === 'sum' || b.kind === 'sum')
    help.push('take the sum type apart first, with `.case(...)` or `?`');
  else if (a.kind === 'enum' && a === b)
    help.push('use the numbers of the entries: `cast(int) value`');
  else if (isNumber(a) && isNumber(b) && a !== b)
    help.push('neither converts to the other by itself, so `cast` one of them');
  fail(span, `\`${operator}\` cannot be applied to ${operands}`, { help });
}
