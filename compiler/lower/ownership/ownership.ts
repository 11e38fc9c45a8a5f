// The words of ownership. An expression gives a value that is *owned* (whoever uses it must end
// it) or *borrowed* (someone else will); see `Life`. Its user then does one of these:
//
//   take     Become its owner: move an owned value, copy a borrowed one.
//              mut auto b = a;        retain a; b = a; ...; release b
//   keep     Borrow an owned value until the operation or scope ends, and destroy it then.
//              make() == x            t = make(); compare t, x; release t
//   protect  Borrow any value through a stretch of code, its *region*. An owned one is kept. A
//            borrowed one gets a count of its own unless the region provably leaves its place alone.
//              auto s = a[0]; a[0] = t; use(s);      s = a[0]; retain s; ...; release s
//   hold     Protect, where the language says that a volatile value is copied. The copy is left
//            out only if no program could tell.
//              mut Noisy n; f(n);     t = copy n; f(t); destroy t
//   pin      Count the block that a place lies in, so that its address stays good.
//              a[0].grow();           retain a; grow(&a[0]); release a
//   shield   Count what a borrowed value refers to while hooks run, without making a copy.
//              b = a.dup;             retain a; copy each element; release a
//   adopt    Treat a reference that was cast from a pointer as owned.
//              auto c = cast(C) p;    c = p; ...; release c
//   lend     Let a `delegate!`, which counts nothing, use a counted `delegate`: see lending.ts.

