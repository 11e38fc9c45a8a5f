// An array is {length, ptr, base}. `base` is null or points to {count, capacity, used}, which the
// elements follow.

import type { ExprOf, Hole } from '../../check/typed/tree.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import { longType, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isManaged, isNoisy } from '../analysis/traits.ts';
import type { Region } from '../analysis/writes.ts';
import { checkSlice, siteOf } from '../emit/checks.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Unit } from '../emit/lowering.ts';
import { elementAt, loadLeaf, peek, write } from '../emit/memory.ts';
import { makeValue, nothing, owned, type Place, type Value, valueWith } from '../emit/operands.ts';
import { flatLeaves, inMemory, leafSize, sizeOf } from '../emit/shapes.ts';
import { allocateBlock } from '../ownership/allocation.ts';
import {
  copy,
  copyInto,
  destroy,
  elementsCopier,
  elementsDestroyer,
  routineFor,
} from '../ownership/copies.ts';
import { alwaysInline } from '../ownership/counts.ts';
import {
  evaluateBefore,
  guarding,
  hold,
  isOwned,
  keep,
  protect,
  take,
} from '../ownership/ownership.ts';

const arrayHeader = 24;
const capacityOffset = 8;
const usedOffset = 16;
/** Literals up to this many bytes are allocated inline, or on the stack. */
const shortLiteral = 256;

export function elementTypeOf(type: Type): Type {
  if (type.kind === 'array' || type.kind === 'vector') return type.element;
  if (type.kind === 'pointer') return type.target;
  throw new Error(`a value of kind ${type.kind} has no elements`);
}

function arrayInBlock(f: Emitter, type: Type, length: ir.Value, base: ir.Value): Value {
  return owned(type, [length, f.offset(base, arrayHeader, true), base]);
}

/** The array of all that the runtime has put in a new block. */
export function wholeBlock(f: Emitter, type: Type, base: ir.Value): Value {
  return arrayInBlock(f, type, f.load('i64', base, usedOffset, 'any', { nonnegative: true }), base);
}

/** An array whose elements are still to be written. */
function allocateArray(f: Emitter, type: Type, length: ir.Value): Value {
  const size = word(sizeOf(elementTypeOf(type)));
  return arrayInBlock(f, type, length, f.runtime('neat_array_allocate', [length, size], 'ptr'));
}

function allocateLiteral(f: Emitter, type: Type, length: number): Value {
  const element = elementTypeOf(type);
  const bytes = length * sizeOf(element);
  // The runtime puts a NUL after bytes, which programs that pass `.ptr` to C have come to expect.
  if (!f.unit.options.optimize || bytes > shortLiteral || sizeOf(element) === 1) {
    return allocateArray(f, type, word(length));
  }
  const label = f.unit.symbol('literal', element, () => qualifiedTypeName(element));
  const base = allocateBlock(f, {
    key: `${label}[${length}]`,
    label: `${label}[${length}]`,
    size: arrayHeader + bytes,
    countOffset: 0,
    initialize(g, block) {
      g.store(block, word(1), 0, g.unit.aliasClass('count', 'i64'));
      for (const offset of [capacityOffset, usedOffset]) {
        g.store(block, word(length), offset, g.unit.aliasClass('header', 'i64'));
      }
    },
    destroyContents(g, block) {
      if (!isManaged(element)) return;
      g.call(elementsDestroyer(g.unit, element), [g.offset(block, arrayHeader), word(length)]);
    },
  });
  return arrayInBlock(f, type, word(length), base);
}

/** The bytes of `items`, if the linker can work them out. */
function constantData(element: Type, items: readonly Value[]): ir.Datum[] | undefined {
  if (inMemory(element)) return undefined;
  const data: ir.Datum[] = [];
  for (const { parts } of items) {
    let end = 0;
    for (const [index, leaf] of flatLeaves(element).entries()) {
      const part = parts[index];
      if (part.kind === 'register' || part.kind === 'slot') return undefined;
      if (leaf.offset > end) data.push({ kind: 'zeros', size: leaf.offset - end });
      data.push(part.kind === 'int' && part.type === 'i1' ? ir.int('i32', part.value) : part);
      end = leaf.offset + leafSize(leaf);
    }
    if (sizeOf(element) > end) data.push({ kind: 'zeros', size: sizeOf(element) - end });
  }
  return data;
}

/** A new array that takes over `items`. */
export function arrayLiteral(f: Emitter, type: Type, items: readonly Value[]): Value {
  const element = elementTypeOf(type);
  const array = allocateLiteral(f, type, items.length);
  const bytes = items.length * sizeOf(element);
  const data = items.length > 8 && bytes > 0 ? constantData(element, items) : undefined;
  if (data) {
    const label = (): string => f.func.name;
    const table = f.unit.table('elements', items, label, () => data);
    f.copy(array.parts[1], table, bytes, 8);
    return array;
  }
  for (const [index, item] of items.entries()) {
    write(f, elementAt(f, element, array.parts[1], word(index), 'element'), item);
  }
  return array;
}

