// The types of integer and tuple literals.

import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Argument } from '../core/entities.ts';
import type { Expr } from '../typed/tree.ts';
import { intType, longType, tupleOf } from '../typed/types.ts';

/** A hex or binary literal is a bit pattern: `0xffff_ffff` is the `int` -1. */
export function checkIntegerLiteral(node: syntax.IntegerLiteral): Expr {
  const { value, prefixed, span, cOrigin } = node;
  if (cOrigin)
    return { ...checkIntegerLiteral({ kind: 'integer', value, prefixed, span }), cOrigin };
  if (value >= 0n && value <= 0x7fff_ffffn)
    return { kind: 'integer', type: intType, span, value, literal: true };
  const fitsInt = value >= -(2n ** 31n) && value < 2n ** (prefixed ? 32n : 31n);
  const type = fitsInt ? intType : longType;
  return { kind: 'integer', type, span, value: BigInt.asIntN(type.bits, value), literal: true };
}

export function tupleLiteral(fields: readonly Argument[], span: Span): Expr {
  const type = tupleOf(fields.map(({ name, value }) => ({ name: name ?? '', type: value.type })));
  return { kind: 'aggregate', type, span, items: fields.map((field) => field.value) };
}
