// The methods of `CompilerBase` that build statements.

import type { Context } from '../../check/core/context.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { hole } from '../../check/core/nodes.ts';
import { checkValue } from '../../check/dispatch/expressions.ts';
import { resolveType } from '../../check/expressions/type-syntax.ts';
import { checkReturn } from '../../check/statements/bodies.ts';
import { propagate } from '../../check/statements/branches.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { misuse } from '../user/values.ts';
import { compoundOperators, operatorFrom, optionalName } from './expression-syntax.ts';
import type { Api } from './index.ts';
import { nameOf, shareStatementNode } from './nodes.ts';
import { sharing } from './tables.ts';

type Node = syntax.Expression;
type Statement = syntax.Statement;
type LoopVariableFields = readonly [type: Node | undefined, span: Span, name: Node];

const otherStatements = new Set<string>([
  'expression',
  'assignment',
  'block',
  'sequence',
  'if',
  'while',
  'for',
  'forIn',
  'with',
  'caseStatement',
  'version',
  'staticIf',
  'declaration',
  'functions',
  'macroStatement',
]);

function isCondition(test: Node | Statement): test is Node | syntax.Variable {
  return !otherStatements.has(test.kind);
}

function loopVariable([type, , name]: LoopVariableFields): syntax.LoopVariable {
  return { name: nameOf(name), type };
}

function arm(
  span: Span,
  pattern: Node | undefined,
  name: string,
  statement: Statement,
): syntax.CaseStatementArm {
  return {
    span,
    pattern,
    binding: optionalName(name, span),
    body: { kind: 'block', span, statements: [statement] },
  };
}

function variable(
  name: Node,
  mutable: boolean,
  uninitialized: boolean,
  type: Node | undefined,
  initializer: Node | undefined,
  span: Span,
): Statement {
  if (!type && !initializer) misuse('declared a variable with neither a type nor a value');
  return { kind: 'variable', span, name: nameOf(name), mutable, uninitialized, type, initializer };
}

/** The member `type` of a sum, whose other members are returned. For any other type it is `value?`. */
function extracted(context: Context, operand: Expr, type: Type | undefined, span: Span): Expr {
  const members = operand.type.kind === 'sum' ? operand.type.members : [];
  if (!type || !members.includes(type)) return propagate(context, operand, span);
  const arms = members.map((member) => {
    const found = hole(member, span);
    return { hole: found, value: member === type ? found : checkReturn(context, found, span) };
  });
  return { kind: 'dispatch', type, span, operand, arms };
}

export function statementSyntaxApi(): Api {
  return sharing<Statement>(shareStatementNode, {
    astExpressionStmt: (expression: Node, span: Span) => ({ kind: 'expression', span, expression }),
    astScope: (statements: Statement[], span: Span) => ({ kind: 'block', span, statements }),
    astSequence: (statements: Statement[], span: Span) => ({ kind: 'sequence', span, statements }),
    astIf(
      condition: Node | Statement,
      consequent: Statement,
      otherwise: Statement | undefined,
      span: Span,
    ) {
      if (!isCondition(condition))
        misuse('gave `astIf` a statement that declares no variable as its test');
      return { kind: 'if', span, isLet: false, condition, consequent, otherwise };
    },
    astAssign: (target: Node, value: Node, span: Span) => ({
      kind: 'assignment',
      span,
      target,
      operator: undefined,
      value,
    }),
    astOpAssign: (target: Node, operator: string, value: Node, span: Span) => ({
      kind: 'assignment',
      span,
      target,
      operator: operatorFrom(operator, compoundOperators),
      value,
    }),
    astForLoop: (
      initializer: Statement,
      condition: Node,
      step: Statement,
      body: Statement,
      span: Span,
    ) => ({ kind: 'for', span, initializer, condition, step, body }),
    astExtForLoop: (
      source: Node,
      first: LoopVariableFields,
      second: LoopVariableFields | undefined,
      body: Statement,
      span: Span,
    ) => ({
      kind: 'forIn',
      span,
      index: second && loopVariable(first),
      element: loopVariable(second ?? first),
      source,
      body,
    }),
    astDeclareVar: (
      name: Node,
      mutable: boolean,
      uninitialized: boolean,
      initial: Node | undefined,
      span: Span,
    ) => variable(name, mutable, uninitialized, undefined, initial, span),
    astDeclareTypedVar: variable,
    astDeclareVarExtract(
      name: Node,
      mutable: boolean,
      infer: boolean,
      written: Node | undefined,
      source: Node,
      span: Span,
    ) {
      const type = infer ? undefined : written;
      const value = macroExpression('<-', span, (context) =>
        extracted(context, checkValue(context, source), type && resolveType(context, type), span),
      );
      return variable(name, mutable, false, type, value, span);
    },
    astDeclarationStatement: (declaration: syntax.LocalDeclaration, span: Span) => ({
      kind: 'declaration',
      span,
      declaration,
    }),
    astEitherCaseStmt(
      subject: Node,
      cases: [Span, Node, string, Statement][],
      fallback: Statement | undefined,
      span: Span,
    ) {
      const last = fallback ? [arm(span, undefined, '', fallback)] : [];
      return {
        kind: 'caseStatement',
        span,
        subject,
        arms: [...cases.map((fields) => arm(...fields)), ...last],
      };
    },
  });
}
