// Making an object, a closure or a box. A debug build calls the runtime, which spares it a routine
// for each class.

import { alignUp } from '../../check/typed/layout.ts';
import type * as ir from '../../ir/index.ts';
import { type Emitter, word } from '../emit/emitter.ts';
import { allocateBlock, type ObjectKind, objectBlock } from './allocation.ts';

/** Zeroed, with its method table and a count of 1. */
export function allocateObject(emitter: Emitter, kind: ObjectKind): ir.Value {
  if (emitter.lowering.options.optimize || kind.align > 8) {
    return allocateBlock(emitter, objectBlock(kind));
  }
  const object = emitter.runtime(
    'neat_new_object',
    [word(alignUp(kind.size, 8)), kind.table],
    'ptr',
  );
  kind.initialize(emitter, object);
  emitter.neverNull.add(object);
  return object;
}
