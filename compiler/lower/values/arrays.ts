// An array is {length, ptr, base}. `base` is null or points to {count, capacity, used}, which the
// elements follow.

import { layoutOf } from '../../check/typed/layout.ts';
import type { ExprOf, Hole } from '../../check/typed/tree.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import { longType, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { copyRunsCode, isManaged } from '../analysis/traits.ts';
import { arrayHeader, capacityOffset, usedOffset } from '../emit/array-layout.ts';
import { checkSlice, siteOf } from '../emit/checks.ts';
import { type Emitter, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { elementAt, loadLeaf, peek, write } from '../emit/memory.ts';
import { makeValue, owned, type Value, valueWith } from '../emit/operands.ts';
import { flatLeaves, inMemory, leafSize, sizeOf } from '../emit/shapes.ts';
import { allocateBlock } from '../ownership/allocation.ts';
import { destroy, elementsCopier, elementsDestroyer, shield } from '../ownership/copies.ts';
import { evaluateBefore, guarding, isOwned } from '../ownership/ownership.ts';

/** Literals up to this many bytes are allocated inline, or on the stack. */
const shortLiteral = 256;

export function elementTypeOf(type: Type): Type {
  if (type.kind === 'array' || type.kind === 'vector') return type.element;
  if (type.kind === 'pointer') return type.target;
  throw new Error(`a value of kind ${type.kind} has no elements`);
}

export function arrayInBlock(
  emitter: Emitter,
  type: Type,
  length: ir.Value,
  block: ir.Value,
): Value {
  const base = alignedBlock(emitter, elementTypeOf(type), block);
  return owned(type, [length, emitter.offset(base, arrayHeader, true), base]);
}

/** A new block, moved if its elements are of a C type that needs more than a word's alignment. */
export function alignedBlock(emitter: Emitter, element: Type, block: ir.Value): ir.Value {
  const { size, align } = layoutOf(element);
  if (align <= 8) return block;
  return emitter.runtime('neat_array_align', [block, word(size), word(align)], 'ptr');
}

/** The array of all that the runtime has put in a new block. */
export function wholeBlock(emitter: Emitter, type: Type, base: ir.Value): Value {
  return arrayInBlock(
    emitter,
    type,
    emitter.load('i64', base, usedOffset, 'any', { nonnegative: true }),
    base,
  );
}

/** An array whose elements are still to be written. */
function allocateArray(emitter: Emitter, type: Type, length: ir.Value): Value {
  const size = word(sizeOf(elementTypeOf(type)));
  return arrayInBlock(
    emitter,
    type,
    length,
    emitter.runtime('neat_array_allocate', [length, size], 'ptr'),
  );
}

function allocateLiteral(emitter: Emitter, type: Type, length: number): Value {
  const element = elementTypeOf(type);
  const bytes = length * sizeOf(element);
  // The runtime puts a NUL after bytes, which programs that pass `.ptr` to C have come to expect.
  if (
    !emitter.lowering.options.optimize ||
    bytes > shortLiteral ||
    layoutOf(element).align > 8 ||
    sizeOf(element) === 1
  ) {
    return allocateArray(emitter, type, word(length));
  }
  const label = emitter.lowering.symbol('literal', element, () => qualifiedTypeName(element));
  const base = allocateBlock(emitter, {
    key: `${label}[${length}]`,
    label: `${label}[${length}]`,
    size: arrayHeader + bytes,
    align: 8,
    countOffset: 0,
    initialize(inner, block) {
      inner.store(block, word(1), 0, inner.lowering.aliasClass('count', 'i64'));
      for (const offset of [capacityOffset, usedOffset]) {
        inner.store(block, word(length), offset, inner.lowering.aliasClass('header', 'i64'));
      }
    },
    destroyContents(inner, block) {
      if (!isManaged(element)) return;
      inner.call(elementsDestroyer(inner.lowering, element), [
        inner.offset(block, arrayHeader),
        word(length),
      ]);
    },
  });
  return arrayInBlock(emitter, type, word(length), base);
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
export function arrayLiteral(emitter: Emitter, type: Type, items: readonly Value[]): Value {
  const element = elementTypeOf(type);
  const array = allocateLiteral(emitter, type, items.length);
  const bytes = items.length * sizeOf(element);
  const data = items.length > 8 && bytes > 0 ? constantData(element, items) : undefined;
  if (data) {
    const label = (): string => emitter.func.name;
    const table = emitter.lowering.table('elements', items, label, () => data);
    emitter.copy(array.parts[1], table, bytes, 8);
    return array;
  }
  for (const [index, item] of items.entries()) {
    write(emitter, elementAt(emitter, element, array.parts[1], word(index), 'element'), item);
  }
  return array;
}

export function lowerNewArray(emitter: FunctionEmitter, node: ExprOf<'newArray'>): Value {
  const length = emitter.scalar(node.length);
  const args = [length, word(sizeOf(elementTypeOf(node.type))), ...siteOf(emitter, node.span)];
  return arrayInBlock(emitter, node.type, length, emitter.runtime('neat_array_new', args, 'ptr'));
}

/** Copies the elements of `source` to memory that holds none yet. */
export function copyElements(emitter: Emitter, to: ir.Value, source: Value): void {
  const element = elementTypeOf(source.type);
  const [length, first] = source.parts;
  if (isManaged(element))
    emitter.call(elementsCopier(emitter.lowering, element), [to, first, length]);
  else if (length.kind === 'int') emitter.copy(to, first, Number(length.value) * sizeOf(element));
  else
    emitter.runtime('neat_copy', [to, first, emitter.binary('mul', length, word(sizeOf(element)))]);
}

export function duplicate(emitter: Emitter, type: Type, source: Value): Value {
  const array = allocateArray(emitter, type, source.parts[0]);
  emitter.enclosed(() => {
    if (copyRunsCode(elementTypeOf(type))) shield(emitter, source);
    copyElements(emitter, array.parts[1], source);
  });
  return array;
}

export function lowerArrayProperty(emitter: FunctionEmitter, node: ExprOf<'arrayProperty'>): Value {
  const operand = emitter.locate(node.operand, false);
  let result: Value;
  if (node.property === 'dup') {
    result = duplicate(emitter, node.type, peek(emitter, operand));
  } else {
    const index = ['length', 'ptr', 'base'].indexOf(node.property);
    const leaf = flatLeaves(operand.type)[index];
    const part = operand.kind === 'value' ? operand.parts[index] : loadLeaf(emitter, operand, leaf);
    result = makeValue(node.type, [part]);
  }
  if (isOwned(operand)) destroy(emitter, operand);
  return result;
}

/** Gives `$` its meaning. */
export function bindLength(emitter: FunctionEmitter, hole: Hole | undefined, array: Value): void {
  if (hole) emitter.holes.set(hole, makeValue(longType, [array.parts[0]]));
}

export function lowerSlice(emitter: FunctionEmitter, node: ExprOf<'slice'>): Value {
  const base = evaluateBefore(emitter, node.base, [node.from, node.to]);
  const isArray = base.type.kind === 'array';
  if (isArray) bindLength(emitter, node.length, base);
  const [from, to] = guarding(emitter, base, () => [
    emitter.scalar(node.from),
    emitter.scalar(node.to),
  ]);
  if (isArray) checkSlice(emitter, [from, to, base.parts[0]], node.span);
  const size = sizeOf(elementTypeOf(node.type));
  const start = base.parts[isArray ? 1 : 0];
  const fromStart = from.kind === 'int' && from.value === 0n;
  const length = fromStart ? to : emitter.binary('sub', to, from, isArray);
  const first = fromStart ? start : emitter.element(start, from, size, isArray);
  if (!isArray) return makeValue(node.type, [length, first, ir.nullPointer]);
  return valueWith(node.type, [length, first, base.parts[2]], base);
}

export function lowerArrayCast(emitter: FunctionEmitter, node: ExprOf<'arrayCast'>): Value {
  const operand = emitter.evaluate(node.operand);
  const [from, to] = [elementTypeOf(operand.type), elementTypeOf(node.type)];
  const [oldSize, newSize] = [sizeOf(from), sizeOf(to)];
  let [length, first, base] = operand.parts;
  if (oldSize !== newSize) {
    const bytes = emitter.binary('mul', length, word(oldSize));
    length = newSize === 0 ? word(0) : emitter.binary('udiv', bytes, word(newSize));
  }
  // `used` counts the old elements, so appending smaller ones in place would overwrite them.
  if (newSize < oldSize) emitter.runtime('neat_array_seal', [base]);
  const destroyer = elementsDestroyer(emitter.lowering, from);
  if (from !== to && (isManaged(from) || isManaged(to))) {
    emitter.runtime('neat_array_remember', [base, destroyer]);
  }
  return valueWith(node.type, [length, first, base], operand);
}
