// Assignment in all its forms, and the operations that bypass the counting.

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
function replace(f: FunctionEmitter, place: Place, value: Value): void {
  const old = isManaged(place.type) ? read(f, place) : undefined;
  write(f, place, value);
  if (old) destroy(f, owned(old.type, old.parts));
}

/** Evaluates the value, and then finds the target. The value is still to be taken. */
function valueAndPlace(f: FunctionEmitter, node: ExprOf<'assign' | 'emplace'>) {
  const { target } = node;
  const evaluated = f.evaluate(node.value);
  const value = evaluated.life === 'owned' ? evaluated : protect(f, evaluated, f.during([target]));
  return { value, place: guarding(f, value, () => f.place(target)) };
}

export function lowerAssign(f: FunctionEmitter, node: ExprOf<'assign'>): Value {
  if (lowerMapUpdate(f, node)) return nothing;
  const { target } = node;
  f.enclosed(() => {
    if (target.kind === 'mapIndex') {
      const value = protect(f, f.evaluate(node.value), f.during([target.key, target.map]));
      const key = protect(f, f.evaluate(target.key), f.during([target.map]));
      storeInMap(f, f.place(target.map), key, value);
      return;
    }
    const { value, place } = valueAndPlace(f, node);
    if (isUnionMember(target)) write(f, place, value);
    else replace(f, place, take(f, value));
  });
  return nothing;
}

export function lowerEmplace(f: FunctionEmitter, node: ExprOf<'emplace'>): Value {
  f.enclosed(() => {
    const { value, place } = valueAndPlace(f, node);
    write(f, place, node.copy ? take(f, value) : value);
  });
  return nothing;
}

/** A function that gives the place of `target` once `later` has run. */
function placeAfter(f: FunctionEmitter, target: Expr, place: Place, later: Expr): () => Place {
  const region = f.during([later]);
  // In `nodes[0].size += grow()`, the store belongs in the block that `nodes` has by then.
  if (losesOwner(place, region) && !hasEffects(target)) return () => f.place(target);
  pinOwner(f, place, region);
  return () => place;
}

export function lowerModify(f: FunctionEmitter, node: ExprOf<'modify'>): Value {
  if (lowerMapUpdate(f, node)) return nothing;
  const { target } = node;
  return f.enclosed(() => {
    const container = target.kind === 'mapIndex' ? target.map : target;
    const place = f.place(container);
    const finalPlace = placeAfter(f, container, place, node.value);
    let old: Value;
    let value: Value;
    if (target.kind === 'mapIndex') {
      pinOwner(f, place, f.during([target.key]));
      const key = protect(f, f.evaluate(target.key), f.during([node.value]));
      old = keep(f, readEntry(f, peek(f, place), key, target.span));
      f.holes.set(node.old, old);
      value = protect(f, f.evaluate(node.value), () => false);
      storeInMap(f, finalPlace(), key, value);
    } else {
      old = read(f, place);
      f.holes.set(node.old, old);
      value = take(f, f.evaluate(node.value));
      if (isUnionMember(target)) write(f, finalPlace(), value);
      else replace(f, guarding(f, value, finalPlace), value);
    }
    if (node.yields === 'void') return nothing;
    return makeValue(node.type, (node.yields === 'old' ? old : value).parts);
  });
}

export function lowerLifetime(f: FunctionEmitter, node: ExprOf<'lifetime'>): Value {
  if (node.action === 'destroy') {
    f.enclosed(() => destroy(f, f.locate(node.operand, false)));
    return nothing;
  }
  const value = f.evaluate(node.operand);
  switch (node.action) {
    case 'borrow':
      return makeValue(node.type, value.parts, 'stable');
    case 'take':
      return owned(node.type, value.parts);
    case 'leak':
      return valueWith(node.type, copy(f, value).parts, value);
    case 'copy':
      return take(f, value);
  }
}
