// Calls. The caller holds each argument until the call returns, and the result is the caller's.
//
//   f(name, make())    t = make(); r = f(name, t); release t

import type { Fn } from '../../check/typed/declarations.ts';
import type { Expr, ExprOf, Receiver } from '../../check/typed/tree.ts';
import type * as ir from '../../ir/index.ts';
import { isManaged } from '../analysis/traits.ts';
import { changesBytes, changesCounted, type Region } from '../analysis/writes.ts';
import { checkNotNull } from '../emit/checks.ts';
import { objectStart } from '../emit/class-layout.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, peek, spill, temporary, zeroed } from '../emit/memory.ts';
import { bytesOf, makeValue, owned, type Place, partsOf, type Value } from '../emit/operands.ts';
import { inMemory, partTypes } from '../emit/shapes.ts';
import { copy, copyParts, destroy, destroyParts } from '../ownership/copies.ts';
import { hold, isOwned, pinOwner, protect, take } from '../ownership/ownership.ts';
import { newObject, virtualTarget } from '../values/objects.ts';
import { callC, callNeat, functionPointer } from './c-calls.ts';
import { frameFor } from './frames.ts';

type Call = ExprOf<'call' | 'callIndirect' | 'construct' | 'intrinsic'>;

/** From the evaluation of argument `start` until the call returns. */
function untilReturn(emitter: FunctionEmitter, node: Call, start: number): Region {
  return (location) =>
    emitter.lowering.writes.at(node, location) || emitter.during(node.args, start)(location);
}

function holdArguments(emitter: FunctionEmitter, node: Call): Value[] {
  return node.args.map((arg, index) =>
    hold(emitter, emitter.evaluate(arg), untilReturn(emitter, node, index + 1)),
  );
}

/** Memory that nothing else uses, with the bytes of an owned value. */
function ownPlace(emitter: FunctionEmitter, value: Value): Place {
  return inMemory(value.type) ? bytesOf(value) : spill(emitter, value);
}

/** A struct for `method` to work on, whose changes nobody will see. */
function scratchReceiver(
  emitter: FunctionEmitter,
  method: Fn,
  value: Value,
  region: Region,
): Place {
  const effect = emitter.lowering.writes.effectOnSelf(method);
  const { type } = value;
  if (!isOwned(value) && !(effect & changesCounted && isManaged(type))) {
    const borrowed = protect(emitter, value, region);
    return inMemory(type) && !(effect & changesBytes)
      ? bytesOf(borrowed)
      : spill(emitter, borrowed);
  }
  // Such a destructor frees what the struct has only one of, so a hidden copy must not run it.
  if (!isOwned(value) && type.kind === 'struct' && type.destructor && !type.copyConstructor) {
    const scratch = temporary(emitter, type);
    copyParts(emitter, scratch, value);
    emitter.defer(() => destroyParts(emitter, scratch));
    return scratch;
  }
  const place = {
    ...ownPlace(emitter, isOwned(value) ? value : copy(emitter, value)),
    life: 'owned',
  } as const;
  emitter.defer(() => destroy(emitter, place));
  return place;
}

/** The address of a struct, or the reference, that a method is called on. */
function holdReceiver(
  emitter: FunctionEmitter,
  fn: Fn,
  receiver: Receiver,
  region: Region,
): ir.Value {
  if (receiver.value.type.kind !== 'struct') {
    return protect(emitter, emitter.evaluate(receiver.value), region).parts[0];
  }
  if (!receiver.inPlace) {
    return addressOf(
      emitter,
      scratchReceiver(emitter, fn, emitter.evaluate(receiver.value), region),
    );
  }
  const place = emitter.place(receiver.value);
  pinOwner(emitter, place, region);
  return addressOf(emitter, place);
}

