// Reference counts. The count of an object or closure is its second word; that of an array's block
// or a map is its first.
//
//   retain p     if (p) p.count += 1
//   release p    if (p && (p.count -= 1) == 0) { destroy the contents; free p }

import * as ir from '../../ir/index.ts';
import { type Emitter, word } from '../emit/emitter.ts';
import { depthOfFrees } from './free-lists.ts';
import type { Counting } from './threads.ts';

/** How deep frees may nest before the runtime turns the rest into a loop. */
const deepestFree = 4000;

export const alwaysInline: ir.FunctionAttributes = { inline: 'always' };

/** Whether the C library knows that there is no second thread: see runtime/core/alone.c. */
function isAlone(emitter: Emitter): ir.Value {
  const { lowering } = emitter;
  const pointer = lowering.external('neat_is_alone');
  const flag = emitter.load('ptr', pointer, 0, lowering.aliasClass('threads', 'ptr'));
  const value = emitter.load('i8', flag, 0, lowering.aliasClass('threads', 'i8'));
  return emitter.compare('ne', value, ir.int('i8', 0));
}

function byThreads(
  emitter: Emitter,
  types: readonly ir.Type[],
  alone: () => readonly ir.Value[],
  together: () => readonly ir.Value[],
): readonly ir.Value[] {
  const [yes, no, done] = [emitter.block(), emitter.block(), emitter.block(types)];
  emitter.branch(isAlone(emitter), yes, no);
  emitter.enter(yes);
  emitter.jump(done, alone());
  emitter.enter(no);
  emitter.jump(done, together());
  return emitter.enter(done);
}

/** For one who holds a reference to `block`. If it is the only one, no other thread can make more. */
function hasOneReference(emitter: Emitter, block: ir.Value, offset: number): ir.Value {
  const count = emitter.atomicLoad('i64', emitter.offset(block, offset, true), 'acquire');
  return emitter.compare('eq', count, word(1));
}

/** Whether no other thread can be using the block of an array that this one owns. */
export function isUsedAlone(emitter: Emitter, block: ir.Value): ir.Value {
  const isShared = emitter.not(hasOneReference(emitter, block, 0));
  return emitter.either(isShared, () => [isAlone(emitter)], [ir.bool(true)], false)[0];
}

export function raiseCount(
  emitter: Emitter,
  counting: Counting,
  block: ir.Value,
  offset: number,
): void {
  const plainly = (): ir.Value[] => {
    const alias = emitter.lowering.aliasClass('count', 'i64');
    const count = emitter.load('i64', block, offset, alias);
    // With this, the optimizer sees that the matching release cannot be the last.
    if (emitter.lowering.options.optimize) emitter.assume(emitter.compare('sgt', count, word(0)));
    emitter.store(block, emitter.binary('add', count, word(1), true), offset, alias);
    return [];
  };
  const atomically = (): ir.Value[] => {
    if (counting === 'text') emitter.runtime('neat_retain_text', [block]);
    else emitter.atomicUpdate('add', emitter.offset(block, offset, true), word(1), 'relaxed');
    return [];
  };
  if (counting === 'plain') plainly();
  else if (counting === 'atomic') atomically();
  else byThreads(emitter, [], plainly, atomically);
}

/** Lowers a count, and runs `last` if that was the last reference. */
export function lowerCount(
  emitter: Emitter,
  counting: Counting,
  block: ir.Value,
  offset: number,
  last: () => void,
): void {
  const plainly = (): ir.Value[] => {
    const alias = emitter.lowering.aliasClass('count', 'i64');
    const count = emitter.binary('sub', emitter.load('i64', block, offset, alias), word(1), true);
    emitter.store(block, count, offset, alias);
    return [emitter.compare('eq', count, word(0))];
  };
  const atomically = (): ir.Value[] => {
    const address = emitter.offset(block, offset, true);
    const before = emitter.atomicUpdate('sub', address, word(1), 'acq_rel');
    return [emitter.compare('eq', before, word(1))];
  };
  const inRuntime = (): ir.Value[] => {
    emitter.runtime('neat_release_text', [block]);
    return [ir.bool(false)];
  };
  const unlessLast = (lower: () => ir.Value[]) => () =>
    emitter.either(emitter.not(hasOneReference(emitter, block, offset)), lower, [ir.bool(true)]);
  const ways: Record<Counting, () => readonly ir.Value[]> = {
    plain: plainly,
    atomic: atomically,
    shared: () => byThreads(emitter, ['i1'], plainly, unlessLast(atomically)),
    text: () => byThreads(emitter, ['i1'], plainly, unlessLast(inRuntime)),
    watched: () => byThreads(emitter, ['i1'], plainly, atomically),
  };
  emitter.when(ways[counting]()[0], last);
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
