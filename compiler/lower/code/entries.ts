// Stores to what lies in the entry of a map. Entries move when the map changes, so no address is
// kept while code of the program runs: the keys are evaluated once, and looked up anew each time.
//
//   m[k()].x += f();      t = k();  old = find(m, t).x;  value = old + f();  find(m, t).x = value

import { someNode } from '../../check/typed/children.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { liesInEntry } from '../../check/types/places.ts';
import { isEffect } from '../analysis/behaviours.ts';
import { isManaged } from '../analysis/traits.ts';
import { checkIndex } from '../emit/checks.ts';
import { word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, elementAt, fieldPlace, peek, read, write } from '../emit/memory.ts';
import type { Place, Value } from '../emit/operands.ts';
import { makeValue, nothing } from '../emit/operands.ts';
import { guarding, keep, protect, replace, take } from '../ownership/ownership.ts';
import { asMap, placeOfEntry, requireIn, storeInMap } from '../values/maps.ts';
import { findTarget, isUnionMember } from './targets.ts';

/** Evaluates the keys and indexes of the place `node`. The result finds it, even after `later`. */
function finderOf(emitter: FunctionEmitter, node: Expr, later: readonly Expr[]): () => Place {
  if (node.kind === 'mapIndex') {
    const map = finderOf(emitter, node.map, [node.key, ...later]);
    const key = keyOf(emitter, node, later);
    return () => placeOfEntry(emitter, peek(emitter, map()), key, node.span);
  }
  if (node.kind === 'field' && liesInEntry(node)) {
    const whole = finderOf(emitter, node.base, later);
    return () => fieldPlace(whole(), node.index);
  }
  if (node.kind === 'index' && node.base.type.kind === 'vector' && liesInEntry(node)) {
    const vector = finderOf(emitter, node.base, [node.index, ...later]);
    const lane = emitter.scalar(node.index);
    checkIndex(emitter, lane, word(node.base.type.length), node.span);
    return () => elementAt(emitter, node.type, addressOf(emitter, vector()), lane, 'any');
  }
  return findTarget(emitter, node, later).now;
}

function keyOf(emitter: FunctionEmitter, node: ExprOf<'mapIndex'>, later: readonly Expr[]): Value {
  return protect(emitter, emitter.evaluate(node.key), emitter.during(later));
}

/** Whether a store to `target` is this file's. One to `m[k]` needs only the place of `m`. */
export function goesThroughEntry(target: Expr): boolean {
  return liesInEntry(target.kind === 'mapIndex' ? target.map : target);
}

export function assignInEntry(emitter: FunctionEmitter, node: ExprOf<'assign'>): Value {
  const { target } = node;
  emitter.enclosed(() => {
    const evaluated = emitter.evaluate(node.value);
    if (target.kind === 'mapIndex' || isUnionMember(target)) {
      const value = protect(emitter, evaluated, emitter.during([target]));
      if (target.kind !== 'mapIndex') return write(emitter, finderOf(emitter, target, [])(), value);
      const map = finderOf(emitter, target.map, [target.key]);
      const key = keyOf(emitter, target, []);
      return storeInMap(emitter, map(), key, value);
    }
    // Taking it may run a copy constructor, which must be over before the entry is looked up.
    const value = take(emitter, evaluated);
    const find = guarding(emitter, value, () => finderOf(emitter, target, []));
    replace(emitter, find(), value);
  });
  return nothing;
}

export function modifyInEntry(emitter: FunctionEmitter, node: ExprOf<'modify'>): Value {
  const { target } = node;
  return emitter.enclosed(() => {
    const later = [node.value];
    const withOld = (place: Place): Value[] => {
      const old = keep(emitter, take(emitter, read(emitter, place)));
      emitter.holes.set(node.old, old);
      return [old, take(emitter, emitter.evaluate(node.value))];
    };
    let values: Value[];
    if (target.kind === 'mapIndex') {
      const map = finderOf(emitter, target.map, [target.key, ...later]);
      const key = keyOf(emitter, target, later);
      values = withOld(placeOfEntry(emitter, peek(emitter, map()), key, target.span));
      storeInMap(emitter, map(), key, keep(emitter, values[1]));
    } else {
      const find = finderOf(emitter, target, later);
      const first = find();
      values = withOld(first);
      const mayMove = someNode(node.value, (part) => isEffect(part) || isManaged(part.type));
      (isUnionMember(target) ? write : replace)(emitter, mayMove ? find() : first, values[1]);
    }
    if (node.yields === 'void') return nothing;
    return makeValue(node.type, values[node.yields === 'old' ? 0 : 1].parts);
  });
}

export function requireInEntry(emitter: FunctionEmitter, node: ExprOf<'mapOperation'>): Value {
  const { map, args } = node;
  return emitter.enclosed(() =>
    requireIn(emitter, asMap(map.type), finderOf(emitter, map, args), args),
  );
}
