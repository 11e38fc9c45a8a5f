// A function whose variables are used by nested functions keeps those in a frame. A nested function
// is given the nearest frame around it, and each frame links to the next one out. A heap closure
// is a copy of such frames, so a frame begins with room for an object's header.

import type { Fn, Local } from '../../check/typed/declarations.ts';
import { alignUp, layoutOf } from '../../check/typed/layout.ts';
import * as ir from '../../ir/index.ts';
import { objectHeader } from '../emit/class-layout.ts';
import type { Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { perUnit, type Unit } from '../emit/lowering.ts';

export const linkOffset = objectHeader;

export interface FrameLayout {
  readonly size: number;
  readonly offsets: ReadonlyMap<Local, number>;
}

/** The nearest function that has a frame: `fn` or one around it. */
export function frameOwner(unit: Unit, fn: Fn | undefined): Fn | undefined {
  let owner = fn;
  while (owner && !unit.survey.captured.has(owner)) owner = owner.parent;
  return owner;
}

/** Finds room for `local` after the first `size` bytes. */
export function placeVariable(
  local: Pick<Local, 'type' | 'byReference'>,
  size: number,
): { offset: number; end: number } {
  const layout = local.byReference ? { size: 8, align: 8 } : layoutOf(local.type);
  const offset = alignUp(size, Math.min(layout.align, 8));
  return { offset, end: offset + layout.size };
}

const layouts = perUnit(() => new Map<Fn, FrameLayout>());

export function frameLayout(unit: Unit, fn: Fn): FrameLayout {
  let layout = layouts(unit).get(fn);
  if (!layout) {
    let size = linkOffset + (frameOwner(unit, fn.parent) ? 8 : 0);
    const offsets = new Map<Local, number>();
    for (const local of unit.survey.captured.get(fn) ?? []) {
      const { offset, end } = placeVariable(local, size);
      offsets.set(local, offset);
      size = end;
    }
    layout = { size: alignUp(size, 8), offsets };
    layouts(unit).set(fn, layout);
  }
  return layout;
}

export function offsetInFrame(unit: Unit, local: Local): number {
  const offset = frameLayout(unit, local.owner).offsets.get(local);
  if (offset === undefined) throw new Error(`the variable ${local.name} is in no frame`);
  return offset;
}

export function linkAlias(unit: Unit): string {
  return unit.aliasClass('link', 'ptr');
}

/** Follows the links from `frame`, which is that of `from`, to the frame of `to`. */
export function followLinks(f: Emitter, frame: ir.Value, from: Fn | undefined, to: Fn): ir.Value {
  let address = frame;
  for (let at = from; at !== to; at = frameOwner(f.unit, at.parent)) {
    if (!at) throw new Error(`${to.name} is not around ${f.func.name}`);
    address = f.load('ptr', address, linkOffset, linkAlias(f.unit));
  }
  return address;
}

/** What a function that is nested in `fn` is called with. */
export function frameFor(f: FunctionEmitter, fn: Fn | undefined): ir.Value {
  const owner = frameOwner(f.unit, fn);
  if (!owner) return ir.nullPointer;
  if (owner === f.fn && f.frame) return f.frame;
  return followLinks(f, f.outerFrame ?? ir.nullPointer, frameOwner(f.unit, f.fn.parent), owner);
}

export function openFrame(f: FunctionEmitter): void {
  if (frameOwner(f.unit, f.fn) !== f.fn) return;
  f.frame = f.slot(frameLayout(f.unit, f.fn).size, 8);
  if (f.outerFrame && frameOwner(f.unit, f.fn.parent)) {
    f.store(f.frame, f.outerFrame, linkOffset, linkAlias(f.unit));
  }
}
