// Operators on integers of which one comes from a C header. Neat types a constant by its value, so
// `INADDR_NONE` is a `long`, while the `unsigned` that it was written for is an `int`.

import type { Span } from '../../source/file.ts';
import { callEntity } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { libraryEntity } from '../core/doors.ts';
import type { ArithmeticOperator, COrigin, Expr } from '../typed/tree.ts';
import { type IntegerType, intType, longType } from '../typed/types.ts';
import {
  isHugeConstant,
  originOf,
  plainOrigin,
  withConstant,
  withOrigin,
  zeroExtended,
} from '../types/c-values.ts';
import { numeric } from '../types/conversions.ts';
import { isNumber } from '../types/properties.ts';
import { commonOperands } from './operands.ts';

const unsigned32: COrigin = { sign: 'unsigned', bits: 32 };

/** Whether it is a `long` that holds a C `unsigned`. */
function holdsUnsigned(value: Expr): boolean {
  const origin = value.type === longType ? originOf(value) : undefined;
  return origin?.sign === 'unsigned' && origin.bits === 32;
}

/** Whether C's type is unsigned, and Neat's is the signed one of the same width. */
function hidesTopBit(value: Expr): boolean {
  const { kind, type } = value;
  if (kind === 'integer' || type.kind !== 'integer' || !type.signed) return false;
  const origin = originOf(value);
  return origin?.sign === 'unsigned' && (origin.bits ?? type.bits) === type.bits;
}

function isPositiveConstant(value: Expr): boolean {
  return value.kind === 'integer' && value.value > 0n;
}

/** Programs for Neat 0.7 may test an unsigned result with `< 0`, so zero is left alone. */
function ordersUnsigned(left: Expr, right: Expr): boolean {
  if (isHugeConstant(left) || isHugeConstant(right)) return true;
  const sides = [left, right];
  return (
    sides.some(hidesTopBit) && sides.every((side) => hidesTopBit(side) || isPositiveConstant(side))
  );
}

function isWideConstant(value: Expr): value is Expr & { kind: 'integer' } {
  return value.kind === 'integer' && value.cOrigin?.bits === 64;
}

/** Whether only an unsigned type of that width can equal `wide`, as with 0xffff and a `short`. */
function needsTopBit(wide: Expr, { bits }: IntegerType): boolean {
  if (wide.kind !== 'integer' || !wide.cOrigin) return false;
  return wide.value >> BigInt(bits - 1) === 1n;
}

function comparand(value: Expr, type: IntegerType, other: Expr, isEquality: boolean): Expr {
  if (type.bits < 64 && holdsUnsigned(other)) return zeroExtended(numeric(value, intType), 32);
  const mayBeUnsigned = type.signed && value.kind !== 'integer' && !originOf(value)?.sign;
  const isUnsigned = isEquality && mayBeUnsigned && needsTopBit(other, type);
  const extended = isUnsigned ? zeroExtended(value, type.bits) : value;
  return numeric(extended, type === longType || other.type === longType ? longType : intType);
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
  if (left.type === right.type || !(originOf(left) ?? originOf(right))) return undefined;
  return [
    comparand(left, left.type, right, isEquality),
    comparand(right, right.type, left, isEquality),
  ];
}

const foldings: Partial<Record<ArithmeticOperator, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '<<': (a, b) => a << (b & 63n),
};

/** `GIGABYTE * 8` does not wrap if the header's constant is a `long long`. */
function foldedWide(
  operator: ArithmeticOperator,
  left: Expr,
  right: Expr,
  span: Span,
): Expr | undefined {
  const wide = isWideConstant(left) || operator === '<<' ? left : right;
  if (!isWideConstant(wide) || left.kind !== 'integer' || right.kind !== 'integer')
    return undefined;
  const exact = foldings[operator]?.(left.value, right.value);
  if (exact === undefined) return undefined;
  const value = BigInt.asIntN(64, exact);
  const isInt =
    left.type !== longType && right.type !== longType && BigInt.asIntN(32, value) === value;
  // A difference below zero stays one, as it is for Neat's own numbers.
  const cOrigin: COrigin =
    exact < 0n && !isHugeConstant(wide)
      ? { sign: 'signed', bits: 64 }
      : { ...plainOrigin, ...wide.cOrigin };
  return {
    kind: 'integer',
    type: isInt ? intType : longType,
    span,
    value,
    literal: false,
    cOrigin,
  };
}

/** The operators whose result stays within 32 unsigned bits. */
const withinUnsigned = new Set<ArithmeticOperator>(['&', '|', '^', '/', '%']);

/** The operation, where a constant's C type makes its result differ from Neat's. */
export function cArithmetic(
  context: Context,
  operator: ArithmeticOperator,
  left: Expr,
  right: Expr,
  span: Span,
): Expr | undefined {
  if (left.type.kind !== 'integer' || right.type.kind !== 'integer') return undefined;
  const inLong = (how: ArithmeticOperator, a: Expr, b: Expr, cOrigin: COrigin): Expr => ({
    kind: 'arithmetic',
    type: longType,
    span,
    operator: how,
    left: numeric(a, longType),
    right: numeric(b, longType),
    cOrigin,
  });
  const folded = foldedWide(operator, left, right, span);
  if (folded) return folded;
  if (operator === '<<' && isWideConstant(left)) return inLong('<<', left, right, plainOrigin);
  const divides = operator === '>>' || operator === '/' || operator === '%';
  if (divides && left.type !== longType && hidesTopBit(left) && isPositiveConstant(right)) {
    // `ntohs(port) >> 8` keeps the type that it has in Neat.
    const type = commonOperands(context, left, right, isNumber)?.[0].type;
    const result = inLong(operator, left, right, plainOrigin);
    if (type) return withOrigin(numeric(result, type), { sign: 'unsigned' });
  }
  if (operator === '>>' && (isHugeConstant(left) || (left.type === longType && hidesTopBit(left))))
    return inLong('>>>', left, right, plainOrigin);
  if ((operator === '/' || operator === '%') && (isHugeConstant(left) || isHugeConstant(right))) {
    const name = operator === '/' ? 'unsignedQuotient' : 'unsignedRest';
    const divide = libraryEntity(context, 'neat.runtime.carithmetic', name, span);
    const args = [left, right].map((value) => ({
      name: undefined,
      value: numeric(value, longType),
    }));
    return withOrigin(callEntity(context, divide, args, span, span), plainOrigin);
  }
  if (!withinUnsigned.has(operator) || !(holdsUnsigned(left) || holdsUnsigned(right)))
    return undefined;
  const [a, b] = [left, right].map((value) => {
    if (value.type !== longType) return zeroExtended(numeric(value, intType), 32);
    return holdsUnsigned(value) ? value : undefined;
  });
  return a && b && inLong(operator, a, b, unsigned32);
}

/** `strlen(text) + 1` is a `long` only because of C, so it converts as a value from C does. */
export function withOperandsOrigin(result: Expr, left: Expr, right: Expr): Expr {
  const { type } = result;
  if (type.kind !== 'integer' || (left.type !== type && right.type !== type)) return result;
  if ((left.type === type && !originOf(left)) || (right.type === type && !originOf(right)))
    return result;
  return withOrigin(result, plainOrigin);
}
