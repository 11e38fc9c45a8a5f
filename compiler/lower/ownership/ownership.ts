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
//   adopt    Treat a reference that was cast from a pointer as owned.
//              auto c = cast(C) p;    c = p; ...; release c
//   lend     Let a `delegate!`, which counts nothing, use a counted `delegate`: see lending.ts.

import type { Expr } from '../../check/typed/tree.ts';
import { isManaged, isNoisy } from '../analysis/traits.ts';
import type { Region } from '../analysis/writes.ts';
import type { Cleanup, Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { type Lifetime, makeValue, type Operand, type Value } from '../emit/operands.ts';
import { copy, destroy } from './copies.ts';

export function isOwned(operand: Operand): boolean {
  return operand.life === 'owned' && isManaged(operand.type);
}

/** A value that the caller must move or destroy. */
export function take(emitter: Emitter, value: Value): Value {
  if (value.life === 'owned' || value.life === 'constant') return value;
  return isManaged(value.type) ? copy(emitter, value) : makeValue(value.type, value.parts);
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

/** Keeps alive the block that `operand` lies in, if `region` may free it. */
export function pinOwner(emitter: Emitter, operand: Operand, region: Region): void {
  if (operand.owner && losesOwner(operand, region)) keep(emitter, copy(emitter, operand.owner));
}

/** A borrowed view of `value` that lasts through `region`, with a copy only if it needs one. */
export function protect(emitter: Emitter, value: Value, region: Region): Value {
  if (!isManaged(value.type) || value.life === 'constant') return value;
  if (value.life === 'owned') return keep(emitter, value);
  const { owner } = value;
  // A count on the value is as good as one on its block, which would make an append copy the block.
  const unseen =
    owner &&
    !emitter.lowering.literalCounts &&
    !emitter.lowering.survey.endIsObservable(owner.type);
  if (isOverwritten(value, region) || (unseen && losesOwner(value, region))) {
    return keep(emitter, copy(emitter, value));
  }
  pinOwner(emitter, value, region);
  return borrowed(value);
}

/** As `protect`, but a volatile value is copied wherever a program could tell. */
export function hold(emitter: Emitter, value: Value, region: Region): Value {
  const { lowering } = emitter;
  const mustCopy =
    value.life === 'volatile' &&
    isManaged(value.type) &&
    (isNoisy(value.type) || lowering.literalCounts || !lowering.optimizes('borrow'));
  return mustCopy ? keep(emitter, copy(emitter, value)) : protect(emitter, value, region);
}

/**
 * Evaluates `node` for an operation that yields a part or a view of it after `later` has run. The
 * result is still owned, or borrowed from where it was, unless `later` may end it.
 */
export function evaluateBefore(
  emitter: FunctionEmitter,
  node: Expr,
  later: readonly Expr[],
): Value {
  const value = emitter.evaluate(node);
  if (value.life === 'owned' || value.life === 'constant') return value;
  const region = emitter.during(later);
  return isOverwritten(value, region) || losesOwner(value, region) ? copy(emitter, value) : value;
}

/** Runs `body`, during which a jump destroys `value` if it is owned. */
export function guarding<Result>(emitter: Emitter, value: Value, body: () => Result): Result {
  const cleanup = dropLater(emitter, value);
  const result = body();
  emitter.forget(cleanup);
  return result;
}
