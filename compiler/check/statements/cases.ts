// `case`, as an expression and as a statement.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, type Variable, withScope } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { quoted } from '../core/entities.ts';
import { block, choose, failure, newVariable, read, temporary } from '../core/nodes.ts';
import { checkEquals } from '../expressions/equality.ts';
import { resolveType } from '../expressions/type-syntax.ts';
import { bindVariable } from '../names/scopes.ts';
import type { Expr, MatchArm } from '../typed/tree.ts';
import { nullType, objectOf, type Type, voidType } from '../typed/types.ts';
import { isAddedMember, stopAtAddedMember } from '../types/added-members.ts';
import { convert, convertsTrivially } from '../types/conversions.ts';
import { mergedType, toMerged } from '../types/merge.ts';
import { checkScoped } from './blocks.ts';

/** A nullable reference counts as the sum of the object and null. */
export function membersOf(type: Type): readonly Type[] | undefined {
  if (type.kind === 'sum') return type.members;
  return type.kind === 'object' && type.nullable ? [objectOf(type.decl), nullType] : undefined;
}

/** Tracks which members of a sum have an arm. */
class Matching {
  private readonly subject: Type;
  private readonly members: readonly Type[];
  private readonly taken = new Map<number, Span>();

  constructor(subject: Type, members: readonly Type[]) {
    this.subject = subject;
    this.members = members;
  }

  arm(
    context: Context,
    label: { pattern: syntax.Expression; binding: syntax.Name | undefined; span: Span },
    checkBody: (inner: Context) => Expr,
  ): MatchArm {
    const { pattern, binding: name, span } = label;
    const isNull = pattern.kind === 'identifier' && pattern.name === 'null';
    const type = isNull ? nullType : resolveType(context, pattern);
    const index = this.select(type, span);
    this.taken.set(index, span);
    const binding = newVariable(context, name?.text ?? '', type, name?.span ?? span);
    return {
      members: [index],
      binding,
      body: checkBody(withScope(context, bindVariable(context.scope, binding))),
    };
  }

  private select(type: Type, span: Span): number {
    const where = (test: (member: Type) => boolean): number[] =>
      this.members
        .map((member, index) => (test(member) ? index : -1))
        .filter((index) => index >= 0);
    const exact = where((member) => member === type);
    const matching = exact.length > 0 ? exact : where((member) => convertsTrivially(member, type));
    const [index] = matching;
    if (index === undefined) {
      fail(span, `${quoted(type)} is not a member of ${quoted(this.subject)}`, {
        help:
          type.kind === 'object'
            ? ['an arm names a member exactly; test for a subclass with `instanceOf`']
            : [],
      });
    }
    if (matching.length > 1)
      fail(span, `${quoted(type)} matches several members of ${quoted(this.subject)}`);
    const earlier = this.taken.get(index);
    if (earlier)
      fail(span, `${quoted(type)} already has an arm`, {
        related: [{ span: earlier, message: 'the first arm is here' }],
      });
    return index;
  }

  remaining(): { index: number; type: Type }[] {
    return this.members
      .map((type, index) => ({ index, type }))
      .filter(({ index }) => !this.taken.has(index));
  }
}

export function checkCaseExpression(context: Context, node: syntax.CaseExpression): Expr {
  const { span } = node;
  const subject = checkValue(context, node.subject);
  const members = membersOf(subject.type);
  if (!members) return matchValues(context, subject, node);
  const matching = new Matching(subject.type, members);
  const written = node.arms.map((arm) =>
    matching.arm(context, arm, (inner) => checkValue(inner, arm.value)),
  );
  const passing = matching.remaining().map(({ index, type }) => {
    const binding: Variable = newVariable(context, '', type, span);
    const body = isAddedMember(members, index) ? stopAtAddedMember(span) : read(binding);
    return { members: [index], binding, body };
  });
  const all = [...written, ...passing];
  const type = mergedType(
    context,
    all.map((arm) => arm.body),
  );
  return {
    kind: 'match',
    type,
    span,
    subject,
    arms: all.map((arm) => ({
      members: arm.members,
      binding: arm.binding,
      body: toMerged(context, arm.body, type),
    })),
  };
}

function matchValues(context: Context, subject: Expr, { arms, span }: syntax.CaseExpression): Expr {
  const held = temporary(context, subject);
  const tests = arms.map(({ pattern, binding, value }) => {
    if (binding)
      fail(binding.span, `${quoted(subject.type)} is no sum type, so an arm cannot bind a name`);
    const wanted = convert(context, checkValue(context, pattern), subject.type);
    return {
      test: checkEquals(context, held.value, wanted, pattern.span),
      value: checkValue(context, value),
    };
  });
  const type = mergedType(
    context,
    tests.map(({ value }) => value),
  );
  // The last pattern is tried first.
  let result = convert(context, failure('unhandledCase', span), type);
  for (const { test, value } of tests) result = choose(test, convert(context, value, type), result);
  return block([held.declaration], span, result);
}

export function checkCaseStatement(context: Context, node: syntax.CaseStatement): Expr {
  const subject = checkValue(context, node.subject);
  const { type } = subject;
  if (type.kind !== 'sum') {
    fail(node.subject.span, `a \`case\` statement needs a sum type, but this is ${quoted(type)}`, {
      help: ['use the expression `.case(...)`, or `if`'],
    });
  }
  const matching = new Matching(type, type.members);
  const arms: MatchArm[] = [];
  let fallback: Expr | undefined;
  for (const { pattern, binding, body, span } of node.arms) {
    if (pattern)
      arms.push(
        matching.arm(context, { pattern, binding, span }, (inner) => checkScoped(inner, body)),
      );
    else fallback = checkScoped(context, body);
  }
  const remaining = matching.remaining();
  if (remaining.length > 0) {
    const missing = remaining.filter(({ index }) => !isAddedMember(type.members, index));
    if (missing.length === 0) fallback ??= stopAtAddedMember(node.span);
    if (!fallback) {
      const start = Math.max(
        node.span.start,
        node.span.file.text.indexOf('{', node.subject.span.end),
      );
      const brace = start < node.span.end ? { ...node.span, start, end: start + 1 } : node.span;
      const names = missing.map((member) => quoted(member.type)).join(', ');
      fail(brace, `this \`case\` has no arm for ${names}`, {
        help: ['add the missing arms, or `default:`'],
      });
    }
    arms.push({ members: remaining.map(({ index }) => index), binding: undefined, body: fallback });
  }
  return { kind: 'match', type: voidType, span: node.span, subject, arms };
}
