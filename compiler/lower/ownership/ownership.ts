// The three ways to use a value: take it, hold it for a while, or inspect it.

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
