// Statements. An error abandons only its own statement, so that one run finds all of them.

import { CompileError, fail } from '../source/diagnostic.ts';
import { locateFault } from '../source/fault.ts';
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
): { code: Expr[]; scope: Scope } {
  let context = outer;
  const code: Expr[] = [];
  for (const node of nodes) {
    const checked = checkStatement(context, node);
    code.push(checked.code);
    context = withScope(context, checked.scope);
  }
  return { code, scope: context.scope };
}

/** The body of a branch or loop, which is a scope even without braces. */
export function checkScoped(context: Context, node: syntax.Statement): Expr {
  return block(
    checkStatements(context, node.kind === 'block' ? node.statements : [node]).code,
    node.span,
  );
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
  const { span } = node;
  const plain = (code: Expr): Checked => ({ code, scope: context.scope });
  const inline = (nodes: readonly syntax.Statement[]): Checked => {
    const { code, scope } = checkStatements(context, nodes);
    return { code: sequence(code, span), scope };
  };
  switch (node.kind) {
    case 'expression':
      return plain(discard(checkValue(context, node.expression)));
    case 'assignment':
      return plain(checkAssignment(context, node));
    case 'variable':
      return checkVariable(context, node);
    case 'block':
      return plain(checkScoped(context, node));
    case 'sequence':
      return inline(node.statements);
    case 'version':
    case 'staticIf':
      return inline(chosenBranch(context, node));
    case 'if':
      return plain(checkIf(context, node));
    case 'while':
      return plain(checkWhile(context, node));
    case 'for':
      return plain(checkFor(context, node));
    case 'forIn':
      return plain(checkForIn(context, node));
    case 'with':
      return plain(checkWith(context, node));
    case 'caseStatement':
      return plain(checkCaseStatement(context, node));
    case 'declaration':
      return { code: sequence([], span), scope: bindLocalDeclaration(context, node.declaration) };
    case 'functions':
      return { code: sequence([], span), scope: bindNestedFunctions(context, node) };
    case 'macroStatement':
      if (node.payload instanceof StatementPayload) return node.payload.check(context, span);
      return fail(span, `the macro \`${node.payload.macroName}\` is no statement`);
  }
}

/** An error must not be dropped unseen. */
export function discard(value: Expr): Expr {
  const { type } = value;
  const error = (type.kind === 'sum' ? type.members : [type]).find(isErrorClass);
  if (!error) return value;
  fail(value.span, `this may give ${quoted(error)}, which must not be ignored`, {
    help: ['pass it on with `?`, handle it with `.case`, or keep it in a variable'],
  });
}
