// Values that come straight from a C header. Neat lacks most unsigned types, so such a value
// carries what C says of it: `ntohs(port)` is a `short` that widens to 50000, not to -15536.

import { isVariable } from '../core/context.ts';
import { inspect, integer } from '../core/nodes.ts';
import type { ArithmeticOperator, COrigin, Expr } from '../typed/tree.ts';
import { doubleType, type IntegerType, intType, longType, type Type } from '../typed/types.ts';

/** From C, with nothing known beyond its Neat type. */
export const plainOrigin: COrigin = { sign: undefined };

export function withOrigin(value: Expr, cOrigin: COrigin): Expr {
  // A hole is known by its identity, so it cannot be copied.
  if (value.kind !== 'hole') return { ...value, cOrigin };
  return { kind: 'retype', type: value.type, span: value.span, operand: value, cOrigin };
}

/** After a `cast`, a value is just what its type says. */
export function withoutOrigin(operand: Expr): Expr {
  return originOf(operand)
    ? { kind: 'retype', type: operand.type, span: operand.span, operand }
    : operand;
}

/** Present for a header's constant, result, field or macro, and an `auto` variable that holds one. */
export function originOf(value: Expr): COrigin | undefined {
  if (value.cOrigin) return value.cOrigin;
  switch (value.kind) {
    case 'local':
      return isVariable(value.local) ? value.local.cOrigin : undefined;
    case 'field': {
      const record = value.base.type;
      if ((record.kind !== 'struct' && record.kind !== 'union') || !record.cLayout)
        return undefined;
      return { sign: record.fields[value.index].cSign };
    }
    case 'index':
      return value.base.type.kind === 'array' ? undefined : originOf(value.base);
    case 'dereference':
      return originOf(value.operand);
    case 'addressOf':
      return value.operand.cOrigin;
    case 'if': {
      // `INFINITE if patient else 0` is a `long` only for the sake of the constant.
      const { consequent, alternative = consequent } = value;
      const own = [consequent, alternative].filter((branch) => !isWidened(branch));
      return own.length > 0 && own.every(originOf) ? plainOrigin : undefined;
    }
    default:
      return undefined;
  }
}

function isWidened(value: Expr): boolean {
  if (value.type !== longType || value.cOrigin) return false;
  if (value.kind === 'integer') return BigInt.asIntN(32, value.value) === value.value;
  return value.kind === 'numeric' && value.operand.type.kind === 'integer';
}

/** What an immutable variable keeps of the origin of its initial value. */
export function originOfVariable(value: Expr, isInferred: boolean): COrigin | undefined {
  if (isInferred) return originOf(value);
  return value.type.kind === 'pointer' && originOf(value) ? plainOrigin : undefined;
}

/** Converts by Neat's own types, whatever the origin. */
export function plainNumeric(operand: Expr, type: Type): Expr {
  return operand.type === type ? operand : { kind: 'numeric', type, span: operand.span, operand };
}

export function withConstant(left: Expr, operator: ArithmeticOperator, value: bigint): Expr {
  const { type, span } = left;
  return { kind: 'arithmetic', type, span, operator, left, right: integer(type, value, span) };
}

/** The low `bits` of an integer, as an `int` or, if they are 32, as a `long`. */
export function zeroExtended(value: Expr, bits: number): Expr {
  const type = bits < 32 ? intType : longType;
  if (value.kind === 'integer') return integer(type, BigInt.asUintN(bits, value.value), value.span);
  return withConstant(plainNumeric(value, type), '&', 2n ** BigInt(bits) - 1n);
}

/** A byte as an `int` from -128 to 127. */
export function signExtended(byte: Expr): Expr {
  return withConstant(withConstant(plainNumeric(byte, intType), '<<', 24n), '>>', 24n);
}

/** Whether `value` is a constant such as `SIZE_MAX`, which Neat can hold only as a negative one. */
export function isHugeConstant(value: Expr): boolean {
  return (
    value.kind === 'integer' &&
    value.value < 0n &&
    value.cOrigin?.bits === 64 &&
    value.cOrigin.sign === 'unsigned'
  );
}

/** Whether C's type is unsigned, and Neat's is the signed one of the same width. */
export function hidesTopBit(value: Expr): boolean {
  const { kind, type } = value;
  if (type.kind !== 'integer' || !type.signed) return false;
  if (kind === 'integer' && value.value >= 0n) return false;
  const origin = originOf(value);
  return origin?.sign === 'unsigned' && (origin.bits ?? type.bits) === type.bits;
}

/** Whether it is a `long` that holds a C `unsigned`. */
export function holdsUnsigned(value: Expr): boolean {
  const origin = value.type === longType ? originOf(value) : undefined;
  return origin?.sign === 'unsigned' && origin.bits === 32;
}

/** The whole of a result whose Neat type is too narrow for it: 100000 for a `port * 2` of `short`. */
export function promotedValue(value: Expr): Expr | undefined {
  return value.kind === 'numeric' && value.cOrigin?.isPromoted ? value.operand : undefined;
}

/** Each half is exact as a `double`, so only their sum is rounded. */
function unsignedAsDouble(value: Expr): Expr {
  return inspect(value, (whole) => {
    const common = { type: doubleType, span: value.span };
    const high: Expr = {
      kind: 'arithmetic',
      ...common,
      operator: '*',
      left: plainNumeric(withConstant(whole, '>>>', 32n), doubleType),
      right: { kind: 'float', ...common, value: 2 ** 32, literal: false },
    };
    const low = plainNumeric(zeroExtended(whole, 32), doubleType);
    return { kind: 'arithmetic', ...common, operator: '+', left: high, right: low };
  });
}

/** The conversion of an integer to a wider number, if C's differs from Neat's. */
export function widenedAsInC(value: Expr, from: IntegerType, type: Type): Expr | undefined {
  if (type.kind !== 'float' && (type.kind !== 'integer' || type.bits <= from.bits))
    return undefined;
  const origin = originOf(value);
  if (!origin) return undefined;
  const promoted = promotedValue(value);
  if (promoted) return plainNumeric(promoted, type);
  if (value.kind === 'integer' && type.kind === 'float' && isHugeConstant(value)) {
    const exact = Number(BigInt.asUintN(64, value.value));
    const rounded = type.bits === 32 ? Math.fround(exact) : exact;
    return { kind: 'float', type, span: value.span, value: rounded, literal: false };
  }
  if (from.bits === 64 && hidesTopBit(value)) return plainNumeric(unsignedAsDouble(value), type);
  if (origin.sign === 'signed' && from.bits === 8) return plainNumeric(signExtended(value), type);
  const isSignBitSet = value.kind !== 'integer' || value.value < 0n;
  const hasOwnWidth = from.bits < 64 && (origin.bits ?? from.bits) === from.bits;
  if (origin.sign !== 'unsigned' || !from.signed || !isSignBitSet || !hasOwnWidth) return undefined;
  return plainNumeric(zeroExtended(value, from.bits), type);
}
