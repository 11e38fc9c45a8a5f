// Calls of lambdas, function literals and `new &name`.

import { CompileError, fail, hasErrors } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { checkEntity } from '../core/doors.ts';
import { type Argument, counted, overloadsOf } from '../core/entities.ts';
import { declareFunction, type FunctionSymbol, functionNode } from '../declarations/functions.ts';
import {
  checkLambda,
  requireCopyableCaptures,
  symbolOf,
  variablesToCopy,
} from '../declarations/lambdas.ts';
import type { Expr } from '../typed/tree.ts';
import { delegateOf, type LambdaType } from '../typed/types.ts';
import { addressOfFunction, resultOf, singleFunction } from './calls.ts';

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
  return addressOfFunction(overloadsOf('function', [declareLiteral(context, node)]), node.span);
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
      help: fn ? [`its address is \`&${fn.name}\``] : [],
    });
  }
  requireCopyableCaptures(fn, span);
  const type = delegateOf(
    fn.params.map((param) => param.type),
    resultOf(fn, span),
    true,
  );
  return { kind: 'closure', type, span, fn, inScope: variablesToCopy(context) };
}
