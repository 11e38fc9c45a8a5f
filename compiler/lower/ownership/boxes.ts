// A box is a counted block with one value in it, for what may be in use after its scope has ended.
//
// A variable that is *kept* (analysis/outliving.ts) lives in one. So does a struct whose method makes
// a heap closure that uses `this`, since the closure shares the struct and may outlive it:
//
//   mut Counter c; return c.ticker;     box = new { c };  ticker(&box.c, home: box);  release box
//
// The *home* of a place is a box that keeps it alive: its own, or one with a reference to the object
// or array that it lies in. A struct that is being made or destroyed has none.

import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { LambdaType, Type } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import { objectHeader } from '../emit/class-layout.ts';
import type { Emitter } from '../emit/emitter.ts';
import { perProgram } from '../emit/lowering.ts';
import { write } from '../emit/memory.ts';
import { owned, type Place, placeAt, type Value } from '../emit/operands.ts';
import { sizeOf } from '../emit/shapes.ts';
import { declareKind, type ObjectKind } from './allocation.ts';
import { copyInto, copyParts, countParts, destroy, destroyParts } from './copies.ts';
import { allocateObject } from './new-objects.ts';
import { isOwned } from './ownership.ts';
import { trackObject } from './tracing.ts';

/** A reference to a box is counted as one to a closure is. */
export const boxType: LambdaType = { kind: 'lambda', heap: true, owner: undefined, instances: [] };

/**
 * How much of a value a hidden holder owns:
 * - `value`: all of it, with its hooks.
 * - `fields`: its fields, without the struct's own hooks.
 * - `counts`: only the counts in it, so that no hook runs.
 */
export type Extent = 'value' | 'fields' | 'counts';

/** Fills memory that holds nothing yet. An owned value moves there, and needs the extent `value`. */
export function holdAt(emitter: Emitter, place: Place, value: Value, extent: Extent): void {
  if (extent === 'fields') {
    copyParts(emitter, place, value);
  } else if (extent === 'value' && !isOwned(value)) {
    copyInto(emitter, place, value);
  } else {
    if (extent === 'counts') countParts(emitter, 'retain', value);
    write(emitter, place, value);
  }
}

export function endAt(emitter: Emitter, place: Place, extent: Extent): void {
  if (extent === 'value') destroy(emitter, place);
  else if (extent === 'fields') destroyParts(emitter, place);
  else countParts(emitter, 'release', place);
}

const kinds = perProgram(() => new Map<Type, Partial<Record<Extent, ObjectKind>>>());

function kindOf({ lowering }: Emitter, type: Type, extent: Extent): ObjectKind {
  const known = kinds(lowering).get(type) ?? {};
  kinds(lowering).set(type, known);
  known[extent] ??= declareKind(lowering, {
    label: `captured ${qualifiedTypeName(type)}`,
    size: objectHeader + sizeOf(type),
    contents: [type],
    destroyContents: (inner, block) => endAt(inner, contentOf(type, block), extent),
  });
  return known[extent];
}

export function contentOf(type: Type, box: ir.Value): Place {
  return placeAt(type, box, objectHeader);
}

/** An owned reference to a new box that holds `value`. */
export function newBox(emitter: Emitter, value: Value, extent: Extent = 'value'): Value {
  const kind = kindOf(emitter, value.type, extent);
  const block = allocateObject(emitter, kind);
  trackObject(emitter, block, kind, undefined, (_, box) => [
    { path: '', place: contentOf(value.type, box) },
  ]);
  holdAt(emitter, contentOf(value.type, block), value, extent);
  return owned(boxType, [block]);
}

/** A destructor without a copy constructor frees what the struct has only one of. */
export function extentOfHiddenCopy(value: Value): Extent {
  const { type } = value;
  const isUnique = type.kind === 'struct' && type.destructor && !type.copyConstructor;
  return isUnique && !isOwned(value) ? 'fields' : 'value';
}
