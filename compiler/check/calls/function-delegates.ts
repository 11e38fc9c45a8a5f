// A function pointer where a delegate is wanted: a lambda stands in for it, and passes the call on.

import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { changed } from '../core/context.ts';
import { overloadsOf, typeEntity } from '../core/entities.ts';
import { syntaxFor } from '../core/macro-hooks.ts';
import { movedTo, zero } from '../core/nodes.ts';
import {
  declareFunction,
  FunctionSymbol,
  functionNode,
  nowhere,
} from '../declarations/functions.ts';
import { checkLambda } from '../declarations/lambdas.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { qualifiedTypeName } from '../typed/type-names.ts';
import type { FunctionType, Type } from '../typed/types.ts';
import { delegateOf, functionOf } from '../typed/types.ts';
import { tryConvertStrictly } from '../types/conversions.ts';

/** One lambda for each function, so that two delegates of `&f` are equal. */
const forwarders = new WeakMap<Fn, Expr>();

export function functionAsDelegate(
  context: Context,
  pointer: Expr,
  from: FunctionType,
): Expr | undefined {
  const { span } = pointer;
  const type = delegateOf(from.params, from.result, true);
  if (pointer.kind !== 'functionPointer') {
    const fn = adapterFor(context, from, type, span);
    return { kind: 'call', type, span, fn, args: [pointer] };
  }
  let lambda = forwarders.get(pointer.fn);
  if (!lambda) {
    const callee =
      pointer.fn instanceof FunctionSymbol ? overloadsOf(pointer.fn.name, [pointer.fn]) : pointer;
    const node = forwardingLambda(syntaxFor(callee, span), from, span);
    lambda = checkLambda(apart(context, pointer.fn.qualifiedName, span), node, false, undefined);
    forwarders.set(pointer.fn, lambda);
  }
  return tryConvertStrictly(context, movedTo(lambda, span), type);
}

/** Outside of all functions, and named in the same way whichever use comes first. */
function apart({ module }: Context, name: string, span: Span): Context {
  const fn = FunctionSymbol.standIn({ text: name, span });
  return changed(module.context, { fn, prefix: () => `delegate!(${name})` });
}

function named(name: string, span: Span): syntax.Expression {
  return { kind: 'identifier', name, moduleLevel: false, span };
}

function returnOf(value: syntax.Expression, span: Span): syntax.Statement {
  return { kind: 'expression', expression: { kind: 'return', value, span }, span };
}

/** `(argument0, argument1) => callee(argument0, argument1)` */
function forwardingLambda(
  callee: syntax.Expression,
  { params }: FunctionType,
  span: Span,
): syntax.Lambda {
  const parameters = params.map((_, index) => ({ text: `argument${index}`, span }));
  const args = parameters.map(({ text }) => ({ name: undefined, value: named(text, span) }));
  return {
    kind: 'lambda',
    parameters,
    body: returnOf({ kind: 'call', callee, args, span }, span),
    span,
  };
}

/** `Delegate adapt(Function pointer) { if (pointer) return new (...) => pointer(...); }` */
function adapterFor(context: Context, from: FunctionType, to: Type, span: Span): FunctionSymbol {
  const key = functionOf([from], to);
  const known = context.checker.synthesized.get(key);
  if (known) return known;
  const pointer = named('pointer', span);
  const closure = {
    kind: 'newClosure',
    target: forwardingLambda(pointer, from, span),
    span,
  } as const;
  const body: syntax.If = {
    kind: 'if',
    isLet: false,
    condition: pointer,
    consequent: returnOf(closure, span),
    otherwise: returnOf(syntaxFor(zero(to, span), span), span),
    span,
  };
  const parameter = {
    name: { text: 'pointer', span },
    type: syntaxFor(typeEntity(from), span),
    mutable: false,
    defaultValue: undefined,
    span,
  };
  const result = syntaxFor(typeEntity(to), span);
  const node = functionNode({ text: 'adapt', span }, [parameter], result, body);
  const adapter = declareFunction(apart(context, qualifiedTypeName(from), span), node, nowhere);
  context.checker.synthesized.set(key, adapter);
  adapter.check();
  return adapter;
}
