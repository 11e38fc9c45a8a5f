// Arithmetic on integers of which one comes from a C header. A result has the type that Neat gives
// it, so that old programs still build, and its origin says how to read the bits.

import type { Span } from '../../source/file.ts';
import { callEntity } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { libraryEntity } from '../core/doors.ts';
import { choose, inspect, zero } from '../core/nodes.ts';
import type { ArithmeticOperator, COrigin, Expr } from '../typed/tree.ts';
import { boolType, intType, longType, type Type } from '../typed/types.ts';
import {
  hidesTopBit,
  holdsUnsigned,
  isHugeConstant,
  originOf,
  plainOrigin,
  promotedValue,
  withOrigin,
  zeroExtended,
} from '../types/c-values.ts';
import { numeric } from '../types/conversions.ts';
import { isNumber } from '../types/properties.ts';
import { commonOperands } from './operands.ts';

const unsigned: COrigin = { sign: 'unsigned' };
const unsigned32: COrigin = { sign: 'unsigned', bits: 32 };

interface Operation {
  readonly operator: ArithmeticOperator;
  readonly left: Expr;
  readonly right: Expr;
  readonly span: Span;
}

function computedIn(type: Type, operation: Operation, cOrigin = plainOrigin): Expr {
  const { operator, span } = operation;
  const left = numeric(operation.left, type);
  const right = numeric(operation.right, type);
  return { kind: 'arithmetic', type, span, operator, left, right, cOrigin };
}

function isWideConstant(value: Expr): value is Expr & { kind: 'integer' } {
  return value.kind === 'integer' && value.cOrigin?.bits === 64;
}

const foldings: Partial<Record<ArithmeticOperator, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '<<': (a, b) => a << (b & 63n),
};

