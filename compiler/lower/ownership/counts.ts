// Reference counts. The count of an object or closure is its second word; that of an array's block
// or a map is its first.
//
//   retain p     if (p) p.count += 1
//   release p    if (p && (p.count -= 1) == 0) { destroy the contents; free p }

import * as ir from '../../ir/index.ts';
import { type Emitter, word } from '../emit/emitter.ts';
import { depthOfFrees } from './free-lists.ts';

/** How deep frees may nest before the runtime turns the rest into a loop. */
const deepestFree = 4000;

export const alwaysInline: ir.FunctionAttributes = { inline: 'always' };

export function raiseCount(emitter: Emitter, block: ir.Value, offset: number): void {
  if (emitter.lowering.threaded) {
    emitter.atomicUpdate('add', emitter.offset(block, offset, true), word(1), 'relaxed');
    return;
  }
  const alias = emitter.lowering.aliasClass('count', 'i64');
  const count = emitter.load('i64', block, offset, alias);
  // With this, the optimizer sees that the matching release cannot be the last.
  if (emitter.lowering.options.optimize) emitter.assume(emitter.compare('sgt', count, word(0)));
  emitter.store(block, emitter.binary('add', count, word(1), true), offset, alias);
}

/** Lowers a count, and runs `last` if that was the last reference. */
export function lowerCount(
  emitter: Emitter,
  block: ir.Value,
  offset: number,
  last: () => void,
): void {
  if (emitter.lowering.threaded) {
    const before = emitter.atomicUpdate(
      'sub',
      emitter.offset(block, offset, true),
      word(1),
      'acq_rel',
    );
    emitter.when(emitter.compare('eq', before, word(1)), last);
    return;
  }
  const alias = emitter.lowering.aliasClass('count', 'i64');
  const count = emitter.binary('sub', emitter.load('i64', block, offset, alias), word(1), true);
  emitter.store(block, count, offset, alias);
  emitter.when(emitter.compare('eq', count, word(0)), last);
}

/** Writes the body of a routine that frees `block`, so that a long chain cannot use up the stack. */
export function freeWithBoundedDepth(emitter: Emitter, block: ir.Value, free: () => void): void {
  const counter = depthOfFrees(emitter);
  const alias = emitter.lowering.aliasClass('allocator', 'i64');
  const depth = emitter.load('i64', counter, 0, alias);
  emitter.require(emitter.compare('slt', depth, word(deepestFree)), () => {
    emitter.runtime('neat_free_later', [ir.symbol(emitter.func.name), block, counter]);
    emitter.return();
  });
  emitter.store(counter, emitter.binary('add', depth, word(1), true), 0, alias);
  free();
  emitter.store(counter, depth, 0, alias);
}