import type { Expr } from '../../check/typed/tree.ts';
import type { Region } from '../analysis/locations.ts';
import { anyCode } from '../analysis/locations.ts';
import { isManaged, isNoisy } from '../analysis/traits.ts';
import type { Cleanup, Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { read, write } from '../emit/memory.ts';
import {
  type Lifetime,
  makeValue,
  type Operand,
  owned,
  type Place,
  type Value,
} from '../emit/operands.ts';
import { inMemory } from '../emit/shapes.ts';
import { copy, destroy, shield } from './copies.ts';
import { countedParts, withCountedParts } from './counted-parts.ts';

export function isOwned(operand: Operand): boolean {
  return operand.life === 'owned' && isManaged(operand.type);
}

/** A value that the caller must move or destroy. */
export function take(emitter: Emitter, value: Value): Value {
  if (value.life === 'owned' || value.life === 'constant') return value;
  const taken = isManaged(value.type) ? copy(emitter, value) : makeValue(value.type, value.parts);
  const pins = isNoisy(value.type) ? pinsOfValue.get(value) : undefined;
  if (pins) endPins(emitter, pins);
  return taken;
}

/** For the constructs that take over a reference which was cast from a pointer. */
export function adopt(value: Value): Value {
  return value.life === 'adoptable' ? makeValue(value.type, value.parts, 'owned') : value;
}

/** Destroys `value` now, if it is owned. */
export function drop(emitter: Emitter, value: Value): void {
  if (value.life === 'owned') destroy(emitter, value);
}

/** Destroys `value` with the enclosing operation or scope, if it is owned. */
export function dropLater(emitter: Emitter, value: Value): Cleanup | undefined {
  return isOwned(value) ? emitter.defer(() => destroy(emitter, value)) : undefined;
}

function borrowed(value: Value): Value {
  return value.life === 'constant' ? value : makeValue(value.type, value.parts, 'stable');
}

/** Keeps an owned value until the enclosing operation or scope ends. */
export function keep(emitter: Emitter, value: Value): Value {
  return dropLater(emitter, value) ? borrowed(value) : value;
}

function isOverwritten({ sources }: Lifetime, region: Region): boolean {
  return sources?.some(region) ?? false;
}

/** Whether `region` may free the block that a value or place lies in. */
export function losesOwner({ owner }: Lifetime, region: Region): boolean {
  return owner !== undefined && (isOverwritten(owner, region) || losesOwner(owner, region));
}

/** The cleanups of `pinOwner`. */
const ownerPins = new WeakSet<Cleanup['run']>();

/** Keeps alive the block that `operand` lies in, if `region` may free it. */
export function pinOwner(emitter: Emitter, operand: Operand, region: Region): void {
  const { owner } = operand;
  if (owner && (emitter.lowering.countsEveryBorrow || losesOwner(operand, region))) {
    const pin = dropLater(emitter, copy(emitter, owner));
    if (pin) ownerPins.add(pin.run);
  }
}

/** The region of a hook, where nothing depends on knowing better. */
export const anything: Region = () => true;

/** Whether `region` may end a borrowed value, by overwriting it or by freeing its block. */
export function mayEnd(value: Value, region: Region): boolean {
  return isOverwritten(value, region) || losesOwner(value, region);
}

/** A borrowed view of `value` that lasts through `region`, with a copy only if it needs one. */
export function protect(emitter: Emitter, value: Value, region: Region): Value {
  if (!isManaged(value.type) || value.life === 'constant') return value;
  if (value.life === 'owned') return keep(emitter, value);
  // Whatever the analysis finds, a program must see the same. So a value that can be counted unseen
  // is, and never delays the end of its block.
  const { countsEveryBorrow, literalCounts } = emitter.lowering;
  if (!isNoisy(value.type) && !literalCounts) {
    const needsCount = countsEveryBorrow || mayEnd(value, region);
    return needsCount ? keep(emitter, take(emitter, value)) : borrowed(value);
  }
  // A copy would show, so it is made only against what the region itself stores to.
  const byOwnCode: Region = (source) => (source !== anyCode || literalCounts) && region(source);
  if (isOverwritten(value, byOwnCode)) return keep(emitter, take(emitter, value));
  pinOwner(emitter, value, region);
  if (isOverwritten(value, region)) shield(emitter, value);
  return borrowed(value);
}

/** As `protect`, but a volatile value is copied wherever a program could tell. */
export function hold(emitter: Emitter, value: Value, region: Region): Value {
  const { lowering } = emitter;
  const mustCopy =
    value.life === 'volatile' &&
    isManaged(value.type) &&
    (isNoisy(value.type) || lowering.literalCounts || !lowering.optimizes('borrow'));
  return mustCopy ? keep(emitter, take(emitter, value)) : protect(emitter, value, region);
}

/** The cleanups of `evaluateBefore`. */
const briefPins = new WeakSet<Cleanup['run']>();
/** Those that a borrowed value with hooks relies on, until it is taken. */
const pinsOfValue = new WeakMap<Value, readonly Cleanup[]>();

function cleanupsSince(emitter: Emitter, mark: Cleanup | undefined): Cleanup[] {
  const cleanups: Cleanup[] = [];
  for (let at = emitter.cleanups; at && at.depth > (mark?.depth ?? 0); at = at.outer)
    cleanups.push(at);
  return cleanups;
}

function endPins(emitter: Emitter, pins: readonly Cleanup[]): void {
  for (const pin of pins) {
    let pending = emitter.cleanups;
    while (pending && pending.run !== pin.run) pending = pending.outer;
    emitter.forget(pending);
    pending?.run();
  }
}

/**
 * Evaluates `node` for an operation that yields a part or a view of it after `later` has run. The
 * result is still owned, or borrowed from where it was. If `later` may end it, it is pinned until
 * the whole access is complete, as `a[f()].name` is only with `.name`.
 */
export function evaluateBefore(
  emitter: FunctionEmitter,
  node: Expr,
  later: readonly Expr[],
): Value {
  const value = emitter.evaluateBase(node);
  if (value.life === 'owned' || value.life === 'constant') return value;
  const { countsEveryBorrow, survey } = emitter.lowering;
  if ((countsEveryBorrow && !survey.facts.hasHooks) || mayEnd(value, emitter.during(later))) {
    const pin = dropLater(emitter, copy(emitter, value));
    if (pin) briefPins.add(pin.run);
  }
  return value;
}

/**
 * Ends the pins that an access has made since `mark`, by taking its `value`. A copy of a value with
 * hooks would show, so there they last until it is taken, or else with the operation or scope.
 */
export function endBriefPins(emitter: Emitter, value: Value, mark: Cleanup | undefined): Value {
  const pins = cleanupsSince(emitter, mark).filter(({ run }) => briefPins.has(run));
  if (pins.length === 0) return value;
  if (isNoisy(value.type) && value.life !== 'owned') {
    pinsOfValue.set(value, pins);
    return value;
  }
  const taken = take(emitter, value);
  endPins(emitter, pins);
  return taken;
}

/** Runs `body`, during which a jump destroys `value` if it is owned. */
export function guarding<Result>(emitter: Emitter, value: Value, body: () => Result): Result {
  const cleanup = dropLater(emitter, value);
  const result = body();
  emitter.forget(cleanup);
  return result;
}

/** The optimizer matches a release to a retain by all the parts. Other builds need fewer. */
function readToDestroy(emitter: Emitter, place: Place): Value {
  if (emitter.lowering.options.optimize || inMemory(place.type)) return read(emitter, place);
  return withCountedParts(place.type, countedParts(emitter, place));
}

/**
 * Stores a value that is taken, and then destroys the old one, which may have owned the new. The pins
 * `since` a mark have served once it is stored, and end first, so that no destructor can tell of them.
 */
export function replace(
  emitter: Emitter,
  place: Place,
  value: Value,
  since?: { mark: Cleanup | undefined },
): void {
  const old = isManaged(place.type) ? readToDestroy(emitter, place) : undefined;
  write(emitter, place, value);
  if (since) {
    const isPin = ({ run }: Cleanup): boolean => briefPins.has(run) || ownerPins.has(run);
    endPins(emitter, cleanupsSince(emitter, since.mark).filter(isPin));
  }
  if (old) destroy(emitter, owned(old.type, old.parts));
}
