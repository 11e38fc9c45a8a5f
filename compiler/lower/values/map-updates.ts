// `counts[word] = counts.get(word, 0) + 1` and its kin look their key up once.

import { someNode } from '../../check/typed/children.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { hasEffects, isEffect } from '../analysis/behaviours.ts';
import { isNoisy } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { entryType } from '../emit/map-layout.ts';
import { peek } from '../emit/memory.ts';
import { keep } from '../ownership/ownership.ts';
import { findEntry, replaceValue } from './map-tables.ts';
import { asMap, storeInMap } from './maps.ts';

/** Whether two expressions without effects are certain to have the same value. */
function isSame(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.type !== b.type) return false;
  if (a.kind === 'local' && b.kind === 'local') return a.local === b.local;
  if (a.kind === 'integer' && b.kind === 'integer') return a.value === b.value;
  if (a.kind === 'field' && b.kind === 'field')
    return a.index === b.index && isSame(a.base, b.base);
  if (a.kind === 'objectField' && b.kind === 'objectField') {
    return a.field === b.field && isSame(a.base, b.base);
  }
  if (a.kind === 'index' && b.kind === 'index') {
    return isSame(a.base, b.base) && isSame(a.index, b.index);
  }
  if (a.kind === 'aggregate' && b.kind === 'aggregate') {
    const { length } = a.items;
    return length === b.items.length && a.items.every((item, at) => isSame(item, b.items[at]));
  }
  return a.kind === 'numeric' && b.kind === 'numeric' && isSame(a.operand, b.operand);
}

function looksUp(node: Expr, { map, key }: ExprOf<'mapIndex'>): boolean {
  if (node.kind === 'mapIndex') return isSame(node.map, map) && isSame(node.key, key);
  if (node.kind !== 'mapOperation' || node.operation !== 'get') return false;
  return isSame(node.map, map) && isSame(node.args[0], key);
}

/** Lowers a store whose value reads the same entry, if nothing can happen in between. */
export function lowerMapUpdate(
  emitter: FunctionEmitter,
  node: ExprOf<'assign' | 'modify'>,
): boolean {
  const { target, value } = node;
  if (target.kind !== 'mapIndex' || !emitter.lowering.optimizes('single-lookup')) return false;
  const type = asMap(target.map.type);
  if (isNoisy(entryType(type)) || hasEffects(target)) return false;
  if (node.kind === 'modify' && node.yields !== 'void') return false;
  const lookups: Expr[] = node.kind === 'modify' ? [target] : [];
  const interrupted = someNode(value, (part) => {
    if (looksUp(part, target)) lookups.push(part);
    else if (isEffect(part) || part.kind === 'let' || isNoisy(part.type)) return true;
    // A failed check or a jump must come before the key is evaluated.
    return part.type.kind === 'bottom';
  });
  if (interrupted || lookups.length === 0) return false;
  emitter.enclosed(() => {
    const key = keep(emitter, emitter.evaluate(target.key));
    const place = emitter.place(target.map);
    const [map] = peek(emitter, place).parts;
    const entry = findEntry(emitter, type, map, key);
    for (const lookup of lookups) emitter.foundEntries.set(lookup, { key, entry });
    if (node.kind === 'modify')
      emitter.holes.set(node.old, keep(emitter, emitter.evaluate(target)));
    const stored = keep(emitter, emitter.evaluate(value));
    emitter.foundEntries.clear();
    const [present, absent, done] = [emitter.block(), emitter.block(), emitter.block()];
    emitter.branch(emitter.notNull(entry), present, absent);
    emitter.enter(present);
    replaceValue(emitter, type, map, entry, stored);
    emitter.jump(done);
    emitter.enter(absent);
    storeInMap(emitter, place, key, stored, 'add');
    emitter.enter(done);
  });
  return true;
}
