// The parts of a value that its counts depend on: the tags, and the pointers to counted blocks. A
// debug build passes only these to the routine that retains or releases the value.
//
//   (int | string) has the parts {tag, length, ptr, base}, and counts by {tag, base}

import { layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isManaged, isReference, memoized } from '../analysis/traits.ts';
import type { Emitter } from '../emit/emitter.ts';
import { loadLeaf } from '../emit/memory.ts';
import { type Operand, owned, type Value } from '../emit/operands.ts';
import { flatLeaves, leafSize, partTypes } from '../emit/shapes.ts';

/** Of an array's three words, it is the last that points at the block. */
const baseOffset = 16;

function countedOffsets(type: Type, start: number): number[] {
  if (!isManaged(type)) return [];
  if (isReference(type)) return [type.kind === 'array' ? start + baseOffset : start];
  if (type.kind === 'sum') {
    const payload = start + layoutOf(type).align;
    return [start, ...type.members.flatMap((member) => countedOffsets(member, payload))];
  }
  if (type.kind !== 'struct' && type.kind !== 'tuple') return [];
  const { offsets } = recordLayoutOf(type);
  return type.fields.flatMap((field, index) => countedOffsets(field.type, start + offsets[index]));
}

/** For a type that is not in memory. */
export const countedIndexes: (type: Type) => readonly number[] = memoized((type) => {
  const offsets = countedOffsets(type, 0);
  return flatLeaves(type).flatMap((leaf, index) =>
    offsets.some((at) => at >= leaf.offset && at < leaf.offset + leafSize(leaf)) ? [index] : [],
  );
});

export function countedParts(emitter: Emitter, operand: Operand): ir.Value[] {
  const { type } = operand;
  return countedIndexes(type).map((index) =>
    operand.kind === 'value'
      ? operand.parts[index]
      : loadLeaf(emitter, operand, flatLeaves(type)[index]),
  );
}

/** A value that serves only to be counted: its other parts are zero. */
export function withCountedParts(type: Type, counted: readonly ir.Value[]): Value {
  const parts: ir.Value[] = partTypes(type).map(ir.zero);
  countedIndexes(type).forEach((index, at) => {
    parts[index] = counted[at];
  });
  return owned(type, parts);
}
