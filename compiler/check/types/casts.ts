// `cast(T) value`, and the truth of a condition.

import { fail, type Help } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { quoted, quotedApart } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { equals, inspect, not, retype, zero } from '../core/nodes.ts';
import { warn } from '../core/warnings.ts';
import { layoutOf } from '../typed/layout.ts';
import type { Expr } from '../typed/tree.ts';
import { boolType, intType, longType, objectOf, type Type } from '../typed/types.ts';
import { isNonZero } from './c-bool.ts';
import { originOf, withoutOrigin } from './c-values.ts';
import { ifLetHelp } from './condition-help.ts';
import { numeric, replaced, tryConvert, tryConvertStrictly } from './conversions.ts';
import { bitsOf, fromBits, plainTypeOf } from './counted-bits.ts';
import { wrapping } from './help-edits.ts';
import { asValue } from './places.ts';
import { descendsFrom, hasVisibleCopies, isNumber, partsOf } from './properties.ts';

export function cast(context: Context, value: Expr, type: Type, span: Span): Expr {
  const from = value.type;
  // A cast of an array never converts its elements, not even those of a literal.
  const implicit =
    from.kind === 'array' && type.kind !== 'sum' ? undefined : tryConvert(context, value, type);
  const result =
    implicit ?? explicitly(value, type, span) ?? fieldByField(context, value, type, span);
  if (result) return withoutOrigin(asValue(result, span));
  const help =
    from.kind === 'sum'
      ? ['take a member out of a sum type with `.case(...)`']
      : from.kind === 'array' && type.kind === 'pointer'
        ? [wrapping('the address of the first element is `.ptr`', value.span, '', '.ptr')]
        : [];
  fail(span, `cannot cast ${quotedApart(from, type).join(' to ')}`, { help });
}

/** Neat 0.7 reinterprets the bits, which is sound between records that have the same fields. */
function fieldByField(context: Context, operand: Expr, type: Type, span: Span): Expr | undefined {
  const isPlainRecord = (side: Type) =>
    (side.kind === 'tuple' || (side.kind === 'struct' && !side.cLayout)) && !hasVisibleCopies(side);
  if (!isPlainRecord(operand.type) || !isPlainRecord(type)) return undefined;
  const [given, wanted] = [partsOf(operand.type), partsOf(type)];
  if (given.length !== wanted.length || given.some((part, index) => part !== wanted[index]))
    return undefined;
  warn(
    context,
    'unrelated-cast',
    span,
    `this casts ${quotedApart(operand.type, type).join(' to the unrelated ')}`,
    {
      help: ['the fields are taken by position; make the new value from them instead'],
    },
  );
  return inspect(operand, (base) => {
    const items = given.map(
      (part, index): Expr => ({ kind: 'field', type: part, span, base, index }),
    );
    return { kind: 'aggregate', type, span, items };
  });
}

function explicitly(operand: Expr, type: Type, span: Span): Expr | undefined {
  const from = operand.type;
  if (from.kind === 'null') return replaced(operand, type);
  if (behaviourOf(from) || behaviourOf(type) || from.kind === 'macro' || type.kind === 'macro') {
    const bits = reinterpret(bitsOf(operand), plainTypeOf(type));
    return bits && fromBits(bits, type, operand);
  }
  if (from.kind === 'array') {
    if (type.kind !== 'array') return undefined;
    const sameElements = from.element === type.element;
    if (!sameElements && layoutOf(type.element).size === 0) return undefined;
    return sameElements ? retype(operand, type) : { kind: 'arrayCast', type, span, operand };
  }
  if (type === boolType) {
    if (isNumber(from) || from.kind === 'enum') return not(equals(operand, zero(from, span), span));
    return isAddress(from) ? { kind: 'truth', type, span, operand } : undefined;
  }
  if (isCountable(from) && isCountable(type)) {
    const viaInt =
      (from.kind === 'enum' || type.kind === 'enum') && from !== intType && type !== intType;
    return numeric(viaInt ? numeric(operand, intType) : operand, type);
  }
  if (from.kind === 'vector' && type.kind === 'vector' && from.length === type.length) {
    return isNumber(from.element) && isNumber(type.element) ? numeric(operand, type) : undefined;
  }
  return castAddress(operand, type, span);
}

