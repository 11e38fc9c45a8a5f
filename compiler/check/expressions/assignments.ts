// `=`, `op=`, `++` and `--`.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { checkEntity, checkValue } from '../core/doors.ts';
import { describeEntity, type Entity, isExpr, quoted } from '../core/entities.ts';
import { behaviourOf, ExpressionPayload } from '../core/macro-hooks.ts';
import { append, block, hole, integer, temporary } from '../core/nodes.ts';
import type { Expr, Hole } from '../typed/tree.ts';
import { intType, voidType } from '../typed/types.ts';
import { originOf, withOrigin } from '../types/c-values.ts';
import { numeric } from '../types/conversions.ts';
import { liesInEntry, requireAssignable } from '../types/places.ts';
import { isNumber } from '../types/properties.ts';
import { convertFor, store } from '../types/stores.ts';
import { appendedOperand, checkIndex } from './arrays.ts';
import { accessMember, checkBase } from './members.ts';
import { binary } from './operators.ts';

function expectTarget(entity: Entity, node: syntax.Expression): Expr {
  if (isExpr(entity)) return entity;
  fail(node.span, `cannot assign to ${describeEntity(entity)}`);
}

export function checkAssignment(context: Context, node: syntax.Assignment): Expr {
  const { target: written, operator, span } = node;
  const value = checkValue(context, node.value);
  if (operator)
    return compound(
      context,
      operator,
      expectTarget(checkEntity(context, written), written),
      value,
      node,
    );
  let entity: Entity;
  if (written.kind === 'member' && written.base.kind !== 'super') {
    const base = checkBase(context, written.base);
    const custom =
      base.kind !== 'type' &&
      behaviourOf(base.type)?.assignMember(context, base, written.name.text, value);
    if (custom) return custom;
    entity = accessMember(context, base, written.name, written.span);
  } else if (written.kind === 'index') {
    const base = checkValue(context, written.base);
    const custom = behaviourOf(base.type)?.assignIndex(context, base, written.index, value);
    if (custom) return custom;
    entity = checkIndex(context, base, written.index, written.span);
  } else {
    const custom =
      written.kind === 'macroExpression' &&
      written.payload instanceof ExpressionPayload &&
      written.payload.assign?.(context, value);
    if (custom) return custom;
    entity = checkEntity(context, written);
  }
  return store(context, expectTarget(entity, written), value, span);
}

export function compound(
  context: Context,
  operator: syntax.CompoundOperator,
  target: Expr,
  right: Expr,
  { span }: Pick<Expr, 'span'>,
): Expr {
  requireAssignable(target);
  const { type } = target;
  const old = hole(type, target.span);
  let value: Expr;
  if (operator !== '~' || type.kind !== 'array') {
    const origin = type.kind === 'integer' && originOf(target);
    const left = origin ? withOrigin(old, origin) : old;
    value = convertFor(context, target, binary(context, operator, left, right, span));
  } else {
    const { value: added, single } = appendedOperand(context, type, right);
    if (!liesInEntry(target)) return append(target, added, single, span);
    const joined = (right: Expr): Expr => ({
      kind: 'concat',
      type,
      span,
      left: old,
      right,
      single,
    });
    // As for a variable, the right side runs first. For `m[k]` itself, Neat 0.7 reads that first.
    if (target.kind !== 'mapIndex' || liesInEntry(target.map)) {
      const held = temporary(context, added);
      return block([held.declaration, modify(target, old, joined(held.value), span)], span);
    }
    value = joined(added);
  }
  return modify(target, old, value, span);
}

function modify(target: Expr, old: Hole, value: Expr, span: Span): Expr {
  return { kind: 'modify', type: voidType, span, target, old, value, yields: 'void' };
}

export function checkIncrement(
  context: Context,
  { operator, operand, prefix, span }: syntax.Increment,
): Expr {
  const target = expectTarget(checkEntity(context, operand), operand);
  const { type } = target;
  requireAssignable(target, operator === '++' ? 'increment' : 'decrement');
  if (!isNumber(type)) fail(span, `\`${operator}\` needs a number, but this is ${quoted(type)}`);
  const old = hole(type, span);
  const right = numeric(integer(intType, 1, span), type);
  const value: Expr = {
    kind: 'arithmetic',
    type,
    span,
    operator: operator === '++' ? '+' : '-',
    left: old,
    right,
  };
  return { kind: 'modify', type, span, target, old, value, yields: prefix ? 'new' : 'old' };
}
