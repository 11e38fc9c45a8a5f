// Binary and unary operators on checked operands.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { BinaryOperator } from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { quoted } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { block, integer, zero } from '../core/nodes.ts';
import type { ArithmeticOperator, Expr, OrderOperator } from '../typed/tree.ts';
import { boolType, bottomType, charType, intType, type Type } from '../typed/types.ts';
import { truthOf } from '../types/casts.ts';
import { numeric, tryConvertStrictly } from '../types/conversions.ts';
import { isNumber, isText } from '../types/properties.ts';
import { concatenate } from './arrays.ts';
import { checkEquals, checkIdentity } from './equality.ts';
import { vectorOperands } from './vectors.ts';

export function binary(
  context: Context,
  operator: BinaryOperator,
  left: Expr,
  right: Expr,
  span: Span,
): Expr {
  const { type } = left;
  const custom = behaviourOf(type)?.binary(context, operator, left, right, span);
  if (custom) return custom;
  if (operator === '&&' || operator === '||') {
    return {
      kind: 'logical',
      type: boolType,
      span,
      operator,
      left: truthOf(context, left),
      right: truthOf(context, right),
    };
  }
  if (type === bottomType && right.type === bottomType) return block([], span, left);
  if (operator === '~') return concatenate(context, left, right, span);
  if (operator === '==') return checkEquals(context, left, right, span);
  if (operator === 'is') return checkIdentity(context, left, right, span);
  let result: Expr | undefined;
  if (type === right.type && isNumber(type)) {
    result = calculate(operator, left, right, span);
  } else {
    const operands =
      vectorOperands(context, left, right) ?? commonOperands(context, left, right, isScalar);
    result =
      operands &&
      calculate(operator, widened(operands[0], operator), widened(operands[1], operator), span);
  }
  return result ?? failForOperator(operator, left, right, span);
}

function isScalar(type: Type): boolean {
  return isNumber(type) || type === boolType;
}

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

/** A `bool` counts as an `int`, except for the bit operators. */
function widened(operand: Expr, operator: string): Expr {
  const isLogic = operator === '&' || operator === '|' || operator === '^';
  return operand.type === boolType && !isLogic ? numeric(operand, intType) : operand;
}

function calculate(
  operator: ArithmeticOperator | OrderOperator,
  left: Expr,
  right: Expr,
  span: Span,
): Expr | undefined {
  if (operator === '<' || operator === '<=' || operator === '>' || operator === '>=') {
    return { kind: 'order', type: boolType, span, operator, left, right };
  }
  const { type } = left;
  const scalar = type.kind === 'vector' ? type.element : type;
  if (scalar.kind === 'float' && !'+-*/%'.includes(operator)) return undefined;
  return { kind: 'arithmetic', type, span, operator, left, right };
}

export function failForOperator(operator: string, left: Expr, right: Expr, span: Span): never {
  const [a, b] = [left.type, right.type];
  const operands = a === b ? quoted(a) : `${quoted(a)} and ${quoted(b)}`;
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

/** `-x` is `0 - x`. */
export function negate(context: Context, operand: Expr, span: Span): Expr {
  const { type } = operand;
  if (operand.kind === 'integer' && type.kind === 'integer' && type.bits >= 32) {
    return integer(type, BigInt.asIntN(type.bits, -operand.value), span);
  }
  if (!isScalar(type) && !['vector', 'sum', 'bottom', 'macro'].includes(type.kind)) {
    fail(span, `\`-\` cannot be applied to ${quoted(type)}`);
  }
  return binary(
    context,
    '-',
    type.kind === 'vector' ? zero(type, span) : integer(intType, 0, span),
    operand,
    span,
  );
}
