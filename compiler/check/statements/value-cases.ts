// `case` on a value that is no sum: its labels are values, which are compared with `==`.

import { fail } from '../../source/diagnostic.ts';
import { fix, insertAfter, remove, replace } from '../../source/edits.ts';
import { type Span, spanWithin } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { checkEntity, checkValue, toValue } from '../core/doors.ts';
import { quoted } from '../core/entities.ts';
import { block, choose, failure, temporary, when } from '../core/nodes.ts';
import { warn } from '../core/warnings.ts';
import { checkEquals } from '../expressions/equality.ts';
import { binary } from '../expressions/operators.ts';
import type { Expr } from '../typed/tree.ts';
import { convert } from '../types/conversions.ts';
import { mergedType } from '../types/merge.ts';
import type { ArmChecker } from './cases.ts';

/** The test of one label, against a subject that can be read more than once. */
function matches(
  context: Context,
  subject: Expr,
  pattern: syntax.Expression,
  binding: syntax.Name | undefined,
): { label: Expr; test: Expr } {
  const { type } = subject;
  if (binding) fail(binding.span, `${quoted(type)} is no sum type, so an arm cannot bind a name`);
  const entity = checkEntity(context, pattern);
  if (entity.kind === 'type' && entity.type.kind !== 'symbol') {
    fail(pattern.span, `a label that is a type needs a sum type, but this is ${quoted(type)}`, {
      help: ['write a value to compare with, or `default`'],
    });
  }
  const value = toValue(context, entity, pattern.span);
  // Arrays are compared whatever their mutability, though they do not convert.
  const isAlike =
    type.kind === 'array' && value.type.kind === 'array' && type.element === value.type.element;
  const label = isAlike ? value : convert(context, value, type);
  return { label, test: checkEquals(context, subject, label, pattern.span) };
}

function anyOf(context: Context, tests: readonly Expr[]): Expr {
  return tests.reduce((left, right) => binary(context, '||', left, right, right.span));
}

export function valueCaseExpression(
  context: Context,
  subject: Expr,
  arms: readonly syntax.CaseExpressionArm[],
  fallback: syntax.CaseExpressionArm | undefined,
  span: Span,
): Expr {
  const held = temporary(context, subject);
  const tests = arms.map(({ pattern, alternatives = [], binding, value }) => ({
    test: anyOf(
      context,
      [pattern, ...alternatives].map(
        (written) => matches(context, held.value, written, binding).test,
      ),
    ),
    value: checkValue(context, value),
  }));
  const otherwise = fallback ? checkValue(context, fallback.value) : failure('unhandledCase', span);
  const type = mergedType(context, [...tests.map(({ value }) => value), otherwise]);
  // The last pattern is tried first.
  let result = convert(context, otherwise, type);
  for (const { test, value } of tests) result = choose(test, convert(context, value, type), result);
  return block([held.declaration], span, result);
}

export function valueCaseStatement(
  context: Context,
  subject: Expr,
  { arms, span }: syntax.CaseStatement,
  checkArm: ArmChecker,
): Expr {
  const held = temporary(context, subject);
  warnOfSwitchHabits(context, arms);
  const labels = new Map<unknown, Span>();
  const branches: { test: Expr; body: Expr }[] = [];
  let result: Expr | undefined;
  for (const { pattern, alternatives = [], binding, body } of arms) {
    if (!pattern) {
      result = checkArm(context, body);
      continue;
    }
    const tests = [pattern, ...alternatives].map((written) => {
      const { label, test } = matches(context, held.value, written, binding);
      refuseRepeatedLabel(labels, label, written.span);
      return test;
    });
    branches.push({ test: anyOf(context, tests), body: checkArm(context, body) });
  }
  for (const { test, body } of branches.reverse()) result = when(test, body, result);
  return block(result ? [held.declaration, result] : [held.declaration], span);
}

/** In C's `switch`, an empty arm falls through, and `break` ends the arm. */
function warnOfSwitchHabits(context: Context, arms: readonly syntax.CaseStatementArm[]): void {
  const ends = arms.map(({ body }) => body.statements.at(-1));
  for (const [index, { pattern, span }] of arms.slice(0, -1).entries()) {
    if (ends[index] || !pattern || !arms[index + 1].pattern) continue;
    const start = span.file.text.indexOf(':', span.end);
    const colon = spanWithin(span, start, start + 1);
    warn(context, 'switch-habit', span, 'this arm does nothing: it does not go on to the next', {
      help: ['to share an arm, list the labels, as in `1, 2:`; to do nothing, write `{ }`'],
      fixes: [
        fix('share the next arm', replace(colon, ',')),
        fix('do nothing', insertAfter(colon, ' { }')),
      ],
    });
  }
  const [first, second] = ends;
  const allBreak = ends.every(
    (end) => end?.kind === 'expression' && end.expression.kind === 'break',
  );
  if (!first || !second || !allBreak || arms.every(({ pattern }) => pattern) || !context.loop)
    return;
  // The span of a statement ends before its `;`.
  const removals = ends.flatMap((end) =>
    end ? [remove({ ...end.span, end: end.span.file.text.indexOf(';', end.span.end) + 1 })] : [],
  );
  const message = 'every arm ends in `break`, which leaves the loop around this `case`';
  warn(context, 'switch-habit', first.span, message, {
    help: [fix('remove each `break`: an arm ends at the next label', ...removals)],
  });
}

function refuseRepeatedLabel(labels: Map<unknown, Span>, label: Expr, span: Span): void {
  if (label.kind !== 'integer' && label.kind !== 'float' && label.kind !== 'string') return;
  const value = label.kind === 'string' ? label.bytes : label.value;
  const earlier = labels.get(value);
  if (earlier) {
    fail(span, 'this value already has an arm', {
      related: [{ span: earlier, message: 'the first arm is here' }],
    });
  }
  labels.set(value, span);
}
