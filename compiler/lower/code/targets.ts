// The target of `op=`, which is found once, before the right side runs.
//
// Its objects and indexes stay as they were found. But if the right side makes an array grow into
// another block, the store must not be lost in the old one:
//
//   nodes[0].size += grow();     old = nodes; value = old[0].size + grow();
//                                (nodes is longer and has moved ? nodes : old)[0].size = value

import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { isAddressable } from '../../check/types/places.ts';
import type * as ir from '../../ir/index.ts';
import { checkIndex } from '../emit/checks.ts';
import { word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, elementAt, fieldOf, peek, read } from '../emit/memory.ts';
import { makeValue, type Operand, type Place, type Value } from '../emit/operands.ts';
import { copy } from '../ownership/copies.ts';
import { keep, mayEnd, pinOwner } from '../ownership/ownership.ts';
import { bindLength } from '../values/arrays.ts';
import { arrayElement } from './access.ts';

export interface Target<Part extends Operand = Operand> {
  readonly found: Part;
  /** Where it is once the region has run. Nothing may run between this and the store. */
  now(): Part;
}

function fixed(found: Operand): Target {
  return { found, now: () => found };
}

function partOf(whole: Target, part: (whole: Operand) => Operand): Target {
  const found = part(whole.found);
  return {
    found,
    now() {
      const moved = whole.now();
      return moved === whole.found ? found : part(moved);
    },
  };
}

function asPlace(operand: Operand): Place {
  if (operand.kind !== 'place') throw new Error('the target of an assignment has no address');
  return operand;
}

/** `array`, or what has taken its place if that is longer and in another block. */
function afterGrowth(emitter: FunctionEmitter, array: Value, current: Value): Value {
  const [length, first, base] = array.parts;
  const isLonger = emitter.compare('sgt', current.parts[0], length);
  const hasGrown = emitter.binary('and', isLonger, emitter.compare('ne', current.parts[2], base));
  return makeValue(
    array.type,
    [length, emitter.select(hasGrown, current.parts[1], first), base],
    'stable',
  );
}

function checkedIndex(emitter: FunctionEmitter, node: ExprOf<'index'>, length: ir.Value): ir.Value {
  const index = emitter.scalar(node.index);
  checkIndex(emitter, index, length, node.span);
  return index;
}

function findElement(
  emitter: FunctionEmitter,
  node: ExprOf<'index'>,
  later: readonly Expr[],
): Target {
  const meanwhile = [node.index, ...later];
  const holder = find(emitter, node.base, meanwhile);
  const borrowed = read(emitter, holder.found);
  const mayMove = emitter.lowering.countsEveryBorrow || mayEnd(borrowed, emitter.during(meanwhile));
  const array = mayMove ? keep(emitter, copy(emitter, borrowed)) : borrowed;
  bindLength(emitter, node.length, array);
  const index = checkedIndex(emitter, node, array.parts[0]);
  const found = arrayElement(emitter, array, index);
  if (!mayMove) return fixed(found);
  const now = (): Operand =>
    arrayElement(emitter, afterGrowth(emitter, array, peek(emitter, holder.now())), index);
  return { found, now };
}

function find(emitter: FunctionEmitter, node: Expr, later: readonly Expr[]): Target {
  if (node.kind === 'field') {
    return partOf(find(emitter, node.base, later), (whole) => fieldOf(whole, node.index));
  }
  if (node.kind === 'index' && node.base.type.kind === 'array')
    return findElement(emitter, node, later);
  if (node.kind === 'index' && node.base.type.kind === 'vector' && isAddressable(node)) {
    const vector = find(emitter, node.base, [node.index, ...later]);
    const index = checkedIndex(emitter, node, word(node.base.type.length));
    return partOf(vector, (whole) =>
      elementAt(emitter, node.type, addressOf(emitter, asPlace(whole)), index, 'any', whole),
    );
  }
  const operand = emitter.locate(node, true);
  if (operand.kind === 'value') return fixed(keep(emitter, operand));
  pinOwner(emitter, operand, emitter.during(later));
  return fixed(operand);
}

/** Finds the place `node`, which stays good while `later` runs. */
export function findTarget(
  emitter: FunctionEmitter,
  node: Expr,
  later: readonly Expr[],
): Target<Place> {
  if (node.kind === 'local') {
    const place = emitter.place(node);
    return { found: place, now: () => place };
  }
  const target = find(emitter, node, later);
  return { found: asPlace(target.found), now: () => asPlace(target.now()) };
}

export function isUnionMember(target: Expr): boolean {
  return target.kind === 'field' && target.base.type.kind === 'union';
}
