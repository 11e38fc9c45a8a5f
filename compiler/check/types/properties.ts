// Questions about types that several rules ask.

import { fail } from '../../source/diagnostic.ts';
import { none } from '../../source/lists.ts';
import { quoted } from '../core/entities.ts';
import type { ClassDecl } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { charType, type Type } from '../typed/types.ts';
import { wrapping } from './help-edits.ts';

/** The types that a value of `type` holds directly, by value. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'tuple':
    case 'struct':
      return type.fields.map((field) => field.type);
    case 'sum':
      return type.members;
    case 'vector':
      return [type.element];
    default:
      return none;
  }
}

/** The first type within `type`, at any depth, that `wanted` accepts. */
export function findWithin(
  type: Type,
  wanted: (part: Type) => boolean,
  throughArrays: boolean,
  visited?: Set<Type>,
): Type | undefined {
  if (wanted(type)) return type;
  const parts = throughArrays && type.kind === 'array' ? [type.element] : partsOf(type);
  if (parts.length === 0 || visited?.has(type)) return undefined;
  const seen = (visited ?? new Set<Type>()).add(type);
  for (const part of parts) {
    const found = findWithin(part, wanted, throughArrays, seen);
    if (found) return found;
  }
  return undefined;
}

/** Whether a variable of this type may be declared without a value. */
export function hasZeroValue(type: Type): boolean {
  return findWithin(type, lacksZero, false) === undefined;
}

function lacksZero(type: Type): boolean {
  if (type.kind === 'object') return !type.nullable;
  if (type.kind === 'macro') return !type.zeroInitializable;
  return type.kind === 'sum' || type.kind === 'enum' || type.kind === 'symbol';
}

export function isNumber(type: Type): boolean {
  return type.kind === 'integer' || type.kind === 'float';
}

export function isText(type: Type): boolean {
  return type.kind === 'array' && type.element === charType;
}

/** Whether copying or destroying a value runs a copy constructor or a destructor. */
export function hasVisibleCopies(type: Type): boolean {
  const isVisible = (part: Type): boolean =>
    part.kind === 'struct' && (part.copyConstructor ?? part.destructor) !== undefined;
  return findWithin(type, isVisible, false) !== undefined;
}

export function isErrorClass(type: Type): boolean {
  return type.kind === 'object' && !type.nullable && type.decl.isErrorClass;
}

/** Also true for the class itself. */
export function descendsFrom(decl: ClassDecl, ancestor: ClassDecl): boolean {
  return decl.lineage().includes(ancestor);
}

/** An error must not be dropped unseen. */
export function discard(value: Expr): Expr {
  const { type } = value;
  const error = type.kind === 'sum' ? type.members.find(isErrorClass) : isErrorClass(type) && type;
  if (!error) return value;
  fail(value.span, `this may give ${quoted(error)}, which must not be ignored`, {
    help: [
      wrapping(
        'pass it on with `?`, handle it with `.case`, or keep it in a variable',
        value.span,
        '',
        '?',
      ),
    ],
  });
}

/** The part of `type` that keeps it from being compared, if any. */
export function incomparablePart(type: Type): Type | undefined {
  if (isNumber(type)) return undefined;
  const seen = new Set([type]);
  for (const part of seen) {
    if (isIncomparable(part)) return part;
    if (part.kind === 'map') seen.add(part.key).add(part.value);
    else if (part.kind === 'array') seen.add(part.element);
    else for (const inner of partsOf(part)) seen.add(inner);
  }
  return undefined;
}

/** The part of `type` that keeps it from being a key. A map could change while it is one. */
export function unhashablePart(type: Type): Type | undefined {
  return findWithin(type, (part) => part.kind === 'map' || isIncomparable(part), true);
}

function isIncomparable({ kind }: Type): boolean {
  return kind === 'union' || kind === 'lambda';
}
