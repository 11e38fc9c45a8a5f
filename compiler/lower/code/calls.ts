// Calls. The caller holds each argument until the call returns, and the result is the caller's.
//
//   f(name, make())    t = make(); r = f(name, t); release t

import type { Expr, ExprOf, Receiver } from '../../check/typed/tree.ts';
import * as ir from '../../ir/index.ts';
import { fieldsStoredBy } from '../analysis/behaviours.ts';
import type { Region } from '../analysis/locations.ts';
import { isManaged, isNoisy } from '../analysis/traits.ts';
import { checkNotNull } from '../emit/checks.ts';
import { objectFieldPlace, objectStart } from '../emit/class-layout.ts';
import { word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { peek, read, zeroed } from '../emit/memory.ts';
import { makeValue, owned, partsOf, type Value } from '../emit/operands.ts';
import { partTypes, sizeOf } from '../emit/shapes.ts';
import { destroy } from '../ownership/copies.ts';
import { hold, protect, take } from '../ownership/ownership.ts';
import { newObject, virtualTarget } from '../values/objects.ts';
import { lowerWeakOperation } from '../values/weak.ts';
import { callC, callNeat, functionPointer } from './c-calls.ts';
import { frameFor } from './frames.ts';
import { structContext } from './receivers.ts';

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

/** The address of a struct, or the reference, that a method is called on. */
function holdReceiver(
  emitter: FunctionEmitter,
  node: ExprOf<'call'>,
  receiver: Receiver,
): ir.Value {
  const region = untilReturn(emitter, node, 0);
  if (receiver.value.type.kind === 'struct')
    return structContext(emitter, node, node.fn, receiver, region);
  return protect(emitter, emitter.evaluate(receiver.value), region).parts[0];
}

/**
 * A constructor stores its `this.x` parameters as into a new object. One that is called by `super`
 * may find the fields filled, so the caller ends what they held once it returns.
 */
function endOverwrittenFields(
  emitter: FunctionEmitter,
  node: ExprOf<'call'>,
  object: ir.Value,
): void {
  for (const stored of fieldsStoredBy(node)) {
    const { type } = stored;
    if (stored.kind !== 'objectField' || !isManaged(type)) continue;
    const old = read(emitter, objectFieldPlace(emitter.lowering, object, stored.field));
    emitter.defer(() => {
      if (!isNoisy(type)) return destroy(emitter, old);
      // A field that was never stored to holds no value whose destructor could run.
      const compared = [old.parts[0], zeroed(emitter, type).address, word(sizeOf(type))];
      const difference = emitter.runtime('memcmp', compared, 'i32');
      emitter.when(emitter.compare('ne', difference, ir.int('i32', 0)), () =>
        destroy(emitter, old),
      );
    });
  }
}

export function lowerCall(emitter: FunctionEmitter, node: ExprOf<'call'>): Value {
  const { fn, receiver } = node;
  return emitter.enclosed(() => {
    const held = receiver && holdReceiver(emitter, node, receiver);
    const args = holdArguments(emitter, node);
    emitter.at(node.span);
    if (fn.external) {
      const fixed = fn.external.variadic ? fn.params.length : undefined;
      return callC(emitter, functionPointer(emitter.lowering, fn), args, node.type, fixed);
    }
    const { context, code } = bind(emitter, node, held);
    if (fn.isConstructor) endOverwrittenFields(emitter, node, context[0]);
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
      const object = newObject(emitter, type.decl, node.span);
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
    return (
      lowerWeakOperation(emitter, node, args) ??
      makeValue(node.type, emitter.intrinsic(node.name, args, partTypes(node.type)))
    );
  });
}

/** The context of a delegate for a method or a lambda, in the class of lifetime of the delegate. */
function delegateContext(
  emitter: FunctionEmitter,
  node: ExprOf<'delegate'>,
  receiver: Receiver,
): Value {
  const source: Expr = receiver.value;
  if (source.type.kind === 'lambda') return emitter.evaluate(source);
  if (source.type.kind === 'object') return take(emitter, emitter.evaluate(source));
  return makeValue(source.type, [
    structContext(emitter, node, node.fn, receiver, emitter.restOfScope()),
  ]);
}

export function lowerDelegate(emitter: FunctionEmitter, node: ExprOf<'delegate'>): Value {
  const { type, receiver } = node;
  let context = receiver && delegateContext(emitter, node, receiver);
  // A `delegate!` counts nothing, so someone else must keep a counted context alive.
  if (context && !isManaged(type) && context.type.kind !== 'struct') {
    context = protect(emitter, context, emitter.restOfScope());
  }
  const bound = bind(emitter, node, context?.parts[0]);
  return { ...(context ?? makeValue(type, [])), type, parts: [...bound.context, bound.code] };
}
