// Implicit conversions. The strict ones are those of Neat 0.7. The lenient ones add what it
// refuses without need, and are tried second, so that they never change an old program's meaning.

import type { Help } from '../../source/diagnostic.ts';
import { CompileError, fail, type Related } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import type { Context } from '../core/context.ts';
import { functionAsDelegate } from '../core/doors.ts';
import { quotedApart } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { block, hole, integer, retype, withoutLiteral, zero } from '../core/nodes.ts';
import { holdsStackDelegate } from '../typed/captures.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import {
  type ArrayType,
  boolType,
  bottomType,
  charType,
  delegateOf,
  doubleType,
  floatType,
  functionOf,
  intType,
  longType,
  type ObjectType,
  pointerTo,
  type SumType,
  shortType,
  type TupleType,
  type Type,
  ubyteType,
  voidPointerType,
  voidType,
} from '../typed/types.ts';
import { isAddedMember, stopAtAddedMember } from './added-members.ts';
import { convertAsC, convertFromC, differOnlyForC, retypeFunction } from './c-conversions.ts';
import { widenedAsInC } from './c-values.ts';
import { conversionHelp } from './conversion-help.ts';
import { isConvertibleLambda, lambdaErrors } from './lambda-types.ts';
import { isMapLiteral, mapLiteral } from './map-literals.ts';
import { isTemporary } from './places.ts';
import { descendsFrom, unhashablePart } from './properties.ts';
import { asOtherRange } from './ranges.ts';

export function tryConvertStrictly(context: Context, value: Expr, type: Type): Expr | undefined {
  return conversion(context, value, type, false);
}

/** For a place whose type is declared. */
export function tryConvert(context: Context, value: Expr, type: Type): Expr | undefined {
  return (
    conversion(context, value, type, false) ??
    conversion(context, value, type, true) ??
    convertFromC(value, type)
  );
}

/** For a parameter or a field that a C header declares. */
export function tryConvertForC(context: Context, value: Expr, type: Type): Expr | undefined {
  return tryConvert(context, value, type) ?? convertAsC(value, type);
}

export function convert(context: Context, value: Expr, type: Type, reason?: Related): Expr {
  if (value.type === type) return value;
  return tryConvert(context, value, type) ?? failToConvert(value, type, reason);
}

export function failToConvert(value: Expr, type: Type, reason?: Related, advice?: Help): never {
  const errors = lambdaErrors(value.type, type);
  if (errors) throw new CompileError(errors);
  const [wanted, given] = quotedApart(type, value.type);
  const found = value.type === voidType ? 'this gives no value' : `found ${given}`;
  const help = advice ?? conversionHelp(value, type);
  fail(value.span, `expected ${wanted}, but ${found}`, {
    related: reason ? [reason] : [],
    help: help ? [help] : [],
  });
}

function conversion(context: Context, value: Expr, type: Type, lenient: boolean): Expr | undefined {
  const from = value.type;
  if (from === type) return value;
  if (from === bottomType) return block([value], value.span, zero(type, value.span));
  const custom =
    behaviourOf(from)?.convertTo(context, value, type) ??
    behaviourOf(type)?.convertFrom(context, value);
  if (custom) return custom;
  if (type.kind === 'sum') return toSum(context, value, type, lenient);
  switch (from.kind) {
    case 'bool':
    case 'integer':
    case 'float':
      return widens(from, type) || literalFits(value, type, lenient)
        ? numeric(value, type)
        : undefined;
    case 'null':
      return takesNull(type) || (lenient && type.kind === 'function')
        ? replaced(value, type)
        : undefined;
    case 'emptyArray':
      return type.kind === 'array' || (lenient && type.kind === 'map')
        ? replaced(value, type)
        : undefined;
    case 'map': {
      if (type.kind !== 'map' || !isMapLiteral(value) || unhashablePart(type.key)) return undefined;
      if (holdsStackDelegate(type.key) || holdsStackDelegate(type.value)) return undefined;
      const fit = lenient ? tryConvert : tryConvertStrictly;
      return mapLiteral(context, type, value.entries, value.span, fit);
    }
    case 'pointer':
      return type === voidPointerType || differOnlyForC(from, type)
        ? retype(value, type)
        : undefined;
    case 'object':
      if (type === voidPointerType) {
        return isTemporary(value)
          ? undefined
          : { kind: 'bitCast', type, span: value.span, operand: value };
      }
      if (type.kind !== 'object') return undefined;
      // A nullable reference converts to a non-nullable proper ancestor, unchecked.
      return (from.decl === type.decl ? type.nullable : descendsFrom(from.decl, type.decl))
        ? upcast(value, type)
        : undefined;
    case 'array':
      if (value.kind === 'string' && type === pointerTo(charType))
        return { kind: 'string', type, span: value.span, bytes: value.bytes };
      return type.kind === 'array' ? toArray(context, value, from, type, lenient) : undefined;
    case 'struct':
      return lenient ? asOtherRange(value, type) : undefined;
    case 'tuple':
      return type.kind === 'tuple' ? toTuple(context, value, from, type, lenient) : undefined;
    case 'delegate':
      return type.kind === 'delegate' && delegateOf(from.params, from.result, false) === type
        ? retype(value, type)
        : undefined;
    case 'function': {
      if (differOnlyForC(from, type)) return retypeFunction(value, type);
      const fits =
        lenient && type.kind === 'delegate' && functionOf(type.params, type.result) === from;
      const delegate = fits ? functionAsDelegate(context, value, from) : undefined;
      return delegate && retype(delegate, type);
    }
    case 'lambda':
      return type.kind === 'delegate' && isConvertibleLambda(from)
        ? from.toDelegate(value, type)
        : undefined;
    case 'sum':
      return fromSum(context, value, from, type, lenient);
    default:
      return undefined;
  }
}

