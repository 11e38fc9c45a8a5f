// Statements. An error abandons only its own statement, so that one run finds all of them.

import { CompileError, fail } from '../source/diagnostic.ts';
import { locateFault } from '../source/fault.ts';
import type { Span } from '../source/file.ts';
import { extended, none } from '../source/lists.ts';
import type * as syntax from '../syntax/tree.ts';
import { checkAssignment } from './assignments.ts';
import { checkIf } from './branches.ts';
import { checkCaseStatement } from './cases.ts';
import { type Context, giveUp, withScope } from './context.ts';
import { bindLocalDeclaration } from './declarations.ts';
import { quoted } from './entities.ts';
import { checkValue } from './expressions.ts';
import { bindNestedFunctions } from './functions.ts';
import { checkFor, checkForIn, checkWhile } from './loops.ts';
import { StatementPayload } from './macro-hooks.ts';
import { checkWith } from './member-scopes.ts';
import { block, sequence } from './nodes.ts';
import type { Scope } from './scopes.ts';
import { isErrorClass } from './type-properties.ts';
import type { Expr } from './typed/tree.ts';
import { checkVariable, poisoned } from './variables.ts';
import { chosenBranch } from './versions.ts';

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

export function checkStatement(context: Context, node: syntax.Statement): Checked {
  try {
    return checkOrFail(context, node);
  } catch (error) {
    if (!(error instanceof CompileError)) throw locateFault(error, node.span);
    giveUp(context, error);
    // These two may have been about to declare anything.
    const mayDeclare = node.kind === 'staticIf' || node.kind === 'macroStatement';
    const scope = mayDeclare ? poisoned(context.scope, '') : context.scope;
    return { code: sequence([], node.span), scope };
  }
}

function checkOrFail(context: Context, node: syntax.Statement): Checked {
  const { scope } = context;
  switch (node.kind) {
    case 'expression':
      return { code: discard(checkValue(context, node.expression)), scope };
    case 'variable':
      return checkVariable(context, node);
    case 'assignment':
      return { code: checkAssignment(context, node), scope };
    case 'if':
      return { code: checkIf(context, node), scope };
    case 'forIn':
      return { code: checkForIn(context, node), scope };
    case 'while':
      return { code: checkWhile(context, node), scope };
    case 'for':
      return { code: checkFor(context, node), scope };
    case 'block':
      return { code: checkScoped(context, node), scope };
    case 'with':
      return { code: checkWith(context, node), scope };
    case 'caseStatement':
      return { code: checkCaseStatement(context, node), scope };
    case 'sequence':
      return checkInline(context, node.statements, node.span);
    case 'version':
    case 'staticIf':
      return checkInline(context, chosenBranch(context, node), node.span);
    case 'declaration':
      return {
        code: sequence(none, node.span),
        scope: bindLocalDeclaration(context, node.declaration),
      };
    case 'functions':
      return { code: sequence(none, node.span), scope: bindNestedFunctions(context, node) };
    case 'macroStatement':
      if (node.payload instanceof StatementPayload) return node.payload.check(context, node.span);
      return fail(node.span, `the macro \`${node.payload.macroName}\` is no statement`);
  }
}

function checkInline(context: Context, nodes: readonly syntax.Statement[], span: Span): Checked {
  const { code, scope } = checkStatements(context, nodes);
  return { code: sequence(code, span), scope };
}

/** An error must not be dropped unseen. */
export function discard(value: Expr): Expr {
  const { type } = value;
  const error = type.kind === 'sum' ? type.members.find(isErrorClass) : isErrorClass(type) && type;
  if (!error) return value;
  fail(value.span, `this may give ${quoted(error)}, which must not be ignored`, {
    help: ['pass it on with `?`, handle it with `.case`, or keep it in a variable'],
  });
}
