// Statements. An error abandons only its own statement, so that one run finds all of them.

import { CompileError, fail } from '../../source/diagnostic.ts';
import { locateFault } from '../../source/fault.ts';
import type { Span } from '../../source/file.ts';
import { none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, giveUp } from '../core/context.ts';
import { StatementPayload } from '../core/macro-hooks.ts';
import { sequence } from '../core/nodes.ts';
import { noteExpansion } from '../core/warnings.ts';
import { bindLocalDeclaration } from '../declarations/declarations.ts';
import { bindNestedFunctions } from '../declarations/functions.ts';
import { checkAssignment } from '../expressions/assignments.ts';
import { poisoned } from '../names/poison.ts';
import { chosenBranch } from '../names/versions.ts';
import { type Checked, checkScoped, checkStatements } from '../statements/blocks.ts';
import { checkIf } from '../statements/branches.ts';
import { checkCaseStatement } from '../statements/cases.ts';
import { checkFor, checkForIn, checkWhile } from '../statements/loops.ts';
import { checkVariable } from '../statements/variables.ts';
import { checkWith } from '../statements/with.ts';
import { discard } from '../types/properties.ts';
import { checkValue } from './expressions.ts';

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
      noteExpansion(context.checker, node.span);
      if (node.payload instanceof StatementPayload) return node.payload.check(context, node.span);
      return fail(node.span, `the macro \`${node.payload.macroName}\` is no statement`);
  }
}

function checkInline(context: Context, nodes: readonly syntax.Statement[], span: Span): Checked {
  const { code, scope } = checkStatements(context, nodes);
  return { code: sequence(code, span), scope };
}
