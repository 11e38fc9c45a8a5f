// Heap blocks whose size is known at compile time: objects, closures and short array literals.
//
//   new Node    new.Node(): take a block from the free list of its size, zero it, set table and count
//
// Each kind also gets `new-in-place` and `release-in-place`, which the pass `stack-blocks` calls
// instead when the block can live in the frame.

import { alignUp, layoutOf } from '../../check/typed/layout.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { MovableBlock } from '../../ir/passes/stack-blocks.ts';
import { isOpaqueReference, reaches } from '../analysis/traits.ts';
import { countOffset } from '../emit/class-layout.ts';
import { Emitter, routine, word } from '../emit/emitter.ts';
import { type Lowering, perProgram } from '../emit/lowering.ts';
import { alwaysInline, freeWithBoundedDepth, lowerCount } from './counts.ts';
import { allocate, free } from './free-lists.ts';

export interface BlockKind {
  readonly key: unknown;
  readonly label: string;
  readonly size: number;
  /** The greatest alignment among its contents, and at least 8. */
  readonly align: number;
  readonly countOffset: number;
  /** Fills in a new block, whose count is 1. */
  readonly initialize: (emitter: Emitter, block: ir.Value) => void;
  readonly destroyContents: (emitter: Emitter, block: ir.Value) => void;
}

/** By the name of the routine that allocates each. */
export const movableBlocks = perProgram(() => new Map<string, MovableBlock>());

export function greatestAlignment(types: readonly Type[]): number {
  return types.reduce((align, type) => Math.max(align, layoutOf(type).align), 8);
}

/** Only C types can need more than the allocator gives unasked. */
function isOverAligned({ align }: Pick<BlockKind, 'align'>): boolean {
  return align > 8;
}

export function allocateBlock(emitter: Emitter, kind: BlockKind): ir.Value {
  const { lowering } = emitter;
  const common = { key: kind.key, label: () => kind.label, attributes: alwaysInline };
  const described = { ...common, kind: 'new', parameters: [], results: ['ptr'] } as const;
  const name = routine(lowering, described, (inner) => {
    const size = alignUp(kind.size, 8);
    const block = isOverAligned(kind)
      ? inner.runtime('neat_allocate_aligned', [size, kind.align, 0].map(word), 'ptr')
      : allocate(inner, size);
    kind.initialize(inner, block);
    return [block];
  });
  if (
    lowering.options.optimize &&
    !lowering.survey.facts.releasesByHand &&
    !isOverAligned(kind) &&
    !movableBlocks(lowering).has(name)
  ) {
    const onStack = { ...common, parameters: ['ptr'] } as const;
    movableBlocks(lowering).set(name, {
      size: alignUp(kind.size, 8),
      initialize: routine(lowering, { ...onStack, kind: 'new-in-place' }, (inner, [block]) => {
        kind.initialize(inner, block);
      }),
      release: routine(lowering, { ...onStack, kind: 'release-in-place' }, (inner, [block]) => {
        // No pointer to it is stored anywhere, so no other thread has one.
        const end = (): void => kind.destroyContents(inner, block);
        lowerCount(inner, 'plain', block, kind.countOffset, end);
      }),
    });
  }
  const [block] = emitter.call(name, [], ['ptr']);
  emitter.neverNull.add(block);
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
    initialize(emitter, block) {
      emitter.clear(emitter.offset(block, 16, true), alignUp(kind.size, 8) - 16, 8);
      emitter.store(block, kind.table, 0, emitter.lowering.aliasClass('table', 'ptr'));
      emitter.store(block, word(1), countOffset, emitter.lowering.aliasClass('count', 'i64'));
      kind.initialize(emitter, block);
    },
    destroyContents(emitter, block) {
      if (emitter.lowering.options.checkLeaks) emitter.runtime('neat_untrack', [block]);
      kind.destroyContents(emitter, block);
    },
  };
}

/** Defines `name` as the routine that ends an object or closure whose count has reached 0. */
export function defineDestroyer(lowering: Lowering, name: string, kind: ObjectKind): void {
  // Out of line, it keeps each release small, and the block's old and new uses in order.
  const signature = { parameters: ['ptr'], results: [] } as const;
  const emitter = new Emitter(
    lowering,
    ir.addFunction(lowering.module, name, signature, { inline: 'never' }),
  );
  const [block] = emitter.parameters;
  const end = (): void => objectBlock(kind).destroyContents(emitter, block);
  if (kind.nests) freeWithBoundedDepth(emitter, block, end);
  else end();
  if (isOverAligned(kind)) emitter.runtime('neat_free_aligned', [block]);
  else free(emitter, block, kind.size);
  emitter.return();
  emitter.finish();
}

interface Anonymous extends Pick<BlockKind, 'label' | 'size' | 'destroyContents'> {
  /** The types of the values in it. */
  readonly contents: readonly Type[];
}

/** A new kind of object that has no class: a closure or a box. */
export function declareKind(lowering: Lowering, described: Anonymous): ObjectKind {
  const { label, size, contents, destroyContents } = described;
  const destroyer = lowering.symbol('free', described, () => label);
  const kind: ObjectKind = {
    key: described,
    label,
    size,
    align: greatestAlignment(contents),
    table: lowering.table(
      'table',
      described,
      () => label,
      () => [ir.symbol(destroyer)],
    ),
    nests: reaches(contents, isOpaqueReference),
    initialize() {},
    destroyContents,
  };
  lowering.pending.push(() => defineDestroyer(lowering, destroyer, kind));
  return kind;
}
