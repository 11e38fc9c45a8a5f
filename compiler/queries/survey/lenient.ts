// Doors that go on past an error, so that every name of a faulty statement is still resolved.
// The error is reported as ever, and the expression counts as a value of an unknown type.

import {
  attempt,
  type Context,
  giveUp,
  recover,
  unevaluated,
  withScope,
} from '../../check/core/context.ts';
import { checkValue, type Doors } from '../../check/core/doors.ts';
import type { Entity } from '../../check/core/entities.ts';
import { macroExpression, syntaxFor } from '../../check/core/macro-hooks.ts';
import { hole, newVariable } from '../../check/core/nodes.ts';
import { bindVariable } from '../../check/names/scopes.ts';
import type { Checked } from '../../check/statements/blocks.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { checkAsArgument, resultDespiteErrors } from './failed-calls.ts';
import type { Interest } from './interest.ts';
import type { UnknownTypes } from './unknown.ts';

/** Going on after each failure in `int f(int a = f() + f())` would take for ever. */
const failureLimit = 8;

/** The parts that are checked in the scope of `node` itself. */
function operandsOf(node: syntax.Expression): syntax.Expression[] {
  switch (node.kind) {
    case 'parenProperty':
      return [node.base];
    case 'lambda':
    case 'functionLiteral':
    case 'newClosure':
    case 'statementExpression':
    case 'assignmentBody':
    case 'caseExpression':
    case 'macroExpression':
      return [];
    case 'binary': {
      const operands: syntax.Expression[] = [];
      let link: syntax.Expression = node;
      for (; link.kind === 'binary'; link = link.left) operands.push(link.right);
      return [link, ...operands.reverse()];
    }
    default:
      return Object.values(node).flatMap(expressionsIn);
  }
}

function expressionsIn(part: unknown): syntax.Expression[] {
  if (typeof part !== 'object' || part === null || 'file' in part) return [];
  return 'kind' in part ? [part as syntax.Expression] : Object.values(part).flatMap(expressionsIn);
}

/** The checker needs no door to get from a statement to the expression that it consists of. */
function throughDoor(node: syntax.Statement): syntax.Statement {
  if (node.kind !== 'expression') return node;
  const check = (context: Context) => checkValue(context, node.expression);
  return { ...node, expression: macroExpression('value', node.expression.span, check) };
}

export interface Listener {
  entering(context: Context, span: Span): void;
  checked(context: Context, node: syntax.Statement, result: Checked): void;
}

export class Leniency {
  private readonly interest: Interest;
  private readonly unknown: UnknownTypes;
  private readonly listener: Listener;
  /** For each node that is being checked, those of its parts that have been. */
  private readonly visited: object[] = [];
  private readonly failures = new Map<object, number>();
  /** What each call has last been a call of. */
  private readonly targets = new Map<syntax.Expression, Entity>();

  constructor(interest: Interest, unknown: UnknownTypes, listener: Listener) {
    this.interest = interest;
    this.unknown = unknown;
    this.listener = listener;
  }

  visit(node: object): void {
    this.visited.push(node);
  }

  calling(node: syntax.Call | syntax.New, target: Entity): void {
    if (this.interest.watches(node.span.file)) this.targets.set(node, target);
  }

  doors(plain: Doors): Doors {
    const value = (context: Context, node: syntax.Expression) => this.guess(context, node);
    return {
      ...plain,
      checkValue: (context, node) => this.expression(context, node, plain.checkValue, value),
      checkEntity: (context, node) => this.expression(context, node, plain.checkEntity, value),
      resolveType: (context, node) =>
        this.expression(context, node, plain.resolveType, () => this.unknown.any),
      checkStatement: (context, node) => this.statement(context, node, plain),
    };
  }

  private expression<Result>(
    context: Context,
    node: syntax.Expression,
    check: (context: Context, node: syntax.Expression) => Result,
    fallback: (context: Context, node: syntax.Expression) => Result,
  ): Result {
    if (context.module.generated || !this.interest.watches(node.span.file))
      return check(context, node);
    this.listener.entering(context, node.span);
    this.targets.delete(node);
    const mark = this.visited.push(node);
    try {
      return check(context, node);
    } catch (error) {
      const failures = this.failures.get(node) ?? 0;
      if (failures >= failureLimit) throw error;
      this.failures.set(node, failures + 1);
      giveUp(context, error);
      // `x?.name` has its type even before the `else` is written.
      const isEarly = node.kind === 'propagate' && !context.unevaluated;
      const relaxed = isEarly && attempt(() => check(unevaluated(context), node));
      if (relaxed) return relaxed;
      this.checkRestOf(context, node, this.visited.slice(mark));
      return fallback(context, node);
    } finally {
      this.visited.length = mark;
    }
  }

  private guess(context: Context, node: syntax.Expression): Expr {
    const target = this.targets.get(node);
    if (!target) return this.unknown.value(node.span);
    for (const [index, { value }] of (node.kind === 'call' ? node.args : []).entries()) {
      const isLambda = value.kind === 'lambda' || value.kind === 'newClosure';
      if (isLambda && this.interest.hasPlaceIn(value.span))
        checkAsArgument(context, target, index, value);
    }
    return hole(resultDespiteErrors(target) ?? this.unknown.any, node.span);
  }

  private checkRestOf(context: Context, node: syntax.Expression, visited: readonly object[]): void {
    const { doors } = context.checker;
    for (const operand of operandsOf(node)) {
      if (visited.includes(operand)) continue;
      const isType = node.kind.endsWith('Type') || ('type' in node && node.type === operand);
      (isType ? doors.resolveType : doors.checkEntity)(context, operand);
    }
    if (node.kind !== 'caseExpression') return;
    for (const arm of node.arms)
      if (!visited.includes(arm.value)) doors.checkEntity(this.insideArm(context, arm), arm.value);
  }

  private insideArm(
    context: Context,
    { pattern, alternatives = [], binding }: syntax.CaseExpressionArm | syntax.CaseStatementArm,
  ): Context {
    const { doors } = context.checker;
    for (const alternative of alternatives) doors.checkEntity(context, alternative);
    if (!pattern) return context;
    const entity = doors.checkEntity(context, pattern);
    if (!binding && entity.kind !== 'type') return context;
    const type = entity.kind === 'type' ? entity.type : this.unknown.any;
    const variable = newVariable(context, binding?.text ?? '', type, (binding ?? pattern).span);
    return withScope(context, bindVariable(context.scope, variable));
  }

  private statement(context: Context, node: syntax.Statement, plain: Doors): Checked {
    if (!this.interest.watches(node.span.file)) return plain.checkStatement(context, node);
    this.listener.entering(context, node.span);
    const mark = this.visited.length;
    const result = plain.checkStatement(context, throughDoor(node));
    const visited = this.visited.splice(mark);
    if (node.kind === 'forIn' && !visited.includes(node.body)) {
      const { span } = node.source;
      plain.checkStatement(context, { ...node, source: syntaxFor(this.unknown.value(span), span) });
    }
    for (const arm of node.kind === 'caseStatement' ? node.arms : []) {
      if (visited.includes(arm.body)) continue;
      const check = () => plain.checkStatement(this.insideArm(context, arm), arm.body);
      recover(context, check);
    }
    this.listener.checked(context, node, result);
    return result;
  }
}
