// Expressions that may have an address: fields, elements and what pointers point to.

import type { ExprOf } from '../../check/typed/tree.ts';
import type * as ir from '../../ir/index.ts';
import { hasEffects } from '../analysis/children.ts';
import { isManaged } from '../analysis/traits.ts';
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
  f: FunctionEmitter,
  whole: Value,
  keepWhole: boolean,
  find: (whole: Value) => Operand,
): Operand {
  if (!isOwned(whole)) return find(whole);
  if (keepWhole) return find(keep(f, whole));
  const part = read(f, find(makeValue(whole.type, whole.parts, 'stable')));
  const result = isManaged(part.type) ? copy(f, part) : makeValue(part.type, part.parts);
  destroy(f, whole);
  return result;
}

export function locateField(f: FunctionEmitter, node: ExprOf<'field'>, keep: boolean): Operand {
  const base = f.locate(node.base, keep);
  if (base.kind === 'place') return fieldOf(base, node.index);
  return partOf(f, base, keep, (whole) => fieldOf(whole, node.index));
}

export function locateObjectField(
  f: FunctionEmitter,
  node: ExprOf<'objectField'>,
  keep: boolean,
): Operand {
  const { field, base } = node;
  const isSelf = base.kind === 'local' && base.local === f.unit.survey.selfOf(base.local.owner);
  const mutable = field.mutable || (isSelf && base.local.owner.isConstructor);
  return partOf(f, f.evaluate(base), keep, (owner) => {
    checkNotNull(f, owner.parts[0], node.span);
    return objectFieldPlace(f.unit, owner.parts[0], field, {
      life: mutable || owner.life === 'volatile' ? 'volatile' : 'stable',
      sources: f.unit.writes.sourcesOf(field, field.type),
      owner,
    });
  });
}

/** For what lies in an array that can be changed, or behind a pointer. */
function overwritable(f: FunctionEmitter, node: { type: Value['type'] }): Lifetime {
  return { life: 'stable', sources: f.unit.writes.sourcesOf(sizeOf(node.type), node.type) };
}

export function locateDereference(f: FunctionEmitter, node: ExprOf<'dereference'>): Operand {
  return placeAt(node.type, f.scalar(node.operand), 0, 'any', overwritable(f, node));
}

export function arrayElement(f: FunctionEmitter, array: Value, index: ir.Value): Operand {
  const type = elementTypeOf(array.type);
  const mutable = array.type.kind === 'array' && array.type.mutable;
  const sources = mutable ? overwritable(f, { type }).sources : undefined;
  const lifetime = { life: 'stable', sources, owner: array } as const;
  return elementAt(f, type, array.parts[1], index, 'element', lifetime);
}

export function locateIndex(f: FunctionEmitter, node: ExprOf<'index'>, keep: boolean): Operand {
  const { type } = node.base;
  if (type.kind === 'vector') return locateLane(f, node, type.length, keep);
  if (type.kind === 'pointer') {
    const first = f.scalar(node.base);
    return elementAt(f, node.type, first, f.scalar(node.index), 'any', overwritable(f, node));
  }
  const array = evaluateBefore(f, node.base, [node.index]);
  bindLength(f, node.length, array);
  const index = guarding(f, array, () => f.scalar(node.index));
  checkIndex(f, index, array.parts[0], node.span);
  return partOf(f, array, keep, (whole) => arrayElement(f, whole, index));
}

function locateLane(
  f: FunctionEmitter,
  node: ExprOf<'index'>,
  length: number,
  keep: boolean,
): Operand {
  let base = f.locate(node.base, keep);
  if (hasEffects(node.index)) {
    if (keep) pinOwner(f, base, f.during([node.index]));
    else base = read(f, base);
  }
  const index = f.scalar(node.index);
  checkIndex(f, index, word(length), node.span);
  if (base.kind === 'value' && !inMemory(base.type)) {
    return valueWith(node.type, [f.extract(base.parts[0], index)], base);
  }
  const place = base.kind === 'value' ? bytesOf(base) : base;
  return elementAt(f, node.type, addressOf(f, place), index, 'any', place);
}
