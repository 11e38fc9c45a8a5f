// `Vector(T, n)`: construction, swizzles and the operands of lane-wise operators.

import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { hole, integer } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import { longType, type VectorType, vectorOf } from '../typed/types.ts';
import { numeric, tryConvert } from '../types/conversions.ts';
import { isNumber } from '../types/properties.ts';

const laneOfLetter = new Map(
  ['xyzw', 'rgba', 'uv'].flatMap((set) => [...set].map((letter, lane) => [letter, lane] as const)),
);

export function vectorMember(
  base: Expr,
  type: VectorType,
  name: string,
  span: Span,
): Expr | undefined {
  const lanes = /^_\d+$/.test(name)
    ? [Number(name.slice(1))]
    : [...name].map((letter) => laneOfLetter.get(letter) ?? type.length);
  const [first = 0] = lanes;
  if (lanes.some((lane) => lane >= type.length)) return undefined;
  if (lanes.length === 1)
    return { kind: 'index', type: type.element, span, base, index: integer(longType, first, span) };
  if (!isNumber(type.element)) return undefined;
  return {
    kind: 'swizzle',
    type: vectorOf(type.element, lanes.length),
    span,
    operand: base,
    lanes,
  };
}

/** Both operands as vectors of one type, if one is a vector of numbers and the other fits it. */
export function vectorOperands(
  context: Context,
  left: Expr,
  right: Expr,
): [Expr, Expr] | undefined {
  const type = left.type.kind === 'vector' ? left.type : right.type;
  if (type.kind !== 'vector' || !isNumber(type.element)) return undefined;
  const a = asVector(context, left, type);
  const b = asVector(context, right, type);
  return a && b && [a, b];
}

function asVector(context: Context, value: Expr, type: VectorType): Expr | undefined {
  const { span, type: from } = value;
  if (from.kind === 'vector') {
    const fits =
      from.length === type.length && tryConvert(context, hole(from.element, span), type.element);
    return fits ? numeric(value, type) : undefined;
  }
  const operand = tryConvert(context, value, type.element);
  return operand && { kind: 'splat', type, span, operand };
}
