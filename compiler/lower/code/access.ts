// Expressions that may have an address: fields, elements and what pointers point to.

import type { ExprOf } from '../../check/typed/tree.ts';
import type * as ir from '../../ir/index.ts';
import { hasEffects } from '../analysis/behaviours.ts';
import { anyCode } from '../analysis/locations.ts';
import { isManaged, isNoisy } from '../analysis/traits.ts';
import { checkIndex, checkNotNull } from '../emit/checks.ts';
import { objectFieldPlace } from '../emit/class-layout.ts';
import { word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, elementAt, fieldOf, read } from '../emit/memory.ts';
import {
  bytesOf,
  type Lifetime,
  makeValue,
  type Operand,
  placeAt,
  type Value,
  valueWith,
} from '../emit/operands.ts';
import { inMemory, sizeOf } from '../emit/shapes.ts';
import { copy, destroy } from '../ownership/copies.ts';
import { evaluateBefore, guarding, isOwned, keep, pinOwner } from '../ownership/ownership.ts';
import { bindLength, elementTypeOf } from '../values/arrays.ts';

/**
 * The part of `whole` that `find` gives. A temporary is either kept for the enclosing operation,
 * or destroyed as soon as the part is copied out of it.
 */
function partOf(
  emitter: FunctionEmitter,
  whole: Value,
  keepWhole: boolean,
  find: (whole: Value) => Operand,
): Operand {
  if (!isOwned(whole)) return find(whole);
  if (keepWhole) return find(keep(emitter, whole));
  const part = read(emitter, find(makeValue(whole.type, whole.parts, 'stable')));
  const result = isManaged(part.type) ? copy(emitter, part) : makeValue(part.type, part.parts);
  destroy(emitter, whole);
  return result;
}

export function locateField(
  emitter: FunctionEmitter,
  node: ExprOf<'field'>,
  keep: boolean,
): Operand {
  const base = emitter.locate(node.base, keep);
  if (base.kind === 'place') return fieldOf(base, node.index);
  return partOf(emitter, base, keep, (whole) => fieldOf(whole, node.index));
}

export function locateObjectField(
  emitter: FunctionEmitter,
  node: ExprOf<'objectField'>,
  keep: boolean,
): Operand {
  const { field, base } = node;
  const isSelf =
    base.kind === 'local' && base.local === emitter.lowering.survey.selfOf(base.local.owner);
  const mutable = field.mutable || (isSelf && base.local.owner.isConstructor);
  return partOf(emitter, emitter.evaluateBase(base), keep, (owner) => {
    checkNotNull(emitter, owner.parts[0], node.span);
    return objectFieldPlace(emitter.lowering, owner.parts[0], field, {
      life: mutable || owner.life === 'volatile' ? 'volatile' : 'stable',
      sources: emitter.lowering.writes.sourcesOf(field, field.type),
      owner,
    });
  });
}

/** For what lies in an array that can be changed, or behind a pointer. */
function overwritable(emitter: FunctionEmitter, node: { type: Value['type'] }): Lifetime {
  return {
    life: 'stable',
    sources: emitter.lowering.writes.sourcesOf(sizeOf(node.type), node.type),
  };
}

export function locateDereference(emitter: FunctionEmitter, node: ExprOf<'dereference'>): Operand {
  return placeAt(node.type, emitter.scalar(node.operand), 0, 'any', overwritable(emitter, node));
}

/** An immutable array may be a view of a mutable one, so its elements can be overwritten too. */
function sourcesOfElement(emitter: FunctionEmitter, array: Value): Lifetime['sources'] {
  const type = elementTypeOf(array.type);
  const isMutable = array.type.kind === 'array' && array.type.mutable;
  if (isMutable || !isNoisy(type)) return overwritable(emitter, { type }).sources;
  // The language borrows such an element without a copy, so it can only be shielded.
  const { survey, literalCounts } = emitter.lowering;
  return survey.facts.freezesNoisyElements && !literalCounts ? [anyCode] : undefined;
}

export function arrayElement(emitter: FunctionEmitter, array: Value, index: ir.Value): Operand {
  const type = elementTypeOf(array.type);
  const sources = sourcesOfElement(emitter, array);
  const lifetime = { life: 'stable', sources, owner: array } as const;
  return elementAt(emitter, type, array.parts[1], index, 'element', lifetime);
}

export function locateIndex(
  emitter: FunctionEmitter,
  node: ExprOf<'index'>,
  keep: boolean,
): Operand {
  const { type } = node.base;
  if (type.kind === 'vector') return locateLane(emitter, node, type.length, keep);
  if (type.kind === 'pointer') {
    const first = emitter.scalar(node.base);
    return elementAt(
      emitter,
      node.type,
      first,
      emitter.scalar(node.index),
      'any',
      overwritable(emitter, node),
    );
  }
  const array = evaluateBefore(emitter, node.base, [node.index]);
  bindLength(emitter, node.length, array);
  const index = guarding(emitter, array, () => emitter.scalar(node.index));
  checkIndex(emitter, index, array.parts[0], node.span);
  return partOf(emitter, array, keep, (whole) => arrayElement(emitter, whole, index));
}

function locateLane(
  emitter: FunctionEmitter,
  node: ExprOf<'index'>,
  length: number,
  keep: boolean,
): Operand {
  let base = emitter.locate(node.base, keep);
  if (hasEffects(node.index)) {
    if (keep) pinOwner(emitter, base, emitter.during([node.index]));
    else base = read(emitter, base);
  }
  const index = emitter.scalar(node.index);
  checkIndex(emitter, index, word(length), node.span);
  if (base.kind === 'value' && !inMemory(base.type)) {
    return valueWith(node.type, [emitter.extract(base.parts[0], index)], base);
  }
  const place = base.kind === 'value' ? bytesOf(base) : base;
  return elementAt(emitter, node.type, addressOf(emitter, place), index, 'any', place);
}
