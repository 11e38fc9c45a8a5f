// The one type of several branches.

import type { Context } from '../core/context.ts';
import type { Expr } from '../typed/tree.ts';
import { bottomType, sumOf, type Type } from '../typed/types.ts';
import { convert, tryConvertStrictly } from './conversions.ts';
import { isMapLiteral } from './map-literals.ts';

export function mergedType(context: Context, values: readonly Expr[]): Type {
  const entries: Expr[] = [];
  for (const value of values) {
    if (value.type !== bottomType && !absorb(context, entries, value)) entries.push(value);
  }
  const types = entries.map((entry) => entry.type);
  return types.length > 1 ? sumOf(types) : (types[0] ?? bottomType);
}

function absorb(context: Context, entries: Expr[], value: Expr): boolean {
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    if (entry.type === value.type) {
      // An entry must convert wherever its values do, so it stays a literal only if they all are.
      if (isLiteral(entry) && (!isLiteral(value) || isLarger(value, entry))) entries[index] = value;
      return true;
    }
    const forward = tryConvertStrictly(context, value, entry.type) !== undefined;
    const backward = tryConvertStrictly(context, entry, value.type) !== undefined;
    if (forward === backward) continue;
    if (backward) entries[index] = value;
    return true;
  }
  return false;
}

function isLiteral(value: Expr): boolean {
  return value.kind === 'integer' || value.kind === 'float'
    ? value.literal
    : value.kind === 'string' || value.kind === 'aggregate' || isMapLiteral(value);
}

function isLarger(value: Expr, other: Expr): boolean {
  return value.kind === 'integer' && other.kind === 'integer' && value.value > other.value;
}

/** A branch that never ends keeps its type, which tells lowering that nothing joins from it. */
export function toMerged(context: Context, value: Expr, type: Type): Expr {
  return value.type === bottomType ? value : convert(context, value, type);
}
