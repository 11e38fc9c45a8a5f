// The quick paths of runtime/core/memory.c, which optimized code has inline.
//
//   allocate    block = list.first; if (block) { list.first = *block; list.room += 1 } else slowly
//   free        if (list.room > 0) { *block = list.first; list.first = block; list.room -= 1 } else slowly

import { alignUp } from '../../check/typed/layout.ts';
import type * as ir from '../../ir/index.ts';
import { type Emitter, word } from '../emit/emitter.ts';

/** There is a list for each multiple of 8 up to this size. */
const largestPooled = 512;

// The layout of `struct cache`, which starts with the depth, and of `struct free_list`.
const listsOffset = 8;
const listSize = 16;
const roomOffset = 8;

function wordsIn(size: number): number {
  return alignUp(size, 8) / 8;
}

/** This thread's `struct cache`, if the code is to use it inline. */
function ownCache(emitter: Emitter): ir.Value | undefined {
  const { lowering } = emitter;
  const { pooled, threaded, options } = lowering;
  if (!pooled || !options.optimize) return undefined;
  if (!threaded) return lowering.external('neat_main_cache');
  if (options.emulatesThreadLocals) return undefined;
  const pointer = lowering.external('neat_own_cache', true);
  return emitter.load('ptr', pointer, 0, lowering.aliasClass('own-cache', 'ptr'));
}

function freeList(emitter: Emitter, size: number): ir.Value | undefined {
  const cache = size <= largestPooled ? ownCache(emitter) : undefined;
  return cache && emitter.offset(cache, listsOffset + wordsIn(size) * listSize);
}

/** The address of the number of frees that this thread is in the middle of. */
export function depthOfFrees(emitter: Emitter): ir.Value {
  const { lowering } = emitter;
  // `neat_free_later` makes room in one count. A second one, in a patch, would stay at its limit.
  if (lowering.options.patchable) return lowering.commonVariable('neat_depth_of_frees', 8);
  return ownCache(emitter) ?? lowering.variable('depth', undefined, 'free', 8, true);
}

export function allocate(emitter: Emitter, size: number): ir.Value {
  const list = freeList(emitter, size);
  const slowly = (): ir.Value[] => [emitter.runtime('neat_allocate', [word(size)], 'ptr')];
  if (!list) return slowly()[0];
  const alias = emitter.lowering.aliasClass('allocator', 'ptr');
  const first = emitter.load('ptr', list, 0, alias);
  const [pop, refill, done] = [emitter.block(), emitter.block(), emitter.block(['ptr'])];
  emitter.branch(emitter.notNull(first), pop, refill, true);
  emitter.enter(pop);
  emitter.store(list, emitter.load('ptr', first), 0, alias);
  const room = emitter.load('i64', list, roomOffset, alias);
  emitter.store(list, emitter.binary('add', room, word(1)), roomOffset, alias);
  emitter.jump(done, [first]);
  emitter.enter(refill);
  emitter.jump(done, slowly());
  const [block] = emitter.enter(done);
  emitter.assume(emitter.notNull(block));
  return block;
}

export function free(emitter: Emitter, block: ir.Value, size: number): void {
  const list = freeList(emitter, size);
  if (!list) {
    emitter.runtime('neat_free', [block]);
    return;
  }
  const alias = emitter.lowering.aliasClass('allocator', 'ptr');
  const room = emitter.load('i64', list, roomOffset, alias);
  const [push, full, done] = [emitter.block(), emitter.block(), emitter.block()];
  emitter.branch(emitter.compare('sgt', room, word(0)), push, full, true);
  emitter.enter(push);
  emitter.store(block, emitter.load('ptr', list, 0, alias));
  emitter.store(list, block, 0, alias);
  emitter.store(list, emitter.binary('sub', room, word(1)), roomOffset, alias);
  emitter.jump(done);
  emitter.enter(full);
  emitter.runtime('neat_free_slowly', [block, word(wordsIn(size))]);
  emitter.jump(done);
  emitter.enter(done);
}
