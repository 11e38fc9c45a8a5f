// Assignment in all its forms, and the operations that bypass the counting.
//
//   node = node.next;    t = node.next; retain t; old = node; node = t; release old

import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { hasEffects } from '../analysis/children.ts';
import { isManaged } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { peek, read, write } from '../emit/memory.ts';
import { makeValue, nothing, owned, type Place, type Value, valueWith } from '../emit/operands.ts';
import { copy, destroy } from '../ownership/copies.ts';
import { guarding, keep, losesOwner, pinOwner, protect, take } from '../ownership/ownership.ts';
import { lowerMapUpdate } from '../values/map-updates.ts';
import { readEntry, storeInMap } from '../values/maps.ts';

function isUnionMember(target: Expr): boolean {
  return target.kind === 'field' && target.base.type.kind === 'union';
}

/** Stores a value that is taken, and then destroys the old one, which may have owned the new. */
function replace(emitter: FunctionEmitter, place: Place, value: Value): void {
  const old = isManaged(place.type) ? read(emitter, place) : undefined;
  write(emitter, place, value);
  if (old) destroy(emitter, owned(old.type, old.parts));
}

/** Evaluates the value, and then finds the target. The value is still to be taken. */
function valueAndPlace(emitter: FunctionEmitter, node: ExprOf<'assign' | 'emplace'>) {
  const { target } = node;
  const evaluated = emitter.evaluate(node.value);
  const value =
    evaluated.life === 'owned' ? evaluated : protect(emitter, evaluated, emitter.during([target]));
  return { value, place: guarding(emitter, value, () => emitter.place(target)) };
}

export function lowerAssign(emitter: FunctionEmitter, node: ExprOf<'assign'>): Value {
  if (lowerMapUpdate(emitter, node)) return nothing;
  const { target } = node;
  emitter.enclosed(() => {
    if (target.kind === 'mapIndex') {
      const value = protect(
        emitter,
        emitter.evaluate(node.value),
        emitter.during([target.key, target.map]),
      );
      const key = protect(emitter, emitter.evaluate(target.key), emitter.during([target.map]));
      storeInMap(emitter, emitter.place(target.map), key, value);
      return;
    }
    const { value, place } = valueAndPlace(emitter, node);
    if (isUnionMember(target)) write(emitter, place, value);
    else replace(emitter, place, take(emitter, value));
  });
  return nothing;
}

export function lowerEmplace(emitter: FunctionEmitter, node: ExprOf<'emplace'>): Value {
  emitter.enclosed(() => {
    const { value, place } = valueAndPlace(emitter, node);
    write(emitter, place, node.copy ? take(emitter, value) : value);
  });
  return nothing;
}

/** A function that gives the place of `target` once `later` has run. */
function placeAfter(
  emitter: FunctionEmitter,
  target: Expr,
  place: Place,
  later: Expr,
): () => Place {
  const region = emitter.during([later]);
  // In `nodes[0].size += grow()`, the store belongs in the block that `nodes` has by then.
  if (losesOwner(place, region) && !hasEffects(target)) return () => emitter.place(target);
  pinOwner(emitter, place, region);
  return () => place;
}

export function lowerModify(emitter: FunctionEmitter, node: ExprOf<'modify'>): Value {
  if (lowerMapUpdate(emitter, node)) return nothing;
  const { target } = node;
  return emitter.enclosed(() => {
    const container = target.kind === 'mapIndex' ? target.map : target;
    const place = emitter.place(container);
    const finalPlace = placeAfter(emitter, container, place, node.value);
    let old: Value;
    let value: Value;
    if (target.kind === 'mapIndex') {
      pinOwner(emitter, place, emitter.during([target.key]));
      const key = protect(emitter, emitter.evaluate(target.key), emitter.during([node.value]));
      old = keep(emitter, readEntry(emitter, peek(emitter, place), key, target.span));
      emitter.holes.set(node.old, old);
      value = protect(emitter, emitter.evaluate(node.value), () => false);
      storeInMap(emitter, finalPlace(), key, value);
    } else {
      old = read(emitter, place);
      emitter.holes.set(node.old, old);
      value = take(emitter, emitter.evaluate(node.value));
      if (isUnionMember(target)) write(emitter, finalPlace(), value);
      else replace(emitter, guarding(emitter, value, finalPlace), value);
    }
    if (node.yields === 'void') return nothing;
    return makeValue(node.type, (node.yields === 'old' ? old : value).parts);
  });
}

export function lowerLifetime(emitter: FunctionEmitter, node: ExprOf<'lifetime'>): Value {
  if (node.action === 'destroy') {
    emitter.enclosed(() => destroy(emitter, emitter.locate(node.operand, false)));
    return nothing;
  }
  const value = emitter.evaluate(node.operand);
  switch (node.action) {
    case 'borrow':
      return makeValue(node.type, value.parts, 'stable');
    case 'take':
      return owned(node.type, value.parts);
    case 'leak':
      return valueWith(node.type, copy(emitter, value).parts, value);
    case 'copy':
      return take(emitter, value);
  }
}