export function lowerNewArray(f: FunctionEmitter, node: ExprOf<'newArray'>): Value {
  const length = f.scalar(node.length);
  const args = [length, word(sizeOf(elementTypeOf(node.type))), ...siteOf(f, node.span)];
  return arrayInBlock(f, node.type, length, f.runtime('neat_array_new', args, 'ptr'));
}

/** Copies the elements of `source` to memory that holds none yet. */
function copyElements(f: Emitter, to: ir.Value, source: Value): void {
  const element = elementTypeOf(source.type);
  const [length, first] = source.parts;
  if (isManaged(element)) f.call(elementsCopier(f.unit, element), [to, first, length]);
  else if (length.kind === 'int') f.copy(to, first, Number(length.value) * sizeOf(element));
  else f.runtime('neat_copy', [to, first, f.binary('mul', length, word(sizeOf(element)))]);
}

export function duplicate(f: Emitter, type: Type, source: Value): Value {
  const array = allocateArray(f, type, source.parts[0]);
  copyElements(f, array.parts[1], source);
  return array;
}

export function lowerArrayProperty(f: FunctionEmitter, node: ExprOf<'arrayProperty'>): Value {
  const operand = f.locate(node.operand, false);
  let result: Value;
  if (node.property === 'dup') {
    result = duplicate(f, node.type, peek(f, operand));
  } else {
    const index = ['length', 'ptr', 'base'].indexOf(node.property);
    const leaf = flatLeaves(operand.type)[index];
    const part = operand.kind === 'value' ? operand.parts[index] : loadLeaf(f, operand, leaf);
    result = makeValue(node.type, [part]);
  }
  if (isOwned(operand)) destroy(f, operand);
  return result;
}

/** Gives `$` its meaning. */
export function bindLength(f: FunctionEmitter, hole: Hole | undefined, array: Value): void {
  if (hole) f.holes.set(hole, makeValue(longType, [array.parts[0]]));
}

export function lowerSlice(f: FunctionEmitter, node: ExprOf<'slice'>): Value {
  const base = evaluateBefore(f, node.base, [node.from, node.to]);
  const isArray = base.type.kind === 'array';
  if (isArray) bindLength(f, node.length, base);
  const [from, to] = guarding(f, base, () => [f.scalar(node.from), f.scalar(node.to)]);
  if (isArray) checkSlice(f, [from, to, base.parts[0]], node.span);
  const size = sizeOf(elementTypeOf(node.type));
  const start = base.parts[isArray ? 1 : 0];
  const fromStart = from.kind === 'int' && from.value === 0n;
  const length = fromStart ? to : f.binary('sub', to, from, isArray);
  const first = fromStart ? start : f.element(start, from, size, isArray);
  if (!isArray) return makeValue(node.type, [length, first, ir.nullPointer]);
  return valueWith(node.type, [length, first, base.parts[2]], base);
}

export function lowerArrayCast(f: FunctionEmitter, node: ExprOf<'arrayCast'>): Value {
  const operand = f.evaluate(node.operand);
  const [from, to] = [elementTypeOf(operand.type), elementTypeOf(node.type)];
  const [oldSize, newSize] = [sizeOf(from), sizeOf(to)];
  let [length, first, base] = operand.parts;
  if (oldSize !== newSize) {
    const bytes = f.binary('mul', length, word(oldSize));
    length = newSize === 0 ? word(0) : f.binary('udiv', bytes, word(newSize));
  }
  // `used` counts the old elements, so appending smaller ones in place would overwrite them.
  if (newSize < oldSize) f.runtime('neat_array_seal', [base]);
  const destroyer = elementsDestroyer(f.unit, from);
  if (from !== to && (isManaged(from) || isManaged(to))) {
    f.runtime('neat_array_remember', [base, destroyer]);
  }
  return valueWith(node.type, [length, first, base], operand);
}

/** A stack pops with `a = a[0 .. $ - 1]`. Its next push need not copy, unless that could show. */
function canReuseTail(unit: Unit, element: Type): boolean {
  const { survey, literalCounts } = unit;
  const shows = literalCounts || survey.comparesAddresses || survey.endIsObservable(element);
  // Spare bytes must stay zero for C, and after a widening cast `used` counts other elements.
  const unsafe = sizeOf(element) === 1 ? survey.facts.readsAddresses : survey.facts.widensArrays;
  return !shows && !unsafe && unit.allows('reuse-tail');
}

/**
 * Lengthens an owned array by `added` elements that are still to be written: in place if it ends
 * where its block's used elements do and there is room, and else in a new block.
 */