function widens(from: Type, to: Type): boolean {
  if (to === intType)
    return from === boolType || from === charType || from === ubyteType || from === shortType;
  if (to === longType) return from === boolType || from === shortType || from === intType;
  return (
    (to === floatType && from === intType) ||
    (to === doubleType && (from === intType || from === floatType))
  );
}

function literalFits(value: Expr, to: Type, lenient: boolean): boolean {
  if (value.kind === 'float') return value.literal && to === floatType;
  if (value.kind !== 'integer' || !(value.literal || (lenient && value.value < 0n))) return false;
  const number = value.value;
  // `-2147483648` is the negation of a `long`.
  if (value.type === longType)
    return lenient && to === intType && number === -(2n ** 31n) && !value.literal;
  if (value.type !== intType) return false;
  if (to === shortType) return number >= -32768n && number <= 32767n;
  if (to === charType) return number >= -128n && number <= 127n;
  return to === ubyteType && number >= 0n && number <= 255n;
}

/** Converts a number by value. */
export function numeric(operand: Expr, type: Type): Expr {
  const { span } = operand;
  if (operand.type === type) return operand;
  const asInC = operand.type.kind === 'integer' && widenedAsInC(operand, operand.type, type);
  if (asInC) return asInC;
  if (operand.kind === 'integer' && type.kind === 'integer') {
    const { value } = operand;
    if (value >= 0n && value <= 127n) return integer(type, value, span);
    return integer(type, (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, value), span);
  }
  const isExact =
    operand.kind === 'float' || (operand.kind === 'integer' && operand.type !== longType);
  if (isExact && type.kind === 'float') {
    const value = Number(operand.value);
    return {
      kind: 'float',
      type,
      span,
      value: type === floatType ? Math.fround(value) : value,
      literal: false,
    };
  }
  return { kind: 'numeric', type, span, operand };
}

function takesNull(type: Type): boolean {
  if (type.kind === 'object') return type.nullable;
  return type.kind === 'pointer' || type.kind === 'array' || type.kind === 'delegate';
}

/** The zero of `type`, after any effects of `value`. */
export function replaced(value: Expr, type: Type): Expr {
  const result = zero(type, value.span);
  return value.kind === 'zero' || value.kind === 'hole'
    ? result
    : block([value], value.span, result);
}

/** Whether the bits of a value are the other type's as they are: only field names differ. */
export function convertsTrivially(from: Type, to: Type): boolean {
  if (from === to) return true;
  if (from.kind === 'tuple' && to.kind === 'tuple' && from.fields.length === to.fields.length) {
    return from.fields.every(({ name, type }, index) => {
      const target = to.fields[index];
      return (
        !!target && (name === '' || name === target.name) && convertsTrivially(type, target.type)
      );
    });
  }
  if (from.kind !== 'sum' || to.kind !== 'sum' || from.members.length !== to.members.length)
    return false;
  return to.members.every((member, index) =>
    convertsTrivially(from.members[index] ?? member, member),
  );
}

function convertAll(
  context: Context,
  values: readonly Expr[],
  type: Type,
  lenient: boolean,
): readonly Expr[] | undefined {
  let results: Expr[] | undefined;
  for (let index = 0; index < values.length; index++) {
    const result = (lenient ? tryConvert : tryConvertStrictly)(context, values[index], type);
    if (!result) return undefined;
    results = extended(results, result);
  }
  return results ?? none;
}

