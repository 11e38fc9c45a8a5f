// The conversions that C makes unasked. They hold for a value that goes straight into C or comes
// straight from it, and only after all of Neat's own have failed.

import { isVariable } from '../core/context.ts';
import { integer, retype, zero } from '../core/nodes.ts';
import { headerCallbacks } from '../typed/c-callbacks.ts';
import type { Expr } from '../typed/tree.ts';
import {
  boolType,
  charType,
  intType,
  type PointerType,
  pointerTo,
  type Type,
  ubyteType,
  voidPointerType,
} from '../typed/types.ts';
import { cBoolType, isNonZero } from './c-bool.ts';
import { originOf, plainNumeric, widenedAsInC } from './c-values.ts';
import { isAddressable } from './places.ts';
import { isNumber } from './properties.ts';

/** Whether two types differ only in what a header adds: `cSigns`, and `_Bool*` for `bool*`. */
export function differOnlyForC(from: Type, to: Type): boolean {
  if (from === to || (from === boolType && to === cBoolType)) return true;
  if (from.kind === 'pointer' && to.kind === 'pointer')
    return differOnlyForC(from.target, to.target);
  if (from.kind !== 'function' || to.kind !== 'function') return false;
  const agree = (a: Type, b: Type) => differOnlyForC(a, b) || differOnlyForC(b, a);
  return (
    from.params.length === to.params.length &&
    from.params.every((param, index) => agree(param, to.params[index])) &&
    agree(from.result, to.result)
  );
}

/** Between two function pointer types that `differOnlyForC`. */
export function retypeFunction(value: Expr, type: Type): Expr {
  const local = value.kind === 'local' && isVariable(value.local) ? value.local : undefined;
  const fn = value.kind === 'functionPointer' ? value.fn : local?.pointsTo;
  if (fn && type.kind === 'function' && type.cSigns) headerCallbacks.add(fn);
  return retype(value, type);
}

/** The address of the first element of a C array, if it has one. */
export function decayed(operand: Expr): Expr | undefined {
  const { type, span } = operand;
  if (type.kind !== 'vector' || !isAddressable(operand)) return undefined;
  const address: Expr = { kind: 'addressOf', type: pointerTo(type), span, operand };
  return {
    kind: 'retype',
    type: pointerTo(type.element),
    span,
    operand: address,
    cOrigin: originOf(operand),
  };
}

/** A struct's last array, of length 0 or 1, has as many elements as were allocated for it. */
export function unboundedIfFlexible(array: Expr): Expr {
  if (array.kind !== 'field' || array.type.kind !== 'vector') return array;
  const record = array.base.type;
  const isRecord = record.kind === 'struct' || record.kind === 'union';
  return (isRecord && record.fields[array.index].isFlexible && decayed(array)) || array;
}

/** A float loses its fraction only on its way into C. */
export function convertFromC(value: Expr, type: Type): Expr | undefined {
  if (value.type.kind === 'float' && type.kind !== 'float') return undefined;
  return originOf(value) && convertAsC(value, type);
}

export function convertAsC(value: Expr, type: Type): Expr | undefined {
  const { type: from, span } = value;
  const isAddress = type.kind === 'pointer' || type.kind === 'function';
  if (isAddress && value.kind === 'integer') {
    return from.kind === 'integer' && value.value === 0n ? zero(type, span) : undefined;
  }
  if (isNumber(from) || from === boolType) return convertNumber(value, type);
  if (from.kind === 'enum') return convertNumber(plainNumeric(value, intType), type);
  const isBitCast =
    (from === voidPointerType && type.kind === 'function') ||
    (from.kind === 'function' && type === voidPointerType);
  if (isBitCast) return { kind: 'bitCast', type, span, operand: value };
  return type.kind === 'pointer' ? convertPointer(value, type) : undefined;
}

function convertNumber(value: Expr, type: Type): Expr | undefined {
  const from = value.type;
  if (type === boolType) return from.kind === 'integer' ? isNonZero(value) : undefined;
  if (!isNumber(type)) return undefined;
  const widened = from.kind === 'integer' && widenedAsInC(value, from, type);
  if (widened) return widened;
  if (value.kind !== 'integer' || type.kind !== 'integer') return plainNumeric(value, type);
  // A constant must have all its bits kept, whether the C type is signed or not.
  const asSigned = BigInt.asIntN(type.bits, value.value);
  const asUnsigned = BigInt.asUintN(type.bits, value.value);
  if (value.value !== asSigned && value.value !== asUnsigned) return undefined;
  return integer(type, type.signed ? asSigned : asUnsigned, value.span);
}

function isByte(type: Type): boolean {
  return type === charType || type === ubyteType || type === cBoolType;
}

function convertPointer(value: Expr, type: PointerType): Expr | undefined {
  const pointer =
    value.kind === 'string' ? { ...value, type: pointerTo(charType) } : (decayed(value) ?? value);
  const from = pointer.type;
  if (from.kind !== 'pointer') return undefined;
  const converts =
    from === voidPointerType ||
    type === voidPointerType ||
    differOnlyForC(from, type) ||
    (isByte(from.target) && isByte(type.target));
  return converts ? retype(pointer, type) : undefined;
}
