// Arrays: literals, properties, indexing, slicing and `~`.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, withDollar } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { type Argument, quoted } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import {
  block,
  hole,
  integer,
  isEmpty,
  lengthOf,
  newLabel,
  newVariable,
  read,
  retype,
  zero,
} from '../core/nodes.ts';
import { requireKnownSize } from '../declarations/c-records.ts';
import type { Expr } from '../typed/tree.ts';
import {
  type ArrayType,
  arrayOf,
  emptyArrayType,
  intType,
  longType,
  pointerTo,
  voidPointerType,
  voidType,
} from '../typed/types.ts';
import { unboundedIfFlexible } from '../types/c-conversions.ts';
import {
  type ArrayLiteral,
  convert,
  failToConvert,
  numeric,
  tryConvert,
  tryConvertStrictly,
} from '../types/conversions.ts';
import { requireCopyable } from '../types/escapes.ts';
import { formatting, wrapping } from '../types/help-edits.ts';
import { mergedType } from '../types/merge.ts';
import { asValue } from '../types/places.ts';
import { hasVisibleCopies, isText } from '../types/properties.ts';
import { mapEntry } from './maps.ts';

export function arrayLiteral(context: Context, written: readonly Expr[], span: Span): Expr {
  if (written.length === 0) return zero(emptyArrayType, span);
  const element = mergedType(context, written);
  requireCopyable(element, span, 'an array');
  const items = written.map((item) => convert(context, item, element));
  const literal: ArrayLiteral = { kind: 'aggregate', type: arrayOf(element), span, items, written };
  return literal;
}

export function newArray(
  context: Context,
  type: ArrayType,
  args: readonly Argument[],
  span: Span,
): Expr {
  if (args.length !== 1) fail(span, `\`new\` of an array takes one argument, the length`);
  requireKnownSize(context, type.element, span);
  return { kind: 'newArray', type, span, length: convert(context, args[0].value, longType) };
}

export function elementAt(base: Expr, type: ArrayType, index: Expr, span: Span): Expr {
  return { kind: 'index', type: type.element, span, base, index, length: undefined };
}

/** A loop over `array` for code that the checker writes. The index is a `long`. */
export function forEachElement(
  context: Context,
  array: Expr,
  type: ArrayType,
  round: (element: Expr, index: Expr) => readonly Expr[],
): Expr {
  const { span } = array;
  const element = newVariable(context, '', type.element, span);
  const index = newVariable(context, '', longType, span);
  const body = block(round(read(element), read(index)), span);
  return { kind: 'forArray', type: voidType, span, array, element, index, body, label: newLabel() };
}

export function arrayMember(
  operand: Expr,
  type: ArrayType,
  name: string,
  span: Span,
): Expr | undefined {
  const { element } = type;
  switch (name) {
    case 'length':
      return countOfKeys(operand) ?? lengthOf(operand, span);
    case 'empty':
      return isEmpty(operand, span);
    case 'ptr':
      return { kind: 'arrayProperty', type: pointerTo(element), span, operand, property: name };
    case 'base':
      return { kind: 'arrayProperty', type: voidPointerType, span, operand, property: name };
    case 'dup':
      return { kind: 'arrayProperty', type: arrayOf(element, true), span, operand, property: name };
    case 'freeze':
      return asValue(retype(operand, arrayOf(element)), span);
    case 'front':
      return elementAt(operand, type, integer(longType, 0, span), span);
    case 'next': {
      const length = hole(longType, span);
      return {
        kind: 'slice',
        type,
        span,
        base: operand,
        from: integer(longType, 1, span),
        to: length,
        length,
      };
    }
    default:
      return undefined;
  }
}

/** `map.keys.length` is how programs count entries, and need not build the array. */
function countOfKeys(array: Expr): Expr | undefined {
  if (array.kind !== 'mapOperation' || array.type.kind !== 'array') return undefined;
  const lists = array.operation === 'keys' || array.operation === 'values';
  return lists && !hasVisibleCopies(array.type.element)
    ? { ...array, type: longType, operation: 'count' }
    : undefined;
}

function checkPosition(context: Context, node: syntax.Expression): Expr {
  const value = checkValue(context, node);
  return value.type.kind === 'integer'
    ? numeric(value, longType)
    : convert(context, value, longType);
}

