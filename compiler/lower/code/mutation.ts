// Assignment in all its forms, and the operations that bypass the counting.
//
//   node = node.next;    t = node.next; retain t; old = node; node = t; release old

import type { ExprOf } from '../../check/typed/tree.ts';
import { copyRunsCode } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { peek, read, write } from '../emit/memory.ts';
import { makeValue, nothing, owned, type Value, valueWith } from '../emit/operands.ts';
import { copy, destroy } from '../ownership/copies.ts';
import {
  anything,
  guarding,
  keep,
  pinOwner,
  protect,
  replace,
  take,
} from '../ownership/ownership.ts';
import { lowerMapUpdate } from '../values/map-updates.ts';
import { readEntry, storeInMap } from '../values/maps.ts';
import { moveCursor } from './cursors.ts';
import { assignInEntry, goesThroughEntry, modifyInEntry } from './entries.ts';
import { findTarget, isUnionMember } from './targets.ts';

/** Evaluates the value, and then finds the target. The value is still to be taken. */
function valueAndPlace(emitter: FunctionEmitter, node: ExprOf<'assign' | 'emplace'>) {
  const { target } = node;
  const evaluated = emitter.evaluate(node.value);
  // A move hands over the bytes as they are, and must run no hook.
  const isAsItIs = evaluated.life === 'owned' || (node.kind === 'emplace' && !node.copy);
  const value = isAsItIs ? evaluated : protect(emitter, evaluated, emitter.during([target]));
  const place = guarding(emitter, value, () => emitter.place(target));
  // Taking it runs a copy constructor between finding the place and storing there.
  if (value.life !== 'owned' && copyRunsCode(value.type)) pinOwner(emitter, place, anything);
  return { value, place };
}

export function lowerAssign(emitter: FunctionEmitter, node: ExprOf<'assign'>): Value {
  if (moveCursor(emitter, node)) return nothing;
  if (goesThroughEntry(node.target)) return assignInEntry(emitter, node);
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
    const mark = emitter.cleanups;
    const { value, place } = valueAndPlace(emitter, node);
    if (isUnionMember(target)) write(emitter, place, value);
    else replace(emitter, place, take(emitter, value), { mark });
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

export function lowerModify(emitter: FunctionEmitter, node: ExprOf<'modify'>): Value {
  if (goesThroughEntry(node.target)) return modifyInEntry(emitter, node);
  if (lowerMapUpdate(emitter, node)) return nothing;
  const { target } = node;
  return emitter.enclosed(() => {
    let old: Value;
    let value: Value;
    if (target.kind === 'mapIndex') {
      const map = findTarget(emitter, target.map, [target.key, node.value]);
      const key = protect(emitter, emitter.evaluate(target.key), emitter.during([node.value]));
      old = keep(emitter, readEntry(emitter, peek(emitter, map.now()), key, target.span));
      emitter.holes.set(node.old, old);
      value = protect(emitter, emitter.evaluate(node.value), () => false);
      storeInMap(emitter, map.now(), key, value);
    } else {
      const place = findTarget(emitter, target, [node.value]);
      old = read(emitter, place.found);
      emitter.holes.set(node.old, old);
      value = take(emitter, emitter.evaluate(node.value));
      if (isUnionMember(target)) write(emitter, place.now(), value);
      else replace(emitter, place.now(), value);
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