/** `GIGABYTE * 8` does not wrap if the header's constant is a `long long`. */
function foldedWide({ operator, left, right, span }: Operation): Expr | undefined {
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

/** Whether it is an unsigned number that can be above `long.max`. */
function mayBeHuge(value: Expr): boolean {
  return isHugeConstant(value) || (value.type === longType && hidesTopBit(value));
}

function isNeverNegative(value: Expr): boolean {
  return originOf(value)?.sign === 'unsigned' || (value.kind === 'integer' && value.value >= 0n);
}

/** `0xf000_0000` is negative in Neat, but a mask. The -1 of `flags ^ -1` is not one. */
function isMask(value: Expr): boolean {
  return isNeverNegative(value) || (value.kind === 'integer' && value.value !== -1n);
}

/** A difference stays signed, as does a result with a signed operand: `3 - strlen(s)` can be -2. */
function hasUnsignedResult({ operator, left, right }: Operation): boolean {
  switch (operator) {
    case '-':
      return false;
    case '<<':
    case '>>':
    case '>>>':
      return isNeverNegative(left);
    case '&':
    case '|':
    case '^':
      return isMask(left) && isMask(right);
    default:
      return isNeverNegative(left) && isNeverNegative(right);
  }
}

/** Computed in `wide`, and narrowed to `type` only for as long as nothing widens it again. */
function promoted(operation: Operation, wide: Type, type: Type): Expr {
  const { left, right, span } = operation;
  const isUnsigned = hasUnsignedResult(operation) && [left, right].some(hidesTopBit);
  const cOrigin: COrigin = { sign: isUnsigned ? 'unsigned' : undefined, isPromoted: true };
  return { kind: 'numeric', type, span, operand: computedIn(wide, operation), cOrigin };
}

/** Whether it is a number to C, and not a plain `char` or a value of Neat's. */
function isPromotable(value: Expr): boolean {
  if (value.kind === 'integer') return false;
  const sign = originOf(value)?.sign;
  return sign === 'signed' || sign === 'unsigned' || promotedValue(value) !== undefined;
}

/** A call of a function of the library that stands in for an operation of C. */
function callArithmetic(
  context: Context,
  name: string,
  operands: readonly Expr[],
  span: Span,
): Expr {
  const callee = libraryEntity(context, 'neat.runtime.carithmetic', name, span);
  const args = operands.map((value) => ({ name: undefined, value: numeric(value, longType) }));
  return callEntity(context, callee, args, span, span);
}

/** `/` or `%` on 64 unsigned bits. Neat's own serves unless a top bit is set. */
function unsignedDivision(context: Context, operation: Operation): Expr {
  const { operator, left, right, span } = operation;
  const name = operator === '/' ? 'unsignedQuotient' : 'unsignedRest';
  if (isHugeConstant(left) || isHugeConstant(right))
    return withOrigin(callArithmetic(context, name, [left, right], span), unsigned);
  const result = inspect(numeric(left, longType), (dividend) =>
    inspect(numeric(right, longType), (divisor) => {
      const held = { ...operation, left: dividend, right: divisor };
      const isHuge: Expr = {
        kind: 'order',
        type: boolType,
        span,
        operator: '<',
        left: hidesTopBit(right) ? computedIn(longType, { ...held, operator: '|' }) : dividend,
        right: zero(longType, span),
      };
      const slowly = callArithmetic(context, name, [dividend, divisor], span);
      return choose(isHuge, slowly, computedIn(longType, held));
    }),
  );
  return withOrigin(result, hasUnsignedResult(operation) ? unsigned : plainOrigin);
}

/** The operators whose result stays within 32 unsigned bits. */
const withinUnsigned = new Set<ArithmeticOperator>(['&', '|', '^', '/', '%']);

/** Where one side is a `long` only because it holds a C `unsigned`. */
function withUnsignedConstant(operation: Operation): Expr | undefined {
  const sides = [operation.left, operation.right];
  if (!withinUnsigned.has(operation.operator) || !sides.some(holdsUnsigned)) return undefined;
  const [left, right] = sides.map((value) => {
    if (value.type !== longType) return zeroExtended(numeric(value, intType), 32);
    return holdsUnsigned(value) ? value : undefined;
  });
  return left && right && computedIn(longType, { ...operation, left, right }, unsigned32);
}

/** The operation, where C's types make its result differ from Neat's. */
export function cArithmetic(context: Context, operation: Operation): Expr | undefined {
  const { operator, left, right } = operation;
  if (left.type.kind !== 'integer' || right.type.kind !== 'integer') return undefined;
  const folded = foldedWide(operation);
  if (folded) return folded;
  if (operator === '<<' && isWideConstant(left)) return computedIn(longType, operation);
  const divides = operator === '/' || operator === '%';
  if (mayBeHuge(left) && operator === '>>')
    return computedIn(longType, { ...operation, operator: '>>>' }, unsigned);
  if (divides && (mayBeHuge(left) || isHugeConstant(right)))
    return unsignedDivision(context, operation);

  const type = commonOperands(context, left, right, isNumber)?.[0].type;
  if (type?.kind !== 'integer') return withUnsignedConstant(operation);
  const sides = [left, right];
  if (type.bits < 32)
    return operator !== '>>>' && sides.some(isPromotable)
      ? promoted(operation, intType, type)
      : undefined;
  const fullWidth = sides.filter((side) => side.type === type);
  const needsTopBit = fullWidth.some((side) => hidesTopBit(side) || promotedValue(side));
  if (type === intType && needsTopBit && (divides || operator === '>>'))
    return promoted(operation, longType, type);
  if (fullWidth.some(hidesTopBit) && hasUnsignedResult(operation))
    return computedIn(type, operation, unsigned);
  return withUnsignedConstant(operation);
}

/** `strlen(text) + 1` is a `long` only because of C, so it converts as a value from C does. */
export function withOperandsOrigin(result: Expr, left: Expr, right: Expr): Expr {
  const { type } = result;
  if (type.kind !== 'integer' || (left.type !== type && right.type !== type)) return result;
  if ((left.type === type && !originOf(left)) || (right.type === type && !originOf(right)))
    return result;
  return withOrigin(result, plainOrigin);
}

/** What a format string shows for an integer, so that it reads as it would in C. */
export function shownAsInC(context: Context, value: Expr): Expr {
  const { type, span } = value;
  // A byte is shown as a character, since an `unsigned char*` is often text.
  if (type.kind !== 'integer' || type.bits === 8) return value;
  if (mayBeHuge(value)) return callArithmetic(context, 'unsignedText', [value], span);
  return promotedValue(value) ?? (hidesTopBit(value) ? numeric(value, longType) : value);
}
