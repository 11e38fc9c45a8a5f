// `<` and its kin on strings, arrays and tuples: the first pair of parts that differs decides.

import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import {
  block,
  choose,
  equals,
  hole,
  integer,
  lengthOf,
  not,
  returning,
  temporary,
  when,
} from '../core/nodes.ts';
import { synthesize } from '../declarations/functions.ts';
import type { Expr, OrderOperator } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import { boolType, functionOf, intType } from '../typed/types.ts';
import { numeric } from '../types/conversions.ts';
import { partsOf } from '../types/properties.ts';
import { elementAt, forEachElement } from './arrays.ts';
import { commonOperands, scalarOperands } from './operands.ts';

// The outcomes of a comparison. It is none of them if a NaN decides.
const [less, equal, greater] = [1, 2, 4];

const accepted: Record<OrderOperator, number> = {
  '<': less,
  '<=': less | equal,
  '>': greater,
  '>=': greater | equal,
};

export function isOrderOperator(operator: string): operator is OrderOperator {
  return Object.hasOwn(accepted, operator);
}

/** Absent unless both are arrays or tuples whose parts have an order. */
export function orderOfParts(
  context: Context,
  operator: OrderOperator,
  left: Expr,
  right: Expr,
  span: Span,
): Expr | undefined {
  const outcome = compareParts(context, left, right, span);
  if (!outcome) return undefined;
  const operand: Expr = {
    kind: 'arithmetic',
    type: intType,
    span,
    operator: '&',
    left: outcome,
    right: integer(intType, accepted[operator], span),
  };
  return { kind: 'truth', type: boolType, span, operand };
}

function compareParts(outer: Context, left: Expr, right: Expr, span: Span): Expr | undefined {
  const args = commonOperands(outer, left, right, ({ kind }) => kind === 'array') ?? [left, right];
  const [a, b] = [args[0].type, args[1].type];
  if (a.kind !== b.kind || (a.kind !== 'array' && a.kind !== 'tuple')) return undefined;
  if (!haveOrder(outer, a, b, span)) return undefined;
  const name = { text: 'compare', span };
  const fn = synthesize(outer, name, functionOf([a, b], intType), (context, [x, y]) => {
    const steps =
      a.kind === 'array' ? compareElements(context, x, y) : compareFields(context, x, y);
    return block([...steps, returning(integer(intType, equal, span))], span);
  });
  return { kind: 'call', type: intType, span, fn, args };
}

function haveOrder(context: Context, a: Type, b: Type, span: Span): boolean {
  if (a.kind === 'array' && b.kind === 'array') {
    return haveOrder(context, a.element, b.element, span);
  }
  if (a.kind === 'tuple' && b.kind === 'tuple') {
    return (
      a.fields.length === b.fields.length &&
      a.fields.every(({ type }, index) => haveOrder(context, type, b.fields[index].type, span))
    );
  }
  return scalarOperands(context, hole(a, span), hole(b, span)) !== undefined;
}

function compareElements(context: Context, x: Expr, y: Expr): Expr[] {
  const { span } = x;
  const [a, b] = [x.type, y.type];
  if (a.kind !== 'array' || b.kind !== 'array') return [];
  const loop = forEachElement(context, x, a, (element, index) => [
    when(equals(index, lengthOf(y), span), returning(integer(intType, greater, span))),
    returnUnlessEqual(context, element, elementAt(y, b, index, span)),
  ]);
  return [loop, returnUnlessEqual(context, lengthOf(x), lengthOf(y))];
}

function compareFields(context: Context, x: Expr, y: Expr): Expr[] {
  const fieldsOf = (base: Expr): Expr[] =>
    partsOf(base.type).map((type, index) => ({ kind: 'field', type, span: x.span, base, index }));
  const others = fieldsOf(y);
  return fieldsOf(x).map((field, index) => returnUnlessEqual(context, field, others[index]));
}

/** Both can be read more than once. */
function returnUnlessEqual(context: Context, x: Expr, y: Expr): Expr {
  const { span } = x;
  const outcome = (value: number): Expr => integer(intType, value, span);
  const parts = compareParts(context, x, y, span);
  if (parts) {
    const { declaration, value } = temporary(context, parts);
    const differs = not(equals(value, outcome(equal), span));
    return block([declaration, when(differs, returning(value))], span);
  }
  const operands = scalarOperands(context, x, y) ?? [x, y];
  const [left, right] = operands.map((it) => (it.type === boolType ? numeric(it, intType) : it));
  const is = (operator: OrderOperator): Expr => ({
    kind: 'order',
    type: boolType,
    span,
    operator,
    left,
    right,
  });
  const result = choose(is('<'), outcome(less), choose(is('>'), outcome(greater), outcome(0)));
  return when(not(equals(left, right, span)), returning(result));
}
