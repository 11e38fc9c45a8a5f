// Runs of statements, each of which is checked in the scope that the one before it leaves.

import { extended, none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, withScope } from '../core/context.ts';
import { checkStatement } from '../core/doors.ts';
import { block } from '../core/nodes.ts';
import type { Scope } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';

export interface Checked {
  readonly code: Expr;
  /** For the statements after it. */
  readonly scope: Scope;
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
  }
  return { code: code ?? none, scope };
}

/** The statements of a body, which need not have braces. */
export function checkUnwrapped(context: Context, node: syntax.Statement): readonly Expr[] {
  if (node.kind === 'block') return checkStatements(context, node.statements).code;
  return [checkStatement(context, node).code];
}

/** The body of a branch or loop, which is a scope even without braces. */
export function checkScoped(context: Context, node: syntax.Statement): Expr {
  return block(checkUnwrapped(context, node), node.span);
}
