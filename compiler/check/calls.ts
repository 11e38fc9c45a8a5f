// Calls of everything callable, and taking the address of a function.

import { fail } from '../source/diagnostic.ts';
import { type Span, spanWithin } from '../source/file.ts';
import { mapWith } from '../source/lists.ts';
import type * as syntax from '../syntax/tree.ts';
import { superConstructors, upcast } from './class-members.ts';
import { type Context, isVariable } from './context.ts';
import {
  type Argument,
  describeEntity,
  type Entity,
  type Overloads,
  quoted,
  type TypeEntity,
  type UniformCall,
} from './entities.ts';
import { checkEntity, checkValue } from './expressions.ts';
import { FunctionSymbol } from './functions.ts';
import { callLambda } from './lambdas.ts';
import { behaviourOf, syntaxFor } from './macro-hooks.ts';
import { accessMember, checkBase } from './members.ts';
import { failForMismatch, matchArguments, resolveOverloads, withDefaults } from './overloads.ts';
import { isAddressable, isTemporary } from './places.ts';
import { lookUp } from './scopes.ts';
import { constructStruct } from './struct-members.ts';
import { StructSymbol } from './structs.ts';
import { builtinCall } from './traits.ts';
import type { Expr, Receiver } from './typed/tree.ts';
import { delegateOf, functionOf, type Type } from './typed/types.ts';
import { constructVector } from './vectors.ts';

export function checkArguments(
  context: Context,
  args: readonly syntax.Argument[],
): readonly Argument[] {
  return mapWith(context, args, checkArgument);
}

function checkArgument(context: Context, { name, value }: syntax.Argument): Argument {
  return { name: name?.text, value: checkValue(context, value) };
}

export function checkCall(context: Context, node: syntax.Call): Expr {
  const { callee, span } = node;
  const special = applyCallMacros(context, callee, node.args, span) ?? builtinCall(context, node);
  if (special) return special;
  let target: Entity;
  if (callee.kind === 'super') target = superConstructors(context, callee.span);
  else if (callee.kind !== 'member' || callee.base.kind === 'super')
    target = checkEntity(context, callee);
  else {
    const base = checkBase(context, callee.base);
    const custom = callMacroTypeMember(context, base, callee.name, node);
    if (custom) return custom;
    target = accessMember(context, base, callee.name, callee.span);
  }
  const replaced =
    target.kind === 'uniformCall' && applyCallMacrosUniformly(context, target, node.args, span);
  return (
    replaced ||
    callEntity(context, target, checkArguments(context, node.args), span, argumentSpan(node))
  );
}

/** From the `(` to after the `)`. */
function argumentSpan({ callee, span }: syntax.Call): Span {
  const start = callee.span.file === span.file ? span.file.text.indexOf('(', callee.span.end) : -1;
  return start >= span.start && start < span.end ? spanWithin(span, start, span.end) : span;
}

function applyCallMacros(
  context: Context,
  callee: syntax.Expression,
  args: readonly syntax.Argument[],
  span: Span,
): Expr | undefined {
  const { callMacros } = context.module;
  for (let index = 0; index < callMacros.length; index++) {
    const result = callMacros[index].call(context, callee, args, span);
    if (result) return result;
  }
  return undefined;
}

export function applyCallMacrosUniformly(
  context: Context,
  { target, first, nameSpan }: UniformCall,
  args: readonly syntax.Argument[],
  span: Span,
): Expr | undefined {
  if (context.module.callMacros.length === 0) return undefined;
  const receiver = { name: undefined, value: syntaxFor(first, first.span) };
  return applyCallMacros(context, syntaxFor(target, nameSpan), [receiver, ...args], span);
}

/** A free function wins over a macro type's `callMember`, unless the type has such a member. */
function callMacroTypeMember(
  context: Context,
  base: Expr | TypeEntity,
  { text: name, span }: syntax.Name,
  call: syntax.Call,
): Expr | undefined {
  const behaviour = behaviourOf(base.type);
  if (!behaviour) return undefined;
  const value = base.kind === 'type' ? undefined : base;
  const isFree =
    value &&
    !behaviour.member(context, value, name, span) &&
    lookUp({ name, purpose: 'uniformCall', context, span });
  return isFree ? undefined : behaviour.callMember(context, value, name, call.args, call.span);
}

