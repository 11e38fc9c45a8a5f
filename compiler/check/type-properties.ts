// Questions about types that several rules ask.

import { none } from '../source/lists.ts';
import { classOf } from './classes.ts';
import type { ClassDecl } from './typed/declarations.ts';
import { charType, type Type } from './typed/types.ts';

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
  return type.kind === 'object' && !type.nullable && classOf(type.decl).isErrorClass;
}

/** Also true for the class itself. */
export function descendsFrom(decl: ClassDecl, ancestor: ClassDecl): boolean {
  return classOf(decl).lineage().includes(classOf(ancestor));
}
