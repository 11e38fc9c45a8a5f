// Runs of statements, each of which is checked in the scope that the one before it leaves.

import { extended, none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, withElse, withScope } from '../core/context.ts';
import { checkStatement } from '../core/doors.ts';
import { block } from '../core/nodes.ts';
import type { Scope } from '../names/scopes.ts';
import type { Expr, Label } from '../typed/tree.ts';

export interface Checked {
  readonly code: Expr;
  /** For the statements after it. */
  readonly scope: Scope;
}

/** Stands for an `if` that is over. Neat 0.7 still takes that as the target of a `?`. */
export const lapsedElse: Label = { used: false };

/** For the `else` branch of an `if`, and for the statements after one. */
export function pastIf(context: Context): Context {
  return context.elseLabel ? context : withElse(context, lapsedElse);
}

export function checkStatements(
  outer: Context,
  nodes: readonly syntax.Statement[],
): { code: readonly Expr[]; scope: Scope } {
  let context = outer;
  let { scope } = outer;
  let code: Expr[] | undefined;
  for (let index = 0; index < nodes.length; index++) {
    context = withScope(context, scope);
    const checked = checkStatement(context, nodes[index]);
    code = extended(code, checked.code);
    scope = checked.scope;
    if (nodes[index].kind === 'if') context = pastIf(context);
  }
  return { code: code ?? none, scope };
}

/** The statements of a body, which need not have braces. */
export function checkUnwrapped(context: Context, node: syntax.Statement): readonly Expr[] {
  context.checker.observer?.block(context, node);
  if (node.kind === 'block') return checkStatements(context, node.statements).code;
  return [checkStatement(context, node).code];
}

/** The body of a branch or loop, which is a scope even without braces. */
export function checkScoped(context: Context, node: syntax.Statement): Expr {
  return block(checkUnwrapped(context, node), node.span);
}
