// Comparisons of integers of which one comes from a C header. Neat types a constant by its value, so
// `INADDR_NONE` is a `long`, while the `unsigned` that it was written for is an `int`.

import type { Expr } from '../typed/tree.ts';
import { type IntegerType, intType, longType } from '../typed/types.ts';
import {
  hidesTopBit,
  holdsUnsigned,
  isHugeConstant,
  originOf,
  plainNumeric,
  promotedValue,
  withConstant,
  zeroExtended,
} from '../types/c-values.ts';
import { numeric } from '../types/conversions.ts';

function isPositiveConstant(value: Expr): boolean {
  return value.kind === 'integer' && value.value > 0n;
}

/** Programs for Neat 0.7 may test an unsigned result with `< 0`, so zero is left alone. */
function ordersUnsigned(left: Expr, right: Expr): boolean {
  if (isHugeConstant(left) || isHugeConstant(right)) return true;
  const sides = [left, right];
  if (sides.every((side) => side.kind === 'integer')) return false;
  return (
    sides.some(hidesTopBit) && sides.every((side) => hidesTopBit(side) || isPositiveConstant(side))
  );
}

/** Whether only an unsigned type of that width can equal `wide`, as with 0xffff and a `short`. */
function needsTopBit(wide: Expr, { bits }: IntegerType): boolean {
  if (wide.kind !== 'integer' || !wide.cOrigin) return false;
  return wide.value >> BigInt(bits - 1) === 1n;
}

/** Whether it is a negative constant that the type holds. */
function isNegativeIn(value: Expr, { bits }: IntegerType): boolean {
  return value.kind === 'integer' && value.value >> BigInt(bits - 1) === -1n;
}

function comparand(value: Expr, type: IntegerType, other: Expr, isEquality: boolean): Expr {
  const common = type === longType || other.type === longType ? longType : intType;
  // `port == -1` would never hold in C, and is how programs for Neat 0.7 test for 0xffff.
  if (isEquality && hidesTopBit(value) && isNegativeIn(other, type))
    return plainNumeric(value, common);
  if (type.bits < 64 && holdsUnsigned(other)) return zeroExtended(numeric(value, intType), 32);
  const mayBeUnsigned = type.signed && value.kind !== 'integer' && !originOf(value)?.sign;
  const isUnsigned = isEquality && mayBeUnsigned && needsTopBit(other, type);
  const extended = isUnsigned ? zeroExtended(value, type.bits) : value;
  return numeric(extended, common);
}

/** Two integers in one type, in which they compare as they do in C. */
export function cComparands(
  left: Expr,
  right: Expr,
  isEquality: boolean,
): [Expr, Expr] | undefined {
  if (left.type.kind !== 'integer' || right.type.kind !== 'integer') return undefined;
  if (!isEquality && ordersUnsigned(left, right)) {
    // Flipping the top bit turns the unsigned order into the signed one.
    const flipped = (value: Expr) => withConstant(numeric(value, longType), '^', -(2n ** 63n));
    return [flipped(left), flipped(right)];
  }
  // `last + 1 == next` on two sequence numbers wraps, as the programs for Neat 0.7 expect.
  const ordersPromoted = !isEquality && (promotedValue(left) ?? promotedValue(right));
  if (left.type === right.type && !ordersPromoted) return undefined;
  if (!(originOf(left) ?? originOf(right))) return undefined;
  return [
    comparand(left, left.type, right, isEquality),
    comparand(right, right.type, left, isEquality),
  ];
}