/** `callerSpan` is what `__CALLER__` gives. */
export function callEntity(
  context: Context,
  target: Entity,
  args: readonly Argument[],
  span: Span,
  callerSpan: Span,
): Expr {
  switch (target.kind) {
    case 'overloads': {
      const { fn, args: passed } = resolveOverloads(context, target, args, span, callerSpan);
      return {
        kind: 'call',
        type: resultOf(fn, span),
        span,
        fn,
        receiver: receiverFor(target, fn),
        args: passed,
      };
    }
    case 'uniformCall':
      return callEntity(
        context,
        target.target,
        [{ name: undefined, value: target.first }, ...args],
        span,
        callerSpan,
      );
    case 'builtin':
      return target.call(context, args, span);
    case 'type':
      return construct(context, target.type, args, span, callerSpan);
    default:
      return callValue(context, target, args, span, callerSpan);
  }
}

export function resultOf(fn: FunctionSymbol, span: Span): Type {
  if (fn.isInferring) {
    const what = fn.lambda ? 'a lambda' : `\`${fn.name}\` has an \`auto\` result, so it`;
    fail(span, `${what} cannot call itself`, {
      help: ['use a function with a written result type'],
    });
  }
  return fn.result;
}

function receiverFor(
  { receiver: value, direct }: Overloads,
  fn: FunctionSymbol,
): Receiver | undefined {
  if (!value || !fn.receiver) return undefined;
  if (fn.receiver.kind !== 'object')
    return { value, virtual: false, inPlace: isAddressable(value) };
  const virtual = !direct && fn.receiver.decl.methods.includes(fn);
  return { value: upcast(value, fn.receiver), virtual, inPlace: false };
}

function construct(
  context: Context,
  type: Type,
  args: readonly Argument[],
  span: Span,
  callerSpan: Span,
): Expr {
  if (type instanceof StructSymbol) return constructStruct(context, type, args, span, callerSpan);
  if (type.kind === 'vector') return constructVector(context, type, args, span);
  const custom = behaviourOf(type)?.call(context, undefined, args, span);
  if (custom) return custom;
  const spelt = quoted(type).slice(1, -1);
  const help =
    type.kind === 'object'
      ? `create an object with \`new ${spelt}(...)\``
      : `convert a value with \`cast(${spelt}) value\``;
  fail(span, `the type ${quoted(type)} cannot be called`, { help: [help] });
}

function callValue(
  context: Context,
  callee: Expr,
  args: readonly Argument[],
  span: Span,
  callerSpan: Span,
): Expr {
  const { type } = callee;
  if (type.kind === 'lambda') return callLambda(callee, type, args, span);
  if (type.kind !== 'function' && type.kind !== 'delegate') {
    const custom = behaviourOf(type)?.call(context, callee, args, span);
    if (custom) return custom;
    const isProperty = args.length === 0 && callee.kind !== 'local';
    fail(span, `${describeEntity(callee)} cannot be called`, {
      help: isProperty ? ['leave out the `()`'] : [],
    });
  }
  const params =
    pointedFunction(callee)?.params ?? type.params.map((param) => ({ name: '', type: param }));
  const values = matchArguments(context, params, false, args, true);
  if (!Array.isArray(values)) failForMismatch(`this ${quoted(type)}`, values, span);
  return {
    kind: 'callIndirect',
    type: type.result,
    span,
    callee,
    args: withDefaults(context, params, values, callerSpan),
  };
}

/** The function whose parameter names and defaults a pointer keeps. */
export function pointedFunction(value: Expr): FunctionSymbol | undefined {
  if (value.kind === 'local') return isVariable(value.local) ? value.local.pointsTo : undefined;
  return value.kind === 'functionPointer' && value.fn instanceof FunctionSymbol
    ? value.fn
    : undefined;
}

export function singleFunction({ name, candidates }: Overloads, span: Span): FunctionSymbol {
  const [fn, other] = candidates;
  if (other)
    fail(span, `\`${name}\` is overloaded, so it has no single address`, {
      help: ['wrap the call in a lambda'],
    });
  if (fn?.kind !== 'function')
    fail(span, `\`${name}\` is a template`, { help: [`name an instance: \`&${name}!T\``] });
  return fn;
}

/** `&f` */
export function addressOfFunction(set: Overloads, span: Span): Expr {
  const fn = singleFunction(set, span);
  if (fn.external?.variadic)
    fail(span, `\`${fn.name}\` is variadic, which no function pointer type can say`);
  const params = fn.params.map((param) => param.type);
  const result = resultOf(fn, span);
  const receiver = receiverFor(set, fn);
  if (!receiver && !fn.parent)
    return { kind: 'functionPointer', type: functionOf(params, result), span, fn };
  if (receiver && fn.receiver?.kind === 'struct' && isTemporary(receiver.value)) {
    fail(span, `a delegate cannot point at a temporary ${quoted(fn.receiver)}`, {
      help: ['keep the struct in a variable'],
    });
  }
  return {
    kind: 'delegate',
    type: delegateOf(params, result, fn.receiver?.kind === 'object'),
    span,
    fn,
    receiver,
  };
}
