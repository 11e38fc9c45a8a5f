// `==` and `is`.

import { fail } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { spanText } from '../../source/file.ts';
import { callEntity } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { memberOf } from '../core/doors.ts';
import { quoted, quotedApart } from '../core/entities.ts';
import {
  block,
  boolLiteral,
  equals,
  isEmpty,
  lengthOf,
  not,
  returning,
  retype,
  when,
} from '../core/nodes.ts';
import { warn } from '../core/warnings.ts';
import { synthesize } from '../declarations/functions.ts';
import type { Expr } from '../typed/tree.ts';
import {
  type ArrayType,
  boolType,
  bottomType,
  functionOf,
  intType,
  objectOf,
  type Type,
} from '../typed/types.ts';
import { truthOf } from '../types/casts.ts';
import { numeric, tryConvert } from '../types/conversions.ts';
import { plainTypeOf } from '../types/counted-bits.ts';
import { prefixing } from '../types/help-edits.ts';
import { incomparablePart } from '../types/properties.ts';
import { elementAt, forEachElement } from './arrays.ts';
import { cComparands } from './c-comparisons.ts';
import { commonOperands, failForOperator, floatOperands } from './operands.ts';
import { vectorOperands } from './vectors.ts';

function sameTypeEquals(left: Expr, right: Expr, span: Span): Expr {
  const part = incomparablePart(left.type);
  if (!part) return equals(left, right, span);
  const cause = part === left.type ? '' : `: it contains ${quoted(part)}`;
  fail(span, `${quoted(left.type)} cannot be compared with \`==\`${cause}`);
}

export function checkEquals(context: Context, left: Expr, right: Expr, span: Span): Expr {
  const a = left.type;
  const b = right.type;
  if (a === b) return sameTypeEquals(left, right, span);
  if (a.kind === 'array' && isNothing(right)) return isEmpty(left, span);
  if (b.kind === 'array' && isNothing(left)) return isEmpty(right, span);
  if (a.kind === 'array' && b.kind === 'array')
    return compareArrays(context, left, a, right, b, span);
  const method =
    a.kind === 'struct' && b !== bottomType && memberOf(context, left, 'opEquals', span);
  if (method)
    return truthOf(
      context,
      callEntity(context, method, [{ name: undefined, value: right }], span, span),
    );
  const operands =
    cComparands(left, right, true) ??
    vectorOperands(context, left, right) ??
    commonOperands(context, asComparand(left, b), asComparand(right, a), isInhabited) ??
    leniently(context, left, right) ??
    floatOperands(left, right) ??
    numbersOfEntries(context, left, right, span);
  return operands
    ? sameTypeEquals(operands[0], operands[1], span)
    : failForOperator('==', left, right, span);
}

/** Neat 0.7 compares the entries of any two enums, by their numbers. */
function numbersOfEntries(
  context: Context,
  left: Expr,
  right: Expr,
  span: Span,
): [Expr, Expr] | undefined {
  if (left.type.kind !== 'enum' || right.type.kind !== 'enum') return undefined;
  const names = quotedApart(left.type, right.type).join(' and ');
  warn(context, 'mixed-enums', span, `this compares two different enums, ${names}`, {
    help: [
      prefixing(
        'to compare the numbers of the entries, write `cast(int)` before each',
        [left.span, right.span],
        'cast(int) ',
      ),
    ],
  });
  return [numeric(left, intType), numeric(right, intType)];
}

function isInhabited(type: Type): boolean {
  return type !== bottomType;
}

function isNothing({ kind, type }: Expr): boolean {
  return kind === 'zero' && (type.kind === 'null' || type.kind === 'emptyArray');
}

/** An enum compares with integers, and nullability makes no difference to references. */
function asComparand(value: Expr, other: Type): Expr {
  const { type } = value;
  if (type.kind === 'enum' && other.kind === 'integer') return numeric(value, intType);
  if (type.kind !== 'object' || (other.kind !== 'object' && other.kind !== 'null')) return value;
  return retype(value, objectOf(type.decl, true));
}

function leniently(context: Context, left: Expr, right: Expr): [Expr, Expr] | undefined {
  const toLeft = tryConvert(context, right, left.type);
  if (toLeft) return [left, toLeft];
  const toRight = tryConvert(context, left, right.type);
  return toRight && [toRight, right];
}

function compareArrays(
  context: Context,
  left: Expr,
  a: ArrayType,
  right: Expr,
  b: ArrayType,
  span: Span,
): Expr {
  if (a.element === b.element) return sameTypeEquals(left, retype(right, a), span);
  const name = { text: 'equalArrays', span };
  const fn = synthesize(
    context,
    name,
    functionOf([a, b], boolType),
    (inner, [x = left, y = right]) => {
      const unless = (test: Expr): Expr => when(not(test), returning(boolLiteral(false, span)));
      const loop = forEachElement(inner, x, a, (element, index) => [
        unless(checkEquals(inner, element, elementAt(y, b, index, span), span)),
      ]);
      return block(
        [unless(equals(lengthOf(x), lengthOf(y), span)), loop, returning(boolLiteral(true, span))],
        span,
      );
    },
  );
  return { kind: 'call', type: boolType, span, fn, args: [left, right] };
}

const kindsWithIdentity = new Set<Type['kind']>([
  'integer',
  'float',
  'bool',
  'enum',
  'pointer',
  'object',
  'function',
  'delegate',
  'null',
  'symbol',
  'macro',
]);

function hasIdentity(type: Type): boolean {
  return kindsWithIdentity.has(plainTypeOf(type).kind);
}

export function checkIdentity(context: Context, left: Expr, right: Expr, span: Span): Expr {
  const bothObjects = left.type.kind === 'object' && right.type.kind === 'object';
  const [a, b] = bothObjects
    ? [asComparand(left, right.type), asComparand(right, left.type)]
    : [left, right];
  const isCallable = a.type.kind === 'function' || b.type.kind === 'function';
  const operands =
    commonOperands(context, a, b, hasIdentity) ??
    (isCallable ? leniently(context, a, b) : undefined);
  if (operands) return equals(...operands, span);
  if (left.type.kind === 'object' && right.type.kind === 'null') {
    fail(span, `${quoted(left.type)} is not nullable, so it cannot be compared with \`null\``);
  }
  if (hasIdentity(left.type) || left.type !== right.type) failForOperator('is', left, right, span);
  fail(span, `${quoted(left.type)} has no identity for \`is\` to compare`, {
    help: [
      rewriting(
        'compare by value with `==`',
        { ...left.span, start: left.span.end },
        /(\)*) (!?)is /,
        spanText(span).includes('!is') ? '$1 != ' : '$1 == ',
      ),
    ],
  });
}
