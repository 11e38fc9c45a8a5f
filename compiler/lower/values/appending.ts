// `~` and `~=` on arrays.
//
//   a ~= x;    if a ends where its block's used part does, and there is room:  claim a slot
//              otherwise:  a = a copy, or the old elements moved, in a block of twice the length

import type { ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import type { Region } from '../analysis/locations.ts';
import { copyRunsCode, isNoisy } from '../analysis/traits.ts';
import { arrayHeader, capacityOffset, usedOffset } from '../emit/array-layout.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { elementAt, peek, write } from '../emit/memory.ts';
import { nothing, owned, type Place, type Value, valueWith } from '../emit/operands.ts';
import { sizeOf } from '../emit/shapes.ts';
import {
  copy,
  copyInto,
  elementsCopier,
  elementsDestroyer,
  routineFor,
  shield,
} from '../ownership/copies.ts';
import { alwaysInline } from '../ownership/counts.ts';
import {
  anything,
  guarding,
  hold,
  keep,
  pinOwner,
  protect,
  replace,
  take,
} from '../ownership/ownership.ts';
import { alignedBlock, arrayInBlock, copyElements, elementTypeOf } from './arrays.ts';

/** A stack pops with `a = a[0 .. $ - 1]`. Its next push need not copy, unless that could show. */
function canReuseTail(lowering: Lowering, element: Type): boolean {
  const { survey, literalCounts } = lowering;
  const shows = literalCounts || survey.comparesAddresses || lowering.mayRunHooks(element);
  // Spare bytes must stay zero for C, and after a widening cast `used` counts other elements.
  const unsafe = sizeOf(element) === 1 ? survey.facts.readsAddresses : survey.facts.widensArrays;
  return !shows && !unsafe && lowering.allows('reuse-tail');
}

/**
 * Lengthens an owned array by `added` elements that are still to be written: in place if it ends
 * where its block's used elements do and there is room, and else in a new block.
 */
function lengthen(
  emitter: Emitter,
  array: Value,
  added: ir.Value,
  inline: boolean,
): { array: Value; end: ir.Value } {
  const element = elementTypeOf(array.type);
  const size = sizeOf(element);
  const inlined = inline && emitter.lowering.options.optimize;
  const described = {
    ...routineFor(inlined ? 'push' : 'lengthen', element, ['i64', 'ptr', 'ptr', 'i64']),
    results: ['ptr', 'ptr'],
    attributes: inlined ? alwaysInline : undefined,
  } as const;
  const name = routine(emitter.lowering, described, (inner, [length, first, base, count]) => {
    const grow = inner.block();
    const [inBlock, claim] = [inner.block(), inner.block()];
    const alias = inner.lowering.aliasClass('header', 'i64');
    inner.branch(inner.notNull(base), inBlock, grow, true);
    inner.enter(inBlock);
    const usedAt = inner.offset(base, usedOffset, true);
    const { threaded } = inner.lowering;
    const used = threaded
      ? inner.atomicLoad('i64', usedAt, 'relaxed')
      : inner.load('i64', usedAt, 0, alias);
    const wanted = inner.binary('add', used, count, true);
    const usedEnd = inner.element(inner.offset(base, arrayHeader), used, size);
    const atEnd = inner.compare('eq', inner.element(first, length, size), usedEnd);
    const fits = inner.compare('sle', wanted, inner.load('i64', base, capacityOffset, alias));
    inner.branch(inner.binary('and', atEnd, fits), claim, grow, true);
    inner.enter(claim);
    if (threaded) {
      const claimed = inner.block();
      inner.branch(inner.compareExchange(usedAt, used, wanted, 'relaxed')[1], claimed, grow, true);
      inner.enter(claimed);
    } else {
      inner.store(usedAt, wanted, 0, alias);
    }
    inner.return([first, base]);
    inner.enter(grow);
    const how = [
      word(size),
      elementsCopier(inner.lowering, element),
      elementsDestroyer(inner.lowering, element),
    ];
    if (canReuseTail(inner.lowering, element)) {
      const popped = [length, first, base, count, how[0], how[2]];
      const reused = inner.runtime('neat_array_reuse', popped, 'ptr');
      inner.when(inner.notNull(reused), () => {
        // It moves only if the array starts where the block does.
        const stays = inner.compare('eq', reused, base);
        inner.return([inner.select(stays, first, inner.offset(reused, arrayHeader, true)), reused]);
      });
    }
    const block = inner.runtime('neat_array_grow', [length, first, base, count, ...how], 'ptr');
    const grown = alignedBlock(inner, element, block);
    return [inner.offset(grown, arrayHeader, true), grown];
  });
  const [length] = array.parts;
  const [first, base] = emitter.call(name, [...array.parts, added], ['ptr', 'ptr']);
  return {
    array: owned(array.type, [emitter.binary('add', length, added, true), first, base]),
    end: emitter.element(first, length, size, true),
  };
}

/** Appends a borrowed element, or the elements of a borrowed array, to an owned array. */
function appendCopies(emitter: Emitter, to: Value, added: Value, single: boolean): Value {
  const { array, end } = lengthen(emitter, to, single ? word(1) : added.parts[0], single);
  if (single)
    copyInto(emitter, elementAt(emitter, elementTypeOf(to.type), end, word(0), 'element'), added);
  else copyElements(emitter, end, added);
  return array;
}

export function lowerConcat(emitter: FunctionEmitter, node: ExprOf<'concat'>): Value {
  return emitter.enclosed(() => {
    const first = emitter.evaluate(node.left);
    // A temporary's elements may move to a larger block, unless their copies would show.
    const moves = first.life === 'owned' && !isNoisy(elementTypeOf(node.type));
    const left = moves ? first : protect(emitter, first, emitter.during([node.right]));
    const second = guarding(emitter, left, () => emitter.evaluate(node.right));
    const right = node.single ? hold(emitter, second, () => false) : keep(emitter, second);
    if (emitter.lowering.mayRunHooks(elementTypeOf(node.type))) shield(emitter, right);
    emitter.at(node.span);
    const start = moves || left.life === 'constant' ? left : copy(emitter, left);
    return appendCopies(emitter, valueWith(node.type, start.parts, start), right, node.single);
  });
}

/**
 * An owned reference to the array at `place`, for an append during which hooks may run. They find the
 * old array whole in its place. So that its elements need no copies, it is first moved to a block
 * with room for `added` more, if nothing else refers to it.
 */
function secondReference(emitter: Emitter, place: Place, added: ir.Value): Value {
  const { type } = place;
  const [length, first, base] = peek(emitter, place).parts;
  const size = word(sizeOf(elementTypeOf(type)));
  const moved = emitter.runtime('neat_array_move', [length, first, base, added, size], 'ptr');
  emitter.when(emitter.notNull(moved), () =>
    write(emitter, place, arrayInBlock(emitter, type, length, moved)),
  );
  return copy(emitter, peek(emitter, place));
}

export function lowerAppend(emitter: FunctionEmitter, node: ExprOf<'append'>): Value {
  const element = elementTypeOf(node.target.type);
  const runsHooks = emitter.lowering.mayRunHooks(element);
  emitter.enclosed(() => {
    const value = emitter.evaluate(node.value);
    const added = node.single
      ? take(emitter, value)
      : protect(emitter, value, appendRegion(emitter, node));
    const place = guarding(emitter, added, () => emitter.place(node.target));
    emitter.at(node.span);
    if (copyRunsCode(element)) {
      pinOwner(emitter, place, anything);
      if (!node.single) shield(emitter, added);
    }
    const count = node.single ? word(1) : added.parts[0];
    const before = runsHooks ? secondReference(emitter, place, count) : peek(emitter, place);
    const { array, end } = lengthen(emitter, before, count, node.single);
    if (node.single) write(emitter, elementAt(emitter, element, end, word(0), 'element'), added);
    else copyElements(emitter, end, added);
    if (runsHooks) replace(emitter, place, array);
    else write(emitter, place, array);
  });
  return nothing;
}

function appendRegion(emitter: FunctionEmitter, node: ExprOf<'append'>): Region {
  const { writes } = emitter.lowering;
  return (location) => writes.at(node, location) || writes.within(node.target, location);
}