function castAddress(operand: Expr, type: Type, span: Span): Expr | undefined {
  const from = operand.type;
  const bits = (value: Expr, to: Type): Expr => ({
    kind: 'bitCast',
    type: to,
    span,
    operand: value,
  });
  if (
    from.kind === type.kind &&
    (from.kind === 'pointer' || from.kind === 'object' || from.kind === 'function')
  ) {
    return retype(operand, type);
  }
  if (from.kind === 'integer' && isAddress(type)) return bits(numeric(operand, longType), type);
  if (isAddress(from) && type.kind === 'integer') return numeric(bits(operand, longType), type);
  if (!isAddress(from) || !isAddress(type)) return undefined;
  return from.kind === 'pointer' || type.kind === 'pointer' ? bits(operand, type) : undefined;
}

/** Between a macro's type and another with the same layout. */
function reinterpret(operand: Expr, type: Type): Expr | undefined {
  const plain = (side: Type): Type => (side.kind === 'macro' ? side.representation : side);
  const source = retype(operand, plain(operand.type));
  const result =
    source.type === plain(type) ? source : explicitly(source, plain(type), operand.span);
  return result && retype(result, type);
}

function isCountable(type: Type): boolean {
  return isNumber(type) || type === boolType || type.kind === 'enum';
}

function isAddress({ kind }: Type): boolean {
  return (
    kind === 'pointer' ||
    kind === 'object' ||
    kind === 'function' ||
    kind === 'map' ||
    kind === 'lambda'
  );
}

const testableKinds = new Set<Type['kind']>(['pointer', 'object', 'array', 'function', 'delegate']);

export function truthOf(context: Context, operand: Expr): Expr {
  const { type, span } = operand;
  if (type === boolType) return operand;
  if (type === intType || type === longType || testableKinds.has(type.kind)) {
    return { kind: 'truth', type: boolType, span, operand };
  }
  const result =
    behaviourOf(type)?.truth(context, operand) ?? tryConvertStrictly(context, operand, boolType);
  if (result) return result;
  if (type.kind === 'integer' && originOf(operand)) return isNonZero(operand);
  const help = isCountable(type)
    ? [nonZeroHelp(operand)]
    : type.kind === 'sum'
      ? [
          'compare it with `==`, or take it apart with `.case(...)` or `?`',
          ifLetHelp(type.members, span),
        ]
      : [];
  fail(span, `${quoted(type)} cannot be used as a condition`, { help });
}

function nonZeroHelp({ type, span }: Expr): Help {
  const isUnderNot = span.file.text[span.start - 1] === '!';
  const before = (isUnderNot ? '(' : '') + (type.kind === 'enum' ? 'cast(int) ' : '');
  return wrapping('compare it, as in `value != 0`', span, before, isUnderNot ? ' != 0)' : ' != 0');
}

export function checkInstanceOf(operand: Expr, target: Type, span: Span): Expr {
  const { type } = operand;
  if (type.kind !== 'object') {
    fail(operand.span, `\`instanceOf\` needs an object, but this is ${quoted(type)}`, {
      help: type.kind === 'sum' ? ['take a sum type apart with `.case`'] : [],
    });
  }
  if (target.kind !== 'object')
    fail(span, `\`instanceOf\` needs a class or interface, not ${quoted(target)}`);
  const [from, to] = [type.decl, target.decl];
  if (!from.isInterface && !to.isInterface && !descendsFrom(from, to) && !descendsFrom(to, from)) {
    fail(span, `a ${quotedApart(objectOf(from), objectOf(to)).join(' is never a ')}`);
  }
  return { kind: 'instanceOf', type: objectOf(to, true), span, operand, target: to };
}
