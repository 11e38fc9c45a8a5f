// `~` and `~=` on arrays.
//
//   a ~= x;    if a ends where its block's used part does, and there is room:  claim a slot
//              otherwise:  a = a copy, or the old elements moved, in a block of twice the length

import type { ExprOf } from '../../check/typed/tree.ts';
import { arrayOf, type Type } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import type { Region } from '../analysis/locations.ts';
import { copyRunsCode, isNoisy } from '../analysis/traits.ts';
import { arrayHeader, capacityOffset, usedOffset } from '../emit/array-layout.ts';
import { type Emitter, type Routine, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { addressOf, elementAt, peek, write } from '../emit/memory.ts';
import { nothing, owned, type Place, placeAt, type Value, valueWith } from '../emit/operands.ts';
import { sizeOf } from '../emit/shapes.ts';
import {
  copy,
  copyInto,
  elementsCopier,
  elementsDestroyer,
  routineForLike,
  shield,
} from '../ownership/copies.ts';
import { alwaysInline, isUsedAlone } from '../ownership/counts.ts';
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
import { countingOf } from '../ownership/threads.ts';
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
 * Makes room for `count` elements after those of an owned array: in place if it ends where its block's
 * used elements do and there is room, and else in a new block. `finish` must return from the routine.
 */
function writeLengthening(
  emitter: Emitter,
  element: Type,
  [length, first, base, count]: readonly ir.Value[],
  finish: (first: ir.Value, base: ir.Value) => void,
): void {
  const size = sizeOf(element);
  const grow = emitter.block();
  const [inBlock, claim] = [emitter.block(), emitter.block()];
  const alias = emitter.lowering.aliasClass('header', 'i64');
  emitter.branch(emitter.notNull(base), inBlock, grow, true);
  emitter.enter(inBlock);
  const usedAt = emitter.offset(base, usedOffset, true);
  const counting = countingOf(emitter.lowering, arrayOf(element, false));
  const threaded = counting !== 'plain';
  // It comes first, since a thread may lengthen the block and then let go of it.
  const isOwn = threaded && counting !== 'atomic' ? isUsedAlone(emitter, base) : undefined;
  const used = threaded
    ? emitter.atomicLoad('i64', usedAt, 'relaxed')
    : emitter.load('i64', usedAt, 0, alias);
  const wanted = emitter.binary('add', used, count, true);
  const usedEnd = emitter.element(emitter.offset(base, arrayHeader), used, size);
  const atEnd = emitter.compare('eq', emitter.element(first, length, size), usedEnd);
  const fits = emitter.compare('sle', wanted, emitter.load('i64', base, capacityOffset, alias));
  emitter.branch(emitter.binary('and', atEnd, fits), claim, grow, true);
  emitter.enter(claim);
  if (threaded) {
    const claimed = emitter.block();
    if (isOwn) {
      const store = (): void => {
        emitter.atomicStore(usedAt, wanted, 'relaxed');
        emitter.jump(claimed);
      };
      emitter.when(isOwn, store, true);
    }
    emitter.branch(
      emitter.compareExchange(usedAt, used, wanted, 'relaxed')[1],
      claimed,
      grow,
      true,
    );
    emitter.enter(claimed);
  } else {
    emitter.store(usedAt, wanted, 0, alias);
  }
  finish(first, base);
  emitter.enter(grow);
  const how = [
    word(size),
    elementsCopier(emitter.lowering, element),
    elementsDestroyer(emitter.lowering, element),
  ];
  if (canReuseTail(emitter.lowering, element)) {
    const popped = [length, first, base, count, how[0], how[2]];
    const reused = emitter.runtime('neat_array_reuse', popped, 'ptr');
    emitter.when(emitter.notNull(reused), () => {
      // It moves only if the array starts where the block does.
      const stays = emitter.compare('eq', reused, base);
      finish(emitter.select(stays, first, emitter.offset(reused, arrayHeader, true)), reused);
    });
  }
  const block = emitter.runtime('neat_array_grow', [length, first, base, count, ...how], 'ptr');
  const grown = alignedBlock(emitter, element, block);
  finish(emitter.offset(grown, arrayHeader, true), grown);
}

/** Of types that are alike, one may have hooks in the objects that it refers to. */
function lengthening(
  lowering: Lowering,
  kind: string,
  element: Type,
  parameters: ir.Type[],
): Routine {
  const exactKind = canReuseTail(lowering, element) ? kind : `${kind}-without-reuse`;
  return routineForLike(lowering, exactKind, element, parameters);
}

/** Lengthens an owned array by `added` elements, which are still to be written at `end`. */
function lengthen(
  emitter: Emitter,
  array: Value,
  added: ir.Value,
  inline: boolean,
): { array: Value; end: ir.Value } {
  const { lowering } = emitter;
  const element = elementTypeOf(array.type);
  const inlined = inline && lowering.options.optimize;
  const described = {
    ...lengthening(lowering, inlined ? 'push' : 'lengthen', element, ['i64', 'ptr', 'ptr', 'i64']),
    results: ['ptr', 'ptr'],
    attributes: inlined ? alwaysInline : undefined,
  } as const;
  const name = routine(lowering, described, (inner, parameters) =>
    writeLengthening(inner, element, parameters, (first, base) => inner.return([first, base])),
  );
  const [length] = array.parts;
  const [first, base] = emitter.call(name, [...array.parts, added], ['ptr', 'ptr']);
  return {
    array: owned(array.type, [emitter.binary('add', length, added, true), first, base]),
    end: emitter.element(first, length, sizeOf(element), true),
  };
}

/** As `lengthen` for the array at `place`, in one call. It gives where the new elements go. */
function lengthenInPlace(emitter: Emitter, place: Place, added: ir.Value): ir.Value {
  const { lowering } = emitter;
  const element = elementTypeOf(place.type);
  const described = {
    ...lengthening(lowering, 'extend', element, ['ptr', 'i64']),
    results: ['ptr'],
  } as const;
  const name = routine(lowering, described, (inner, [address, count]) => {
    const array = placeAt(place.type, address);
    const { parts } = peek(inner, array);
    const length = inner.binary('add', parts[0], count, true);
    writeLengthening(inner, element, [...parts, count], (first, base) => {
      write(inner, array, owned(place.type, [length, first, base]));
      inner.return([inner.element(first, parts[0], sizeOf(element), true)]);
    });
  });
  return emitter.call(name, [addressOf(emitter, place), added], ['ptr'])[0];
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
    const fill = (end: ir.Value): void => {
      if (node.single) write(emitter, elementAt(emitter, element, end, word(0), 'element'), added);
      else copyElements(emitter, end, added);
    };
    // The array is longer before its new elements are there, which only a hook could see.
    if (!emitter.lowering.options.optimize && !runsHooks && !isNoisy(element)) {
      fill(lengthenInPlace(emitter, place, count));
      return;
    }
    const before = runsHooks ? secondReference(emitter, place, count) : peek(emitter, place);
    const { array, end } = lengthen(emitter, before, count, node.single);
    fill(end);
    if (runsHooks) replace(emitter, place, array);
    else write(emitter, place, array);
  });
  return nothing;
}

function appendRegion(emitter: FunctionEmitter, node: ExprOf<'append'>): Region {
  const { writes } = emitter.lowering;
  return (location) => writes.at(node, location) || writes.within(node.target, location);
}
