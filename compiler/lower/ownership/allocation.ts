// Heap blocks whose size is known at compile time: objects, closures and short array literals.

import { alignUp } from '../../check/typed/layout.ts';
import * as ir from '../../ir/index.ts';
import type { MovableBlock } from '../../ir/passes/stack-blocks.ts';
import { countOffset } from '../emit/class-layout.ts';
import { Emitter, routine, word } from '../emit/emitter.ts';
import { perUnit, type Unit } from '../emit/lowering.ts';
import { alwaysInline, freeWithBoundedDepth, lowerCount } from './counts.ts';

/** The runtime keeps a list of free blocks for each multiple of 8 up to this size. */
const largestPooled = 512;

export interface BlockKind {
  readonly key: unknown;
  readonly label: string;
  readonly size: number;
  readonly countOffset: number;
  /** Fills in a new block, whose count is 1. */
  readonly initialize: (f: Emitter, block: ir.Value) => void;
  readonly destroyContents: (f: Emitter, block: ir.Value) => void;
}

/** By the name of the routine that allocates each. */
export const movableBlocks = perUnit(() => new Map<string, MovableBlock>());

/** For `--check-leaks`: the name of each kind of object, with the number that are alive. */
export const census = perUnit(() => new Map<unknown, { label: string; counter: ir.Constant }>());

function freeList(f: Emitter, size: number): ir.Value | undefined {
  const inline = f.unit.pooled && f.unit.options.optimize && size <= largestPooled;
  return inline ? f.offset(f.unit.external('neat_free_lists'), alignUp(size, 8)) : undefined;
}

function allocate(f: Emitter, size: number): ir.Value {
  const list = freeList(f, size);
  const slowly = (): ir.Value[] => [f.runtime('neat_allocate', [word(size)], 'ptr')];
  if (!list) return slowly()[0];
  const alias = f.unit.aliasClass('allocator', 'ptr');
  const first = f.load('ptr', list, 0, alias);
  const [pop, refill, done] = [f.block(), f.block(), f.block(['ptr'])];
  f.branch(f.notNull(first), pop, refill, true);
  f.enter(pop);
  f.store(list, f.load('ptr', first), 0, alias);
  f.jump(done, [first]);
  f.enter(refill);
  f.jump(done, slowly());
  const [block] = f.enter(done);
  f.assume(f.notNull(block));
  return block;
}

function free(f: Emitter, block: ir.Value, size: number): void {
  const list = freeList(f, size);
  if (!list) {
    f.runtime('neat_free', [block]);
    return;
  }
  const alias = f.unit.aliasClass('allocator', 'ptr');
  f.store(block, f.load('ptr', list, 0, alias));
  f.store(list, block, 0, alias);
}

export function allocateBlock(f: Emitter, kind: BlockKind): ir.Value {
  const { unit } = f;
  const common = { key: kind.key, label: () => kind.label, attributes: alwaysInline };
  const described = { ...common, kind: 'new', parameters: [], results: ['ptr'] } as const;
  const name = routine(unit, described, (g) => {
    const block = allocate(g, kind.size);
    kind.initialize(g, block);
    return [block];
  });
  if (
    unit.options.optimize &&
    !unit.survey.facts.releasesByHand &&
    !movableBlocks(unit).has(name)
  ) {
    const onStack = { ...common, parameters: ['ptr'] } as const;
    movableBlocks(unit).set(name, {
      size: alignUp(kind.size, 8),
      initialize: routine(unit, { ...onStack, kind: 'new-in-place' }, (g, [block]) => {
        kind.initialize(g, block);
      }),
      release: routine(unit, { ...onStack, kind: 'release-in-place' }, (g, [block]) => {
        lowerCount(g, block, kind.countOffset, () => kind.destroyContents(g, block));
      }),
    });
  }
  const [block] = f.call(name, [], ['ptr']);
  f.neverNull.add(block);
  return block;
}

export interface ObjectKind extends Omit<BlockKind, 'countOffset'> {
  readonly table: ir.Value;
  /** Whether its contents can hold further objects. */
  readonly nests: boolean;
}

/** An object or a closure: zeroed, with a method table and a count. */
export function objectBlock(kind: ObjectKind): BlockKind {
  return {
    ...kind,
    countOffset,
    initialize(f, block) {
      f.clear(f.offset(block, 16, true), alignUp(kind.size, 8) - 16, 8);
      f.store(block, kind.table, 0, f.unit.aliasClass('table', 'ptr'));
      f.store(block, word(1), countOffset, f.unit.aliasClass('count', 'i64'));
      kind.initialize(f, block);
      changeCensus(f, kind, 1);
    },
    destroyContents(f, block) {
      kind.destroyContents(f, block);
      changeCensus(f, kind, -1);
    },
  };
}

function changeCensus(f: Emitter, { key, label }: ObjectKind, by: number): void {
  if (!f.unit.options.checkLeaks) return;
  const counter = f.unit.variable('alive', key, label, 8, false);
  census(f.unit).set(key, { label, counter });
  f.atomicUpdate('add', counter, word(by), 'relaxed');
}

/** Defines `name` as the routine that ends an object or closure whose count has reached 0. */
export function defineDestroyer(unit: Unit, name: string, kind: ObjectKind): void {
  // Out of line, it keeps each release small, and the block's old and new uses in order.
  const signature = { parameters: ['ptr'], results: [] } as const;
  const f = new Emitter(unit, ir.addFunction(unit.module, name, signature, { inline: 'never' }));
  const [block] = f.parameters;
  const end = (): void => {
    objectBlock(kind).destroyContents(f, block);
    free(f, block, kind.size);
  };
  if (kind.nests) freeWithBoundedDepth(f, block, end);
  else end();
  f.return();
  f.finish();
}
