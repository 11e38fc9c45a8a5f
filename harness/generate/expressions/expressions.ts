/** Chooses an expression of a given type. */
import type { Context } from '../context.ts';
import type { Expression } from '../model/code.ts';
import type { Option } from '../random.ts';
import { int, type Type } from '../types.ts';
import { scalarOptions, stringOptions } from './arithmetic.ts';
import {
  blockExpression,
  caseExpression,
  disturbing,
  jumpOrValue,
  ternary,
  unwrapped,
  valueCase,
} from './branches.ts';
import { call } from './calls.ts';
import { arrayOptions, construction, downcast, frozen } from './constructions.ts';
import { closureOptions, delegateCallOptions, step } from './delegates.ts';
import { lookup } from './maps.ts';
import { extraction, pathTo } from './parts.ts';
import { onThreads } from './threads.ts';

function ownOptions(context: Context, type: Type): Option<Expression>[] {
  if (type === int) {
    const threads: Option<Expression> = [
      context.world.features.threads ? 4 : 0,
      () => onThreads(context),
    ];
    return [...scalarOptions(context, int), ...delegateCallOptions(context), threads];
  }
  if (type.kind === 'scalar') return scalarOptions(context, type);
  if (type.kind === 'string') return stringOptions(context);
  if (type.kind === 'nullable') return [[8, () => downcast(context, type)]];
  return type.kind === 'array' ? arrayOptions(context, type) : [];
}

export function expression(context: Context, type: Type): Expression {
  const { random, hub, features } = context.world;
  if (type.kind === 'symbol') return construction(context, type);
  if (type.kind === 'step') return step(context);
  if (type === hub) return pathTo(context, hub) ?? construction(context, type);
  if (type.kind === 'nullable' && type.target === hub) return construction(context, type);
  // A new hook calls back, where an old one may have no hub.
  const novel = (features.unshared && type.kind !== 'scalar') || (hub && type.traced);
  const simple: Option<Expression>[] = [
    [novel ? 2 : 10, () => pathTo(context, type)],
    [type.kind === 'scalar' ? 3 : 6, () => construction(context, type)],
    [8, () => frozen(context, type)],
    [context.focus && context.depth >= 0 ? 8 : 0, () => disturbing(context, type)],
    ...(type.kind === 'delegate' ? closureOptions(context) : []),
  ];
  if (context.depth <= 0) return random.choose(simple);
  const callees = context.callables.filter(({ result }) => result === type);
  return random.choose([
    ...simple,
    ...ownOptions(context, type),
    [10, () => random.from(callees, (callee) => call(context, callee))],
    [2, () => extraction(context, type)],
    [3, () => unwrapped(context, type)],
    [2, () => lookup(context, type)],
    [1, () => ternary(context, type)],
    [1, () => caseExpression(context, type)],
    [features.valueCases ? 2 : 0, () => valueCase(context, type)],
    [context.quiet ? 8 : 1, () => blockExpression(context, type)],
    [1, () => jumpOrValue(context, type)],
  ]);
}
