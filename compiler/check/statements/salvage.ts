// The blocks of a statement whose head has failed are checked all the same, for their own errors.

import type * as syntax from '../../syntax/tree.ts';
import { attempt, type Context, withLoop, withScope } from '../core/context.ts';
import { resolveType } from '../core/doors.ts';
import { newLabel, newVariable } from '../core/nodes.ts';
import { poisoned, poisonedPattern } from '../names/poison.ts';
import { bindVariable } from '../names/scopes.ts';
import { checkScoped } from './blocks.ts';

/** With `name` in scope: as a variable if its written type is sound, else poisoned. */
function withDeclared(
  context: Context,
  { text, span }: syntax.Name,
  written: syntax.Expression | undefined,
): Context {
  const type = written && attempt(() => resolveType(context, written));
  const scope = type
    ? bindVariable(context.scope, newVariable(context, text, type, span))
    : poisoned(context.scope, text);
  return withScope(context, scope);
}

export function salvageLoop(outer: Context, { index, element, body }: syntax.ForIn): void {
  let context = outer;
  for (const { name, pattern, type } of index ? [index, element] : [element]) {
    context = pattern
      ? withScope(context, poisonedPattern(context.scope, pattern))
      : withDeclared(context, name, type);
  }
  checkScoped(withLoop(context, newLabel()), body);
}

export function salvageArms(context: Context, arms: readonly syntax.CaseStatementArm[]): void {
  for (const { pattern, binding, body, span } of arms) {
    const name = binding ?? { text: '', span };
    checkScoped(pattern ? withDeclared(context, name, pattern) : context, body);
  }
}