export function checkIndex(
  context: Context,
  indexed: Expr,
  node: syntax.Expression,
  span: Span,
): Expr {
  const base = unboundedIfFlexible(indexed);
  const { type } = base;
  switch (type.kind) {
    case 'array': {
      const length = hole(longType, span);
      const index = checkPosition(withDollar(context, length), node);
      return { kind: 'index', type: type.element, span, base, index, length };
    }
    case 'pointer':
      return { kind: 'index', type: type.target, span, base, index: checkPosition(context, node) };
    case 'vector': {
      const index = checkPosition(context, node);
      if (index.kind === 'integer' && (index.value < 0n || index.value >= type.length)) {
        fail(node.span, `${quoted(type)} has no component ${index.value}`);
      }
      return { kind: 'index', type: type.element, span, base, index };
    }
    case 'tuple': {
      const index = checkValue(context, node);
      if (index.kind !== 'integer' || index.type !== intType)
        fail(node.span, 'the index of a tuple must be an `int` literal');
      const field = type.fields[Number(index.value)];
      if (!field) fail(node.span, `${quoted(type)} has no field ${index.value}`);
      return { kind: 'field', type: field.type, span, base, index: Number(index.value) };
    }
    case 'map':
      return mapEntry(context, base, type, checkValue(context, node), span);
    default:
      return (
        behaviourOf(type)?.index(context, base, node, span) ??
        fail(span, `${quoted(type)} cannot be indexed`)
      );
  }
}

export function checkSlice(outer: Context, node: syntax.Slice): Expr {
  const { span } = node;
  const base = unboundedIfFlexible(checkValue(outer, node.base));
  const { type } = base;
  if (type.kind !== 'array' && type.kind !== 'pointer')
    fail(span, `${quoted(type)} cannot be sliced`);
  const length = type.kind === 'array' ? hole(longType, span) : undefined;
  const context = length ? withDollar(outer, length) : outer;
  const from = checkPosition(context, node.from);
  const to = checkPosition(context, node.to);
  return {
    kind: 'slice',
    type: type.kind === 'array' ? type : arrayOf(type.target),
    span,
    base,
    from,
    to,
    length,
  };
}

interface Appended {
  readonly value: Expr;
  readonly single: boolean;
}

function asAppended(
  context: Context,
  type: ArrayType,
  right: Expr,
  converter: typeof tryConvert,
): Appended | undefined {
  const element = converter(context, right, type.element);
  if (element) requireCopyable(type.element, right.span, 'an array');
  const value = element ?? converter(context, right, type);
  return value && { value, single: element !== undefined };
}

/** The right side of `~=`. */
export function appendedOperand(context: Context, type: ArrayType, right: Expr): Appended {
  const appended =
    asAppended(context, type, right, tryConvertStrictly) ??
    asAppended(context, type, right, tryConvert);
  if (appended) return appended;
  const value = tryConvert(context, right, arrayOf(type.element, !type.mutable));
  if (value) return { value: retype(value, type), single: false };
  return failToConvert(right, right.type.kind === 'array' || isText(type) ? type : type.element);
}

export function concatenate(context: Context, left: Expr, right: Expr, span: Span): Expr {
  const { type } = left;
  if (type.kind === 'bottom') return block([], span, left);
  if (type.kind !== 'array') {
    const help =
      type === emptyArrayType
        ? '`[]` has no element type; declare the array as in `mut int[] items;`'
        : isText(right.type)
          ? formatting('put both in a format string: `"$a$b"`', span, left.span, right.span)
          : wrapping('make the left side an array: `[a] ~ b`', left.span, '[', ']');
    fail(span, `\`~\` needs an array on its left, but this is ${quoted(type)}`, { help: [help] });
  }
  for (const converter of [tryConvertStrictly, tryConvert]) {
    const appended = asAppended(context, type, right, converter);
    if (appended)
      return { kind: 'concat', type, span, left, right: appended.value, single: appended.single };
    const widened = right.type.kind === 'array' && converter(context, left, right.type);
    if (widened)
      return { kind: 'concat', type: right.type, span, left: widened, right, single: false };
  }
  return failToConvert(right, right.type.kind === 'array' || isText(type) ? type : type.element);
}
