// Reference counts. The count of an object or closure is its second word; that of an array's block
// or a map is its first.

import * as ir from '../../ir/index.ts';
import { type Emitter, word } from '../emit/emitter.ts';

/** How deep frees may nest before the runtime turns the rest into a loop. */
const deepestFree = 4000;

export const alwaysInline: ir.FunctionAttributes = { inline: 'always' };

export function raiseCount(f: Emitter, block: ir.Value, offset: number): void {
  if (f.unit.threaded) {
    f.atomicUpdate('add', f.offset(block, offset, true), word(1), 'relaxed');
    return;
  }
  const alias = f.unit.aliasClass('count', 'i64');
  const count = f.load('i64', block, offset, alias);
  // With this, the optimizer sees that the matching release cannot be the last.
  if (f.unit.options.optimize) f.assume(f.compare('sgt', count, word(0)));
  f.store(block, f.binary('add', count, word(1), true), offset, alias);
}

/** Lowers a count, and runs `last` if that was the last reference. */
export function lowerCount(f: Emitter, block: ir.Value, offset: number, last: () => void): void {
  if (f.unit.threaded) {
    const before = f.atomicUpdate('sub', f.offset(block, offset, true), word(1), 'acq_rel');
    f.when(f.compare('eq', before, word(1)), last);
    return;
  }
  const alias = f.unit.aliasClass('count', 'i64');
  const count = f.binary('sub', f.load('i64', block, offset, alias), word(1), true);
  f.store(block, count, offset, alias);
  f.when(f.compare('eq', count, word(0)), last);
}

/** Writes the body of a routine that frees `block`, so that a long chain cannot use up the stack. */
export function freeWithBoundedDepth(f: Emitter, block: ir.Value, free: () => void): void {
  const counter = f.unit.variable('depth', undefined, 'free', 8, true);
  const alias = f.unit.aliasClass('allocator', 'i64');
  const depth = f.load('i64', counter, 0, alias);
  f.require(f.compare('slt', depth, word(deepestFree)), () => {
    f.runtime('neat_free_later', [ir.symbol(f.func.name), block, counter]);
    f.return();
  });
  f.store(counter, f.binary('add', depth, word(1), true), 0, alias);
  free();
  f.store(counter, depth, 0, alias);
}
