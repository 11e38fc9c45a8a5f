// Function literals and `new &name`.

import { fail } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { checkEntity } from '../core/doors.ts';
import { overloadsOf } from '../core/entities.ts';
import { declareFunction, type FunctionSymbol, functionNode } from '../declarations/functions.ts';
import { checkLambda, variablesToCopy } from '../declarations/lambdas.ts';
import type { Expr } from '../typed/tree.ts';
import { delegateOf } from '../typed/types.ts';
import { refuseEscapingClosure } from '../types/escapes.ts';
import { addressOfFunction, resultOf, singleFunction } from './calls.ts';

function declareLiteral(
  context: Context,
  { span, parameters, body }: syntax.FunctionLiteral,
): FunctionSymbol {
  const node = functionNode(
    { text: `function${++context.fn.closures}`, span },
    parameters,
    undefined,
    body,
  );
  const fn = declareFunction(context, node, { parent: context.fn });
  fn.check();
  return fn;
}

export function checkFunctionLiteral(context: Context, node: syntax.FunctionLiteral): Expr {
  return addressOfFunction(
    context,
    overloadsOf('function', [declareLiteral(context, node)]),
    node.span,
  );
}

export function checkNewClosure(context: Context, { target, span }: syntax.NewClosure): Expr {
  if (target.kind === 'lambda') return { ...checkLambda(context, target, true, context.fn), span };
  const named =
    target.kind === 'identifier'
      ? checkEntity(context, target)
      : overloadsOf('function', [declareLiteral(context, target)]);
  const fn = named.kind === 'overloads' ? singleFunction(named, span) : undefined;
  if (!fn?.parent) {
    fail(target.span, '`new &name` needs a nested function', {
      help: fn ? [rewriting(`its address is \`&${fn.name}\``, span, /new\s*&/, '&')] : [],
    });
  }
  refuseEscapingClosure(context, fn, span);
  const type = delegateOf(
    fn.params.map((param) => param.type),
    resultOf(fn, span),
    true,
  );
  return { kind: 'closure', type, span, fn, inScope: variablesToCopy(context) };
}
