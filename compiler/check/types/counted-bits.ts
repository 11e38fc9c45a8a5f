// A macro's type that copies and ends its values itself is a struct around the type's plain bits.
// A cast to or from it makes no copy: as in Neat 0.7, only a new value takes its count along.

import { behaviourOf } from '../core/macro-hooks.ts';
import type { Expr } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import { isTemporary } from './places.ts';

/** While its `copy` or `endLifetime` runs, a type stays plain, or `copy` would copy its own result. */
export const typesBeingDefined = new Set<Type>();

/** The type of the bits of a counted type. Any other type is its own. */
export function plainTypeOf(type: Type): Type {
  return type.kind === 'struct' && behaviourOf(type) ? type.fields[0].type : type;
}

export function bitsOf(value: Expr): Expr {
  const { type, span } = value;
  const plain = plainTypeOf(type);
  if (plain === type) return value;
  const base = isTemporary(value) ? borrowed(value) : value;
  return { kind: 'field', type: plain, span, base, index: 0 };
}

/** Gives `bits`, which were cast from `source`, the type `type`. */
export function fromBits(bits: Expr, type: Type, source: Expr): Expr {
  if (plainTypeOf(type) === type || typesBeingDefined.has(type)) return bits;
  const value: Expr = { kind: 'aggregate', type, span: bits.span, items: [bits] };
  return isTemporary(source) ? value : borrowed(value);
}

function borrowed(operand: Expr): Expr {
  return { kind: 'lifetime', type: operand.type, span: operand.span, operand, action: 'borrow' };
}
