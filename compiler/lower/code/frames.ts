// A function whose variables are used by nested functions keeps those in a frame. A nested function
// is given the nearest frame around it, and each frame links to the next one out. A heap closure
// is a copy of such frames, so a frame begins with room for an object's header.
//
//   mut int n; void add() { n++; }   frame = { header, n };  add(frame) { frame.n++; }

import type { Fn, Layout, Local } from '../../check/typed/declarations.ts';
import { alignUp, layoutOf } from '../../check/typed/layout.ts';
import * as ir from '../../ir/index.ts';
import { objectHeader } from '../emit/class-layout.ts';
import type { Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { type Lowering, perProgram } from '../emit/lowering.ts';

export const linkOffset = objectHeader;

export interface FrameLayout {
  readonly size: number;
  readonly offsets: ReadonlyMap<Local, number>;
}

/** The nearest function that has a frame: `fn` or one around it. */
export function frameOwner(lowering: Lowering, fn: Fn | undefined): Fn | undefined {
  let owner = fn;
  while (owner && !lowering.survey.captured.has(owner)) owner = owner.parent;
  return owner;
}

/** A variable that lies elsewhere is in a frame as its address, and then its home (boxes.ts). */
export const homeOffset = 8;
const referenceLayout: Layout = { size: 16, align: 8 };

export function liesElsewhere(lowering: Lowering, local: Local): boolean {
  return local.byReference || lowering.isBoxed(local);
}

/** Finds room for `layout` after the first `size` bytes. */
export function placeAfter(size: number, layout: Layout): { offset: number; end: number } {
  const offset = alignUp(size, Math.min(layout.align, 8));
  return { offset, end: offset + layout.size };
}

const layouts = perProgram(() => new Map<Fn, FrameLayout>());

export function frameLayout(lowering: Lowering, fn: Fn): FrameLayout {
  let layout = layouts(lowering).get(fn);
  if (!layout) {
    let size = linkOffset + (frameOwner(lowering, fn.parent) ? 8 : 0);
    const offsets = new Map<Local, number>();
    for (const local of lowering.survey.captured.get(fn) ?? []) {
      const layout = liesElsewhere(lowering, local) ? referenceLayout : layoutOf(local.type);
      const { offset, end } = placeAfter(size, layout);
      offsets.set(local, offset);
      size = end;
    }
    layout = { size: alignUp(size, 8), offsets };
    layouts(lowering).set(fn, layout);
  }
  return layout;
}

export function offsetInFrame(lowering: Lowering, local: Local): number {
  const offset = frameLayout(lowering, local.owner).offsets.get(local);
  if (offset === undefined) throw new Error(`the variable ${local.name} is in no frame`);
  return offset;
}

export function linkAlias(lowering: Lowering): string {
  return lowering.aliasClass('link', 'ptr');
}

/** Follows the links from `frame`, which is that of `from`, to the frame of `to`. */
export function followLinks(
  emitter: Emitter,
  frame: ir.Value,
  from: Fn | undefined,
  to: Fn,
): ir.Value {
  let address = frame;
  for (let at = from; at !== to; at = frameOwner(emitter.lowering, at.parent)) {
    if (!at) throw new Error(`${to.name} is not around ${emitter.func.name}`);
    address = emitter.load('ptr', address, linkOffset, linkAlias(emitter.lowering));
  }
  return address;
}

/** What a function that is nested in `fn` is called with. */
export function frameFor(emitter: FunctionEmitter, fn: Fn | undefined): ir.Value {
  const owner = frameOwner(emitter.lowering, fn);
  if (!owner) return ir.nullPointer;
  if (owner === emitter.fn && emitter.frame) return emitter.frame;
  return followLinks(
    emitter,
    emitter.outerFrame ?? ir.nullPointer,
    frameOwner(emitter.lowering, emitter.fn.parent),
    owner,
  );
}

export function openFrame(emitter: FunctionEmitter): void {
  if (frameOwner(emitter.lowering, emitter.fn) !== emitter.fn) return;
  emitter.frame = emitter.slot(frameLayout(emitter.lowering, emitter.fn).size, 8);
  if (emitter.outerFrame && frameOwner(emitter.lowering, emitter.fn.parent)) {
    emitter.store(emitter.frame, emitter.outerFrame, linkOffset, linkAlias(emitter.lowering));
  }
}