/** An array literal with its elements as they are written, before they get one type. */
export interface ArrayLiteral extends ExprOf<'aggregate'> {
  readonly written: readonly Expr[];
}

function isArrayLiteral(value: Expr): value is ArrayLiteral {
  return 'written' in value;
}

function toArray(
  context: Context,
  value: Expr,
  from: ArrayType,
  type: ArrayType,
  lenient: boolean,
): Expr | undefined {
  if (from.mutable !== type.mutable) return undefined;
  if (convertsTrivially(from.element, type.element)) return retype(value, type);
  if (!isArrayLiteral(value)) return undefined;
  const items = convertAll(context, lenient ? value.written : value.items, type.element, lenient);
  const literal: ArrayLiteral | undefined = items && {
    kind: 'aggregate',
    type,
    span: value.span,
    items,
    written: value.written,
  };
  return literal;
}

function toTuple(
  context: Context,
  value: Expr,
  from: TupleType,
  type: TupleType,
  lenient: boolean,
): Expr | undefined {
  if (from.fields.length !== type.fields.length) return undefined;
  const { span } = value;
  const written = value.kind === 'aggregate' ? value.items : undefined;
  if (written && lenient) return itemsToTuple(context, written, type, span, true);
  const base = hole(from, span);
  let items: Expr[] | undefined;
  // A sum of tuples tries each member, so most attempts fail, and should do so at the first field.
  for (let index = 0; index < from.fields.length; index++) {
    const field: Expr = { kind: 'field', type: from.fields[index].type, span, base, index };
    const item = (lenient ? tryConvert : tryConvertStrictly)(
      context,
      field,
      type.fields[index].type,
    );
    if (!item) return undefined;
    items = extended(items, item);
  }
  if (written) return itemsToTuple(context, written, type, span, false);
  const body: Expr = { kind: 'aggregate', type, span, items: items ?? none };
  return { kind: 'inspect', type, span, operand: value, hole: base, body };
}

function itemsToTuple(
  context: Context,
  written: readonly Expr[],
  type: TupleType,
  span: Span,
  lenient: boolean,
): Expr | undefined {
  let items: Expr[] | undefined;
  for (let index = 0; index < written.length; index++) {
    const wanted = type.fields[index].type;
    // In Neat 0.7 the items of a tuple are no literals any more.
    const item = lenient
      ? tryConvert(context, written[index], wanted)
      : tryConvertStrictly(context, withoutLiteral(written[index]), wanted);
    if (!item) return undefined;
    items = extended(items, item);
  }
  return { kind: 'aggregate', type, span, items: items ?? none };
}

function toSum(context: Context, value: Expr, type: SumType, lenient: boolean): Expr | undefined {
  const from = value.type;
  const { members } = type;
  const exact = members.indexOf(from);
  if (exact >= 0) return { kind: 'wrap', type, span: value.span, operand: value, member: exact };
  const isKept = (member: Type, index: number, all: readonly Type[]): boolean =>
    members.includes(member) || isAddedMember(all, index);
  if (from.kind === 'sum' && from.members.every(isKept)) {
    return fromSum(context, value, from, type, lenient);
  }
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    const converted =
      member === bottomType ? undefined : conversion(context, value, member, lenient);
    if (converted)
      return { kind: 'wrap', type, span: value.span, operand: converted, member: index };
  }
  return from.kind === 'sum' ? fromSum(context, value, from, type, lenient) : undefined;
}

function fromSum(
  context: Context,
  operand: Expr,
  from: SumType,
  type: Type,
  lenient: boolean,
): Expr | undefined {
  const { span } = operand;
  if (
    type === voidPointerType &&
    isTemporary(operand) &&
    from.members.some(({ kind }) => kind === 'object')
  )
    return undefined;
  const holes = from.members.map((member) => hole(member, span));
  const sources = holes.map((member, index) =>
    isAddedMember(from.members, index) && !tryConvert(context, member, type)
      ? stopAtAddedMember(span)
      : member,
  );
  const values = convertAll(context, sources, type, lenient);
  if (!values) return undefined;
  if (operand.kind === 'wrap')
    return conversion(context, withoutLiteral(operand.operand), type, lenient);
  const arms = holes.map((member, index) => ({ hole: member, value: values[index] ?? member }));
  return { kind: 'dispatch', type, span, operand, arms };
}

/** `value` as a reference of an ancestor's type, or of its own with other nullability. */
export function upcast(value: Expr, type: ObjectType): Expr {
  const same = value.type.kind === 'object' && value.type.decl === type.decl;
  if (same || !type.decl.isInterface) return retype(value, type);
  return { kind: 'toInterface', type, span: value.span, operand: value };
}
