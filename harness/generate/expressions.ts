/** Chooses an expression of a given type. */
import { scalarOptions, stringOptions } from './arithmetic.ts';
import { blockExpression, caseExpression, jumpOrValue, ternary, unwrapped } from './branches.ts';
import { call, closureCall, lambdaCall } from './calls.ts';
import type { Expression } from './code.ts';
import { arrayOptions, construction, lookup } from './constructions.ts';
import type { Context } from './context.ts';
import { extraction, pathTo } from './parts.ts';
import type { Option } from './random.ts';
import { int, type Type } from './types.ts';

function ownOptions(context: Context, type: Type): Option<Expression>[] {
  if (type.kind === 'scalar') return scalarOptions(context, type);
  if (type.kind === 'string') return stringOptions(context);
  return type.kind === 'array' ? arrayOptions(context, type) : [];
}

export function expression(context: Context, type: Type): Expression {
  const { random } = context.world;
  if (type.kind === 'symbol') return construction(context, type);
  const simple: Option<Expression>[] = [
    [10, () => pathTo(context, type)],
    [type.kind === 'scalar' ? 3 : 5, () => construction(context, type)],
  ];
  if (context.depth <= 0) return random.choose(simple);
  const callees = context.callables.filter(({ result }) => result === type);
  return random.choose([
    ...simple,
    ...ownOptions(context, type),
    [8, () => random.from(callees, (callee) => call(context, callee))],
    [3, () => extraction(context, type)],
    [3, () => unwrapped(context, type)],
    [2, () => lookup(context, type)],
    [2, () => ternary(context, type)],
    [1, () => caseExpression(context, type)],
    [1, () => blockExpression(context, type)],
    [1, () => jumpOrValue(context, type)],
    [type === int ? 2 : 0, () => closureCall(context)],
    [type === int ? 1 : 0, () => lambdaCall(context)],
  ]);
}
