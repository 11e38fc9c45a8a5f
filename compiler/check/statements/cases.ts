// `case`, as an expression and as a statement.

import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, failSilently, report, type Variable, withScope } from '../core/context.ts';
import { isDamaged } from '../core/damage.ts';
import { checkValue, resolveType } from '../core/doors.ts';
import { quoted, quotedApart } from '../core/entities.ts';
import { newVariable, read } from '../core/nodes.ts';
import { outcomeOf } from '../core/strictly.ts';
import { spared, warn } from '../core/warnings.ts';
import { bindVariable, lookUp } from '../names/scopes.ts';
import type { Expr, MatchArm } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { nullType, objectOf, type Type, voidType } from '../typed/types.ts';
import { isAddedMember, stopAtAddedMember } from '../types/added-members.ts';
import { convertsTrivially } from '../types/conversions.ts';
import { mergedType, toMerged } from '../types/merge.ts';
import { checkScoped } from './blocks.ts';
import { armFixes } from './missing-arms.ts';
import { salvageArms } from './salvage.ts';
import { valueCaseExpression, valueCaseStatement } from './value-cases.ts';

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
    mayRepeat = false,
  ): MatchArm {
    const { pattern, binding: name, span } = label;
    const { index, type } = this.take(context, pattern, span, mayRepeat);
    const binding = newVariable(context, name?.text ?? '', type, name?.span ?? span);
    return {
      members: [index],
      binding,
      body: checkBody(withScope(context, bindVariable(context.scope, binding))),
    };
  }

  /** An arm whose label lists several members, and so binds none. */
  sharedArm(
    context: Context,
    patterns: readonly syntax.Expression[],
    checkBody: (inner: Context) => Expr,
  ): MatchArm {
    const members = patterns.map(
      (pattern) => this.take(context, pattern, pattern.span, false).index,
    );
    return { members, binding: undefined, body: checkBody(context) };
  }

  /** The arm of `default`. */
  rest(body: Expr): MatchArm {
    return { members: this.remaining().map(({ index }) => index), binding: undefined, body };
  }

  private take(
    context: Context,
    pattern: syntax.Expression,
    span: Span,
    mayRepeat: boolean,
  ): { index: number; type: Type } {
    const isNull = pattern.kind === 'identifier' && pattern.name === 'null';
    const type = isNull ? nullType : resolveType(context, pattern);
    const index = this.select(type, span);
    const earlier = this.taken.get(index);
    if (earlier) {
      const problem = `${quoted(type)} already has an arm`;
      const related = [{ span: earlier, message: 'the first arm is here' }];
      if (!mayRepeat) fail(span, problem, { related });
      warn(context, 'repeated-arm', span, `${problem}, which never runs`, { related });
    }
    this.taken.set(index, span);
    return { index, type };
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
      fail(span, quotedApart(type, this.subject).join(' is not a member of '), {
        help:
          type.kind === 'object'
            ? ['an arm names a member exactly; test for a subclass with `instanceOf`']
            : [],
      });
    }
    if (matching.length > 1)
      fail(span, `${quoted(type)} matches several members of ${quoted(this.subject)}`);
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
  const fallback = defaultArm(context, node);
  const labelled = node.arms.filter((arm) => arm !== fallback);
  if (!members) return valueCaseExpression(context, subject, labelled, fallback, span);
  const matching = new Matching(subject.type, members);
  const written = labelled.map((arm) => {
    const checkBody = (inner: Context) => checkValue(inner, arm.value);
    return arm.alternatives
      ? matching.sharedArm(context, [arm.pattern, ...arm.alternatives], checkBody)
      : matching.arm(context, arm, checkBody);
  });
  const otherwise = fallback && [matching.rest(checkValue(context, fallback.value))];
  const passing =
    otherwise ??
    matching.remaining().map(({ index, type }) => {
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
    arms: all
      .filter((arm) => arm.members.length > 0)
      .map((arm) => ({
        members: arm.members,
        binding: arm.binding,
        body: toMerged(context, arm.body, type),
      })),
  };
}

