// Calls of everything callable, and taking the address of a function.

import { CompileError, fail, hasErrors } from '../../source/diagnostic.ts';
import { fix, insertBefore, rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { attempt, type Context, isVariable } from '../core/context.ts';
import {
  type Argument,
  counted,
  describeEntity,
  type Entity,
  isExpr,
  type Overloads,
  quoted,
  type UniformCall,
} from '../core/entities.ts';
import { behaviourOf, syntaxFor } from '../core/macro-hooks.ts';
import { zero } from '../core/nodes.ts';
import { FunctionSymbol } from '../declarations/functions.ts';
import { symbolOf } from '../declarations/lambdas.ts';
import { StructSymbol } from '../declarations/structs.ts';
import type { Expr, Receiver } from '../typed/tree.ts';
import { cFunctionOf, delegateOf, type LambdaType, type Type } from '../typed/types.ts';
import { originOf } from '../types/c-values.ts';
import { tryConvert, tryConvertForC, upcast } from '../types/conversions.ts';
import { refuseEscape } from '../types/escapes.ts';
import { isAddressable, isTemporary } from '../types/places.ts';
import { externalCall, headerCall } from './c-calls.ts';
import { constructStruct, constructVector } from './construction.ts';
import { failForMismatch, matchArguments, resolveOverloads, withDefaults } from './overloads.ts';

export function applyCallMacros(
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
      if (fn.external) return externalCall(fn, passed, resultOf(fn, span), span);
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
      ? fix(`create an object with \`new ${spelt}(...)\``, insertBefore(span, 'new '))
      : rewriting(
          `convert a value with \`cast(${spelt}) value\``,
          span,
          /(\w+)\((?!\))/,
          'cast($1) (',
        );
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
      help: isProperty
        ? [rewriting('leave out the `()`', { ...span, start: span.end - 1 }, /\(\s*\)/, '')]
        : [],
    });
  }
  const params =
    pointedFunction(callee)?.params ?? type.params.map((param) => ({ name: '', type: param }));
  const cSigns = type.kind === 'function' ? type.cSigns : undefined;
  const fromHeader = cSigns !== undefined || originOf(callee) !== undefined;
  const values = matchArguments(
    context,
    params,
    false,
    args,
    fromHeader ? tryConvertForC : tryConvert,
  );
  if (!Array.isArray(values)) failForMismatch(`this ${quoted(type)}`, values, span);
  const call: Expr = {
    kind: 'callIndirect',
    type: type.result,
    span,
    callee,
    args: withDefaults(context, params, values, callerSpan),
  };
  return fromHeader ? headerCall(call, cSigns) : call;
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
export function addressOfFunction(context: Context, set: Overloads, span: Span): Expr {
  const fn = singleFunction(set, span);
  if (fn.external?.variadic)
    fail(span, `\`${fn.name}\` is variadic, which no function pointer type can say`);
  const params = fn.params.map((param) => param.type);
  const result = resultOf(fn, span);
  const receiver = receiverFor(set, fn);
  if (!receiver && !fn.parent)
    return {
      kind: 'functionPointer',
      type: cFunctionOf(params, result, fn.external?.cSigns),
      span,
      fn,
    };
  if (receiver && fn.receiver?.kind === 'struct' && isTemporary(receiver.value)) {
    fail(span, `a delegate cannot point at a temporary ${quoted(fn.receiver)}`, {
      help: ['keep the struct in a variable'],
    });
  }
  if (receiver?.value.type.kind === 'object') {
    refuseEscape(context, receiver.value.type, span, 'a `delegate`');
  }
  return {
    kind: 'delegate',
    type: delegateOf(params, result, fn.receiver?.kind === 'object'),
    span,
    fn,
    receiver,
  };
}

/** Where a value is needed, the name of a function is a call of it. */
export function toValue(context: Context, entity: Entity, span: Span): Expr {
  if (isExpr(entity)) return entity;
  if (entity.kind === 'uniformCall') {
    const call = (): Expr =>
      applyCallMacrosUniformly(context, entity, [], span) ??
      callEntity(context, entity, [], span, entity.nameSpan);
    return entity.otherwise ? (attempt(call) ?? entity.otherwise) : call();
  }
  if (entity.kind !== 'type') return callEntity(context, entity, [], span, span);
  if (entity.type.kind === 'symbol') return zero(entity.type, span);
  fail(span, `expected a value, but ${quoted(entity.type)} is a type`);
}

export function callLambda(
  value: Expr,
  type: LambdaType,
  args: readonly Argument[],
  span: Span,
): Expr {
  const lambda = symbolOf(type);
  const { parameters } = lambda.node;
  const related = [{ span: lambda.node.span, message: 'the lambda is written here' }];
  if (args.length !== parameters.length) {
    fail(
      span,
      `the lambda takes ${counted(parameters.length, 'argument')}, but got ${args.length}`,
      { related },
    );
  }
  for (const [index, { name, value }] of args.entries()) {
    if (name !== undefined && name !== parameters[index]?.text) {
      fail(value.span, `parameter ${index + 1} of the lambda is not \`${name}\``, { related });
    }
  }
  const values = args.map((argument) => argument.value);
  const { fn, errors } = lambda.instantiate(
    values.map((argument) => argument.type),
    undefined,
  );
  if (hasErrors(errors)) throw new CompileError(errors);
  const receiver = { value, virtual: false, inPlace: false };
  return { kind: 'call', type: resultOf(fn, span), span, fn, receiver, args: values };
}
