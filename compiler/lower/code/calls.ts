// Calls. The caller holds each argument until the call returns, and the result is the caller's.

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
function untilReturn(f: FunctionEmitter, node: Call, start: number): Region {
  return (location) => f.unit.writes.at(node, location) || f.during(node.args, start)(location);
}

function holdArguments(f: FunctionEmitter, node: Call): Value[] {
  return node.args.map((arg, index) => hold(f, f.evaluate(arg), untilReturn(f, node, index + 1)));
}

/** Memory that nothing else uses, with the bytes of an owned value. */
function ownPlace(f: FunctionEmitter, value: Value): Place {
  return inMemory(value.type) ? bytesOf(value) : spill(f, value);
}

/** A struct for `method` to work on, whose changes nobody will see. */
function scratchReceiver(f: FunctionEmitter, method: Fn, value: Value, region: Region): Place {
  const effect = f.unit.writes.effectOnSelf(method);
  const { type } = value;
  if (!isOwned(value) && !(effect & changesCounted && isManaged(type))) {
    const borrowed = protect(f, value, region);
    return inMemory(type) && !(effect & changesBytes) ? bytesOf(borrowed) : spill(f, borrowed);
  }
  // Such a destructor frees what the struct has only one of, so a hidden copy must not run it.
  if (!isOwned(value) && type.kind === 'struct' && type.destructor && !type.copyConstructor) {
    const scratch = temporary(f, type);
    copyParts(f, scratch, value);
    f.defer(() => destroyParts(f, scratch));
    return scratch;
  }
  const place = { ...ownPlace(f, isOwned(value) ? value : copy(f, value)), life: 'owned' } as const;
  f.defer(() => destroy(f, place));
  return place;
}

/** The address of a struct, or the reference, that a method is called on. */
function holdReceiver(f: FunctionEmitter, fn: Fn, receiver: Receiver, region: Region): ir.Value {
  if (receiver.value.type.kind !== 'struct') {
    return protect(f, f.evaluate(receiver.value), region).parts[0];
  }
  if (!receiver.inPlace) {
    return addressOf(f, scratchReceiver(f, fn, f.evaluate(receiver.value), region));
  }
  const place = f.place(receiver.value);
  pinOwner(f, place, region);
  return addressOf(f, place);
}

/** The context and the code for a call of `fn` on a receiver that is evaluated. */
function bind(
  f: FunctionEmitter,
  { fn, receiver, span }: ExprOf<'call' | 'delegate'>,
  held: ir.Value | undefined,
): { context: readonly ir.Value[]; code: ir.Value } {
  if (!receiver || !held) {
    const context = fn.parent || fn.lambda ? [frameFor(f, fn.parent)] : [];
    return { context, code: f.unit.functionSymbol(fn) };
  }
  const { type } = receiver.value;
  if (type.kind !== 'object') return { context: [held], code: f.unit.functionSymbol(fn) };
  checkNotNull(f, held, span);
  const object = objectStart(f, type, held);
  const code = receiver.virtual ? virtualTarget(f, fn, type, object) : f.unit.functionSymbol(fn);
  return { context: [object], code };
}

export function lowerCall(f: FunctionEmitter, node: ExprOf<'call'>): Value {
  const { fn, receiver } = node;
  return f.enclosed(() => {
    const held = receiver && holdReceiver(f, fn, receiver, untilReturn(f, node, 0));
    const args = holdArguments(f, node);
    f.at(node.span);
    if (fn.external) {
      const fixed = fn.external.variadic ? fn.params.length : undefined;
      return callC(f, functionPointer(f.unit, fn), args, node.type, fixed);
    }
    const { context, code } = bind(f, node, held);
    return callNeat(f, code, partsOf(args, context), node.type);
  });
}

export function lowerCallIndirect(f: FunctionEmitter, node: ExprOf<'callIndirect'>): Value {
  return f.enclosed(() => {
    const callee = protect(f, f.evaluate(node.callee), untilReturn(f, node, 0));
    const args = holdArguments(f, node);
    const pointer = callee.parts[callee.parts.length - 1];
    checkNotNull(f, pointer, node.span);
    // The call must stay indirect: in an arm that never runs, the pointer may be another member's.
    const mayBeKnown = pointer.kind !== 'register' || f.unit.options.optimize;
    const [code] = mayBeKnown
      ? f.emit({ op: 'address', scale: 0, offset: 0 }, [pointer], ['ptr'])
      : [pointer];
    f.at(node.span);
    if (callee.type.kind === 'function') return callC(f, code, args, node.type);
    return callNeat(f, code, partsOf(args, [callee.parts[0]]), node.type);
  });
}

export function lowerConstruct(f: FunctionEmitter, node: ExprOf<'construct'>): Value {
  const { type } = node;
  return f.enclosed(() => {
    const args = partsOf(holdArguments(f, node));
    f.at(node.span);
    const code = f.unit.functionSymbol(node.fn);
    if (type.kind === 'object') {
      const object = newObject(f, type.decl);
      f.call(code, [object, ...args]);
      return owned(type, [object]);
    }
    const place = zeroed(f, type);
    f.call(code, [place.address, ...args]);
    return owned(type, peek(f, place).parts);
  });
}

export function lowerIntrinsic(f: FunctionEmitter, node: ExprOf<'intrinsic'>): Value {
  return f.enclosed(() => {
    const args = partsOf(holdArguments(f, node));
    return makeValue(node.type, f.intrinsic(node.name, args, partTypes(node.type)));
  });
}

/** The context of a delegate for a method or a lambda, in the class of lifetime of the delegate. */
function delegateContext(f: FunctionEmitter, fn: Fn, receiver: Receiver): Value {
  const source: Expr = receiver.value;
  if (source.type.kind === 'lambda') return f.evaluate(source);
  if (source.type.kind === 'object') return take(f, f.evaluate(source));
  return makeValue(source.type, [holdReceiver(f, fn, receiver, f.restOfScope())]);
}

export function lowerDelegate(f: FunctionEmitter, node: ExprOf<'delegate'>): Value {
  const { type, fn, receiver } = node;
  let context = receiver && delegateContext(f, fn, receiver);
  // A `delegate!` counts nothing, so someone else must keep a counted context alive.
  if (context && !isManaged(type) && context.type.kind !== 'struct') {
    context = protect(f, context, f.restOfScope());
  }
  const bound = bind(f, node, context?.parts[0]);
  return { ...(context ?? makeValue(type, [])), type, parts: [...bound.context, bound.code] };
}