/** The arm `default: e`. A program may declare that name, and then means its own. */
function defaultArm(
  context: Context,
  { arms }: syntax.CaseExpression,
): syntax.CaseExpressionArm | undefined {
  const [first, second] = arms.filter(({ pattern, alternatives, binding }) => {
    if (binding || alternatives) return false;
    if (pattern.kind !== 'identifier' || pattern.name !== 'default') return false;
    return !lookUp({ name: pattern.name, purpose: 'any', context, span: pattern.span });
  });
  if (second) {
    fail(second.span, 'only one `default` is allowed', {
      related: [{ span: first.span, message: 'the first one is here' }],
    });
  }
  return first;
}

/** Checks the body of an arm. */
export type ArmChecker = (inner: Context, body: syntax.Block) => Expr;

export function checkCaseStatement(context: Context, node: syntax.CaseStatement): Expr {
  const entered = new Set<syntax.Block>();
  try {
    return matchStatement(context, node, (inner, body) => {
      entered.add(body);
      return checkScoped(inner, body);
    });
  } catch (error) {
    const skipped = node.arms.filter(({ body }) => !entered.has(body));
    if (error instanceof CompileError) salvageArms(context, skipped);
    throw error;
  }
}

function matchStatement(context: Context, node: syntax.CaseStatement, checkArm: ArmChecker): Expr {
  const subject = checkValue(context, node.subject);
  const { type } = subject;
  const members = membersOf(type);
  if (!members) return valueCaseStatement(context, subject, node, checkArm);
  const matching = new Matching(type, members);
  // As in Neat 0.7, the later of two arms for one member is the one that runs.
  const byMember = new Map<number, MatchArm>();
  const mayBeUnreached = node.arms.length > members.length;
  let otherwise: Expr | CompileError | undefined;
  for (const { pattern, alternatives, binding, body, span } of node.arms) {
    const checkBody = (inner: Context) => checkArm(inner, body);
    if (pattern) {
      const arm = alternatives
        ? matching.sharedArm(context, [pattern, ...alternatives], checkBody)
        : matching.arm(context, { pattern, binding, span }, checkBody, true);
      for (const member of arm.members) byMember.set(member, arm);
    } else {
      otherwise = mayBeUnreached ? outcomeOf(context, checkBody) : checkBody(context);
    }
  }
  const arms = [...new Set(byMember.values())].map(
    (arm): MatchArm => ({
      ...arm,
      members: arm.members.filter((member) => byMember.get(member) === arm),
    }),
  );
  const remaining = matching.remaining();
  if (otherwise instanceof CompileError) {
    if (remaining.length > 0) throw otherwise;
    const why = 'this is no error only because every member has an arm of its own';
    report(context, spared(context.checker, otherwise.diagnostics, why));
  }
  let fallback = otherwise instanceof CompileError ? undefined : otherwise;
  if (remaining.length > 0) {
    const missing = remaining.filter(({ index }) => !isAddedMember(members, index));
    if (missing.length === 0) fallback ??= stopAtAddedMember(node.span);
    if (!fallback) {
      // A half-typed label reads as a statement of the arm before it.
      if (isDamaged(context.checker, node.span)) failSilently();
      const start = Math.max(
        node.span.start,
        node.span.file.text.indexOf('{', node.subject.span.end),
      );
      const brace = start < node.span.end ? { ...node.span, start, end: start + 1 } : node.span;
      const names = missing.map((member) => quoted(member.type)).join(', ');
      fail(brace, `this \`case\` has no arm for ${names}`, {
        help: ['add the missing arms, or `default:`'],
        fixes: armFixes(
          node.span,
          missing.map(({ type }) => (type === nullType ? 'null' : typeName(type))),
        ),
      });
    }
    arms.push(matching.rest(fallback));
  }
  return { kind: 'match', type: voidType, span: node.span, subject, arms, mayRunNone: true };
}