/** The context and the code for a call of `fn` on a receiver that is evaluated. */
function bind(
  emitter: FunctionEmitter,
  { fn, receiver, span }: ExprOf<'call' | 'delegate'>,
  held: ir.Value | undefined,
): { context: readonly ir.Value[]; code: ir.Value } {
  if (!receiver || !held) {
    const context = fn.parent || fn.lambda ? [frameFor(emitter, fn.parent)] : [];
    return { context, code: emitter.lowering.functionSymbol(fn) };
  }
  const { type } = receiver.value;
  if (type.kind !== 'object') return { context: [held], code: emitter.lowering.functionSymbol(fn) };
  checkNotNull(emitter, held, span);
  const object = objectStart(emitter, type, held);
  const code = receiver.virtual
    ? virtualTarget(emitter, fn, type, object)
    : emitter.lowering.functionSymbol(fn);
  return { context: [object], code };
}

export function lowerCall(emitter: FunctionEmitter, node: ExprOf<'call'>): Value {
  const { fn, receiver } = node;
  return emitter.enclosed(() => {
    const held = receiver && holdReceiver(emitter, fn, receiver, untilReturn(emitter, node, 0));
    const args = holdArguments(emitter, node);
    emitter.at(node.span);
    if (fn.external) {
      const fixed = fn.external.variadic ? fn.params.length : undefined;
      return callC(emitter, functionPointer(emitter.lowering, fn), args, node.type, fixed);
    }
    const { context, code } = bind(emitter, node, held);
    return callNeat(emitter, code, partsOf(args, context), node.type);
  });
}

export function lowerCallIndirect(emitter: FunctionEmitter, node: ExprOf<'callIndirect'>): Value {
  return emitter.enclosed(() => {
    const callee = protect(emitter, emitter.evaluate(node.callee), untilReturn(emitter, node, 0));
    const args = holdArguments(emitter, node);
    const pointer = callee.parts[callee.parts.length - 1];
    checkNotNull(emitter, pointer, node.span);
    // The call must stay indirect: in an arm that never runs, the pointer may be another member's.
    const mayBeKnown = pointer.kind !== 'register' || emitter.lowering.options.optimize;
    const [code] = mayBeKnown
      ? emitter.emit({ op: 'address', scale: 0, offset: 0 }, [pointer], ['ptr'])
      : [pointer];
    emitter.at(node.span);
    if (callee.type.kind === 'function') return callC(emitter, code, args, node.type);
    return callNeat(emitter, code, partsOf(args, [callee.parts[0]]), node.type);
  });
}

export function lowerConstruct(emitter: FunctionEmitter, node: ExprOf<'construct'>): Value {
  const { type } = node;
  return emitter.enclosed(() => {
    const args = partsOf(holdArguments(emitter, node));
    emitter.at(node.span);
    const code = emitter.lowering.functionSymbol(node.fn);
    if (type.kind === 'object') {
      const object = newObject(emitter, type.decl);
      emitter.call(code, [object, ...args]);
      return owned(type, [object]);
    }
    const place = zeroed(emitter, type);
    emitter.call(code, [place.address, ...args]);
    return owned(type, peek(emitter, place).parts);
  });
}

export function lowerIntrinsic(emitter: FunctionEmitter, node: ExprOf<'intrinsic'>): Value {
  return emitter.enclosed(() => {
    const args = partsOf(holdArguments(emitter, node));
    return makeValue(node.type, emitter.intrinsic(node.name, args, partTypes(node.type)));
  });
}

/** The context of a delegate for a method or a lambda, in the class of lifetime of the delegate. */
function delegateContext(emitter: FunctionEmitter, fn: Fn, receiver: Receiver): Value {
  const source: Expr = receiver.value;
  if (source.type.kind === 'lambda') return emitter.evaluate(source);
  if (source.type.kind === 'object') return take(emitter, emitter.evaluate(source));
  return makeValue(source.type, [holdReceiver(emitter, fn, receiver, emitter.restOfScope())]);
}

export function lowerDelegate(emitter: FunctionEmitter, node: ExprOf<'delegate'>): Value {
  const { type, fn, receiver } = node;
  let context = receiver && delegateContext(emitter, fn, receiver);
  // A `delegate!` counts nothing, so someone else must keep a counted context alive.
  if (context && !isManaged(type) && context.type.kind !== 'struct') {
    context = protect(emitter, context, emitter.restOfScope());
  }
  const bound = bind(emitter, node, context?.parts[0]);
  return { ...(context ?? makeValue(type, [])), type, parts: [...bound.context, bound.code] };
}
