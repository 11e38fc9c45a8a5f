// The `this` of a struct's method, which is passed by address.
//
// If a heap closure may come to use that `this`, the method needs its home too (ownership/boxes.ts).
// Its context is then the address of the pair {address, home}, so that a delegate can carry it.

import type { Fn, Local } from '../../check/typed/declarations.ts';
import type { Expr, Receiver } from '../../check/typed/tree.ts';
import * as ir from '../../ir/index.ts';
import {
  changesBytes,
  changesCounted,
  givesAddress,
  sharesWithHeap,
} from '../analysis/behaviours.ts';
import type { Region } from '../analysis/locations.ts';
import { isHookOrConstructor, isManaged, isNoisy } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { addressOf, spill, temporary } from '../emit/memory.ts';
import { bytesOf, makeValue, type Place, placeAt, type Value } from '../emit/operands.ts';
import { inMemory } from '../emit/shapes.ts';
import {
  boxType,
  contentOf,
  endAt,
  extentOfHiddenCopy,
  holdAt,
  newBox,
} from '../ownership/boxes.ts';
import { keepFor } from '../ownership/lending.ts';
import { isOwned, pinOwner, protect, take } from '../ownership/ownership.ts';
import { homeOffset } from './frames.ts';
import { bindReference, homeOfPlace } from './variables.ts';

interface Housed {
  readonly place: Place;
  readonly home: ir.Value;
}

function needsHome(lowering: Lowering, method: Fn): boolean {
  return (
    (lowering.writes.effectOnSelf(method) & sharesWithHeap) !== 0 && !isHookOrConstructor(method)
  );
}

/** Whether `method` needs a copy of a struct that it must not change, or can borrow it. */
function needsCopy({ writes, countsEveryBorrow }: Lowering, method: Fn, { type }: Value): boolean {
  const effect = writes.effectOnSelf(method);
  if (effect & (changesCounted | sharesWithHeap)) return isManaged(type);
  return !isNoisy(type) && isManaged(type) && (countsEveryBorrow || (effect & givesAddress) !== 0);
}

/** A struct for `method` to work on, whose changes nobody will see. */
function scratchOnStack(emitter: FunctionEmitter, method: Fn, value: Value, region: Region): Place {
  const { type } = value;
  if (!isOwned(value) && !needsCopy(emitter.lowering, method, value)) {
    const borrowed = protect(emitter, value, region);
    const isChanged = emitter.lowering.writes.effectOnSelf(method) & changesBytes;
    return inMemory(type) && !isChanged ? bytesOf(borrowed) : spill(emitter, borrowed);
  }
  const extent = extentOfHiddenCopy(value);
  const isInPlace = isOwned(value) && inMemory(type);
  const scratch = isInPlace ? bytesOf(value) : temporary(emitter, type);
  if (!isInPlace) holdAt(emitter, scratch, value, extent);
  emitter.defer(() => endAt(emitter, scratch, extent));
  return scratch;
}

function scratchInBox(emitter: FunctionEmitter, use: Expr, method: Fn, value: Value): Housed {
  const owns = isOwned(value) || needsCopy(emitter.lowering, method, value);
  const box = newBox(emitter, value, owns ? extentOfHiddenCopy(value) : 'counts');
  const [home] = keepFor(emitter, use, box).parts;
  return { place: contentOf(value.type, home), home };
}

function locateStruct(
  emitter: FunctionEmitter,
  use: Expr,
  method: Fn,
  receiver: Receiver,
  region: Region,
): Housed {
  const isKept = emitter.keepers.has(use);
  const isHoused = isKept || needsHome(emitter.lowering, method);
  if (!receiver.inPlace) {
    const value = emitter.evaluate(receiver.value);
    if (isHoused) return scratchInBox(emitter, use, method, value);
    return { place: scratchOnStack(emitter, method, value, region), home: ir.nullPointer };
  }
  const place = emitter.place(receiver.value);
  if (!isHoused) {
    pinOwner(emitter, place, region);
    return { place, home: ir.nullPointer };
  }
  const home = homeOfPlace(emitter, receiver.value, place);
  if (isKept) keepFor(emitter, use, take(emitter, makeValue(boxType, [home], 'stable')));
  return { place, home };
}

/** The context for `method`, which stays good through `region`. `use` is the call or the delegate. */
export function structContext(
  emitter: FunctionEmitter,
  use: Expr,
  method: Fn,
  receiver: Receiver,
  region: Region,
): ir.Value {
  const { place, home } = locateStruct(emitter, use, method, receiver, region);
  const address = addressOf(emitter, place);
  if (!needsHome(emitter.lowering, method)) return address;
  const pair = emitter.slot(2 * homeOffset, 8);
  emitter.store(pair, address);
  emitter.store(pair, home, homeOffset);
  return pair;
}

/** The other side of `structContext`. */
export function bindStructSelf(
  emitter: FunctionEmitter,
  self: Local,
  context: ir.Value,
  position: number,
): void {
  const isPair = needsHome(emitter.lowering, emitter.fn);
  const address = isPair ? emitter.load('ptr', context) : context;
  const home = isPair ? emitter.load('ptr', context, homeOffset) : ir.nullPointer;
  bindReference(emitter, self, placeAt(self.type, address, 0, 'element'), home, position);
}
