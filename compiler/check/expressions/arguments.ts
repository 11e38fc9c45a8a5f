// The arguments of a call. If the call fails, the errors within them are still worth knowing.

import { CompileError, type Diagnostic } from '../../source/diagnostic.ts';
import { extended, none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { checkEntity, checkValue } from '../core/doors.ts';
import { type Argument, type Entity, isExpr } from '../core/entities.ts';
import { outcomeOf } from '../core/strictly.ts';
import { symbolOf } from '../declarations/lambdas.ts';

export function checkArguments(
  context: Context,
  args: readonly syntax.Argument[],
): readonly Argument[] {
  let checked: Argument[] | undefined;
  let index = 0;
  try {
    for (; index < args.length; index++) {
      const { name, value } = args[index];
      checked = extended(checked, { name: name?.text, value: checkValue(context, value) });
    }
  } catch (error) {
    throw withErrorsOfArguments(context, error, checked ?? none, args.slice(index + 1));
  }
  return checked ?? none;
}

/** For a `catch` clause: adds the errors of the `unchecked` arguments, and those inside lambdas. */
export function withErrorsOfArguments(
  context: Context,
  error: unknown,
  checked: readonly Argument[],
  unchecked: readonly syntax.Argument[],
): unknown {
  // `__traits(compiles, ...)` has its answer, and more checking could instantiate faulty templates.
  if (!(error instanceof CompileError) || context.unevaluated) return error;
  const further = [
    ...checked.flatMap(({ value }) => errorsOfLambda(value)),
    ...unchecked.flatMap(({ value }) => {
      const outcome = outcomeOf(context, (inner) => checkEntity(inner, value));
      return outcome instanceof CompileError ? outcome.diagnostics : errorsOfLambda(outcome);
    }),
  ];
  return further.length > 0 ? new CompileError([...error.diagnostics, ...further]) : error;
}

/** As `withErrorsOfArguments`, for the rest of a chain of operators, a literal or a format string. */
export function withErrorsOfOperands(
  context: Context,
  error: unknown,
  unchecked: readonly syntax.Expression[],
): unknown {
  const args = unchecked.map((value) => ({ name: undefined, value }));
  return withErrorsOfArguments(context, error, none, args);
}

function errorsOfLambda(entity: Entity): readonly Diagnostic[] {
  if (!isExpr(entity) || entity.kind !== 'lambda' || entity.type.kind !== 'lambda') return none;
  return symbolOf(entity.type).untriedErrors();
}