function lengthen(
  f: Emitter,
  array: Value,
  added: ir.Value,
  inline: boolean,
): { array: Value; end: ir.Value } {
  const element = elementTypeOf(array.type);
  const size = sizeOf(element);
  const inlined = inline && f.unit.options.optimize;
  const described = {
    ...routineFor(inlined ? 'push' : 'lengthen', element, ['i64', 'ptr', 'ptr', 'i64']),
    results: ['ptr', 'ptr'],
    attributes: inlined ? alwaysInline : undefined,
  } as const;
  const name = routine(f.unit, described, (g, [length, first, base, count]) => {
    const grow = g.block();
    const [inBlock, claim] = [g.block(), g.block()];
    const alias = g.unit.aliasClass('header', 'i64');
    g.branch(g.notNull(base), inBlock, grow, true);
    g.enter(inBlock);
    const usedAt = g.offset(base, usedOffset, true);
    const { threaded } = g.unit;
    const used = threaded
      ? g.atomicLoad('i64', usedAt, 'relaxed')
      : g.load('i64', usedAt, 0, alias);
    const wanted = g.binary('add', used, count, true);
    const usedEnd = g.element(g.offset(base, arrayHeader), used, size);
    const atEnd = g.compare('eq', g.element(first, length, size), usedEnd);
    const fits = g.compare('sle', wanted, g.load('i64', base, capacityOffset, alias));
    g.branch(g.binary('and', atEnd, fits), claim, grow, true);
    g.enter(claim);
    if (threaded) {
      const claimed = g.block();
      g.branch(g.compareExchange(usedAt, used, wanted, 'relaxed')[1], claimed, grow, true);
      g.enter(claimed);
    } else {
      g.store(usedAt, wanted, 0, alias);
    }
    g.return([first, base]);
    g.enter(grow);
    const how = [word(size), elementsCopier(g.unit, element), elementsDestroyer(g.unit, element)];
    if (canReuseTail(g.unit, element)) {
      const reused = g.runtime(
        'neat_array_reuse',
        [length, first, base, count, how[0], how[2]],
        'i32',
      );
      g.when(g.compare('ne', reused, ir.int('i32', 0)), () => g.return([first, base]));
    }
    const grown = g.runtime('neat_array_grow', [length, first, base, count, ...how], 'ptr');
    return [g.offset(grown, arrayHeader, true), grown];
  });
  const [length] = array.parts;
  const [first, base] = f.call(name, [...array.parts, added], ['ptr', 'ptr']);
  return {
    array: owned(array.type, [f.binary('add', length, added, true), first, base]),
    end: f.element(first, length, size, true),
  };
}

/** Appends a borrowed element, or the elements of a borrowed array, to an owned array. */
function appendCopies(f: Emitter, to: Value, added: Value, single: boolean): Value {
  const { array, end } = lengthen(f, to, single ? word(1) : added.parts[0], single);
  if (single) copyInto(f, elementAt(f, elementTypeOf(to.type), end, word(0), 'element'), added);
  else copyElements(f, end, added);
  return array;
}

export function lowerConcat(f: FunctionEmitter, node: ExprOf<'concat'>): Value {
  return f.enclosed(() => {
    const first = f.evaluate(node.left);
    // A temporary's elements may move to a larger block, unless their copies would show.
    const moves = first.life === 'owned' && !isNoisy(elementTypeOf(node.type));
    const left = moves ? first : protect(f, first, f.during([node.right]));
    const second = guarding(f, left, () => f.evaluate(node.right));
    const right = node.single ? hold(f, second, () => false) : keep(f, second);
    f.at(node.span);
    const start = moves || left.life === 'constant' ? left : copy(f, left);
    return appendCopies(f, valueWith(node.type, start.parts, start), right, node.single);
  });
}

export function lowerAppend(f: FunctionEmitter, node: ExprOf<'append'>): Value {
  const target = (): Place => {
    const place = f.place(node.target);
    f.at(node.span);
    return place;
  };
  f.enclosed(() => {
    if (!node.single) {
      const added = protect(f, f.evaluate(node.value), appendRegion(f, node));
      const place = target();
      write(f, place, appendCopies(f, peek(f, place), added, false));
      return;
    }
    const item = take(f, f.evaluate(node.value));
    const place = guarding(f, item, target);
    const { array, end } = lengthen(f, peek(f, place), word(1), true);
    write(f, elementAt(f, elementTypeOf(place.type), end, word(0), 'element'), item);
    write(f, place, array);
  });
  return nothing;
}

function appendRegion(f: FunctionEmitter, node: ExprOf<'append'>): Region {
  const { writes } = f.unit;
  return (location) => writes.at(node, location) || writes.within(node.target, location);
}
