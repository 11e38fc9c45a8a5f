// Binary and unary operators on checked operands.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { BinaryOperator } from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { quoted } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { block, integer, zero } from '../core/nodes.ts';
import type { ArithmeticOperator, Expr, OrderOperator } from '../typed/tree.ts';
import { boolType, bottomType, intType } from '../typed/types.ts';
import { originOf } from '../types/c-values.ts';
import { truthOf } from '../types/casts.ts';
import { numeric } from '../types/conversions.ts';
import { plainTypeOf } from '../types/counted-bits.ts';
import { isNumber } from '../types/properties.ts';
import { concatenate } from './arrays.ts';
import { cArithmetic, withOperandsOrigin } from './c-arithmetic.ts';
import { cComparands } from './c-comparisons.ts';
import { checkEquals, checkIdentity } from './equality.ts';
import { failForOperator, isScalar, scalarOperands } from './operands.ts';
import { isOrderOperator, orderOfParts } from './order.ts';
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
  const isFromC = originOf(left) !== undefined || originOf(right) !== undefined;
  const asInC = isFromC && calculateAsC(context, operator, left, right, span);
  if (asInC) return asInC;
  let result: Expr | undefined;
  if (type === right.type && isNumber(type)) {
    result = calculate(operator, left, right, span);
  } else {
    const operands = vectorOperands(context, left, right) ?? scalarOperands(context, left, right);
    result =
      operands &&
      calculate(operator, widened(operands[0], operator), widened(operands[1], operator), span);
  }
  if (isOrderOperator(operator)) result ??= orderOfParts(context, operator, left, right, span);
  if (!result) failForOperator(operator, left, right, span);
  return isFromC ? withOperandsOrigin(result, left, right) : result;
}

function calculateAsC(
  context: Context,
  operator: ArithmeticOperator | OrderOperator,
  left: Expr,
  right: Expr,
  span: Span,
): Expr | undefined {
  if (!isOrderOperator(operator)) return cArithmetic(context, { operator, left, right, span });
  const operands = cComparands(left, right, false);
  return operands && calculate(operator, ...operands, span);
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
  if (isOrderOperator(operator)) {
    return { kind: 'order', type: boolType, span, operator, left, right };
  }
  const { type } = left;
  const scalar = type.kind === 'vector' ? type.element : type;
  if (scalar.kind === 'float' && !'+-*/%'.includes(operator)) return undefined;
  return { kind: 'arithmetic', type, span, operator, left, right };
}

/** `-x` is `0 - x`. */
export function negate(context: Context, operand: Expr, span: Span): Expr {
  const { type } = operand;
  if (operand.kind === 'integer' && type.kind === 'integer' && type.bits >= 32) {
    return integer(type, BigInt.asIntN(type.bits, -operand.value), span);
  }
  if (!isScalar(type) && !['vector', 'sum', 'bottom', 'macro'].includes(plainTypeOf(type).kind)) {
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
