// What an expression lowers to: a value, or a place that holds one.

import type { BitField } from '../../check/typed/declarations.ts';
import { type Type, voidType } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import { none } from '../../source/lists.ts';
import type { Source } from '../analysis/locations.ts';

/**
 * - `owned`: whoever uses it must move or destroy it.
 * - `stable` and `volatile`: someone else holds it; a variable borrows the first, copies the other.
 * - `constant`: it holds no count, like a string literal.
 * - `adoptable`: cast from a pointer; stable, but a declaration takes it as if owned.
 */
export type Life = 'owned' | 'stable' | 'volatile' | 'constant' | 'adoptable';

export interface Lifetime {
  readonly life: Life;
  /** Overwriting one of these may end the value. */
  readonly sources?: readonly Source[] | undefined;
  /** The array or object in whose block it lies. */
  readonly owner?: Value | undefined;
}

export interface Value extends Lifetime {
  readonly kind: 'value';
  readonly type: Type;
  /** For a type in memory, the address of bytes that stay as they are while the value is used. */
  readonly parts: readonly ir.Value[];
}

export interface Place extends Lifetime {
  readonly kind: 'place';
  readonly type: Type;
  readonly address: ir.Value;
  readonly offset: number;
  /** An alias class; `element` is divided further by the type of each scalar. */
  readonly alias: string;
  readonly bits?: BitField | undefined;
  /** Nothing changes it, so a value in memory can be used where it lies. */
  readonly frozen?: boolean | undefined;
}

export type Operand = Value | Place;

export const stable: Lifetime = { life: 'stable' };

export function valueWith(type: Type, parts: readonly ir.Value[], lifetime: Lifetime): Value {
  const { life, sources, owner } = lifetime;
  return { kind: 'value', type, parts, life, sources, owner };
}

export function makeValue(type: Type, parts: readonly ir.Value[], life: Life = 'constant'): Value {
  return { kind: 'value', type, parts, life, sources: undefined, owner: undefined };
}

export function owned(type: Type, parts: readonly ir.Value[]): Value {
  return makeValue(type, parts, 'owned');
}

/** The parts of one value after another, following `first`. */
export function partsOf(values: readonly Value[], first: readonly ir.Value[] = none): ir.Value[] {
  const all = first.slice();
  for (let at = 0; at < values.length; at++) {
    const { parts } = values[at];
    for (let index = 0; index < parts.length; index++) all.push(parts[index]);
  }
  return all;
}

export const nothing: Value = makeValue(voidType, []);

export function placeAt(
  type: Type,
  address: ir.Value,
  offset = 0,
  alias = 'any',
  { life, sources, owner }: Lifetime = stable,
): Place {
  return {
    kind: 'place',
    type,
    address,
    offset,
    alias,
    life,
    sources,
    owner,
    bits: undefined,
    frozen: false,
  };
}

/** The bytes of a value that is in memory. */
export function bytesOf(value: Value): Place {
  return { ...placeAt(value.type, value.parts[0], 0, 'any', value), frozen: true };
}
