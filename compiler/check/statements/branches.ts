// `if`, the ternary forms, `breakelse` and `?`.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import {
  type Context,
  giveUp,
  recover,
  type Variable,
  withElse,
  withScope,
} from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { quoted, quotedApart } from '../core/entities.ts';
import { block, boolLiteral, failure, hole, jump, newLabel, read, zero } from '../core/nodes.ts';
import { warn } from '../core/warnings.ts';
import type { Scope } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { nullType, sumOf, symbolType, type Type, voidType } from '../typed/types.ts';
import { truthOf } from '../types/casts.ts';
import { tryConvert } from '../types/conversions.ts';
import { retyping } from '../types/help-edits.ts';
import { mergedType, toMerged } from '../types/merge.ts';
import { isErrorClass } from '../types/properties.ts';
import { checkScoped, lapsedElse, pastIf } from './blocks.ts';
import { checkReturn } from './bodies.ts';
import { membersOf } from './cases.ts';
import { asMacroError } from './macro-errors.ts';
import { reportError } from './unhandled-errors.ts';
import { checkVariable } from './variables.ts';

export function checkCondition(context: Context, node: syntax.Expression): Expr {
  try {
    return truthOf(context, checkValue(context, node));
  } catch (error) {
    giveUp(context, error);
    return boolLiteral(true, node.span);
  }
}

interface Test {
  readonly setup: Expr | undefined;
  readonly condition: Expr;
  /** With the variable that the test declares. */
  readonly scope: Scope;
}

/** The condition of an `if` or `while`, which may declare a variable. */
export function checkTest(context: Context, node: syntax.If | syntax.While): Test {
  const { condition: written, isLet, span } = node;
  if (written.kind !== 'variable') {
    return { setup: undefined, condition: checkCondition(context, written), scope: context.scope };
  }
  const { code, scope, variable } = checkVariable(context, written, !isLet);
  const truth = variable && !isLet ? truthOfVariable(context, variable) : undefined;
  return { setup: code, condition: truth ?? boolLiteral(true, span), scope };
}

export function checkIf(outer: Context, node: syntax.If): Expr {
  const { span } = node;
  const label = newLabel();
  const context = withElse(outer, label);
  const { setup, condition, scope } = checkTest(context, node);
  const consequent = checkScoped(withScope(context, scope), node.consequent);
  const alternative = node.otherwise && checkScoped(pastIf(outer), node.otherwise);
  return { kind: 'if', type: voidType, span, setup, condition, consequent, alternative, label };
}

function truthOfVariable(context: Context, variable: Variable): Expr | undefined {
  return recover(context, () => truthOf(context, read(variable)));
}

export function checkTernary(outer: Context, node: syntax.Conditional | syntax.Else): Expr {
  const { span } = node;
  const label = newLabel();
  const context = withElse(outer, label);
  const isElse = node.kind === 'else';
  const first = checkValue(context, isElse ? node.value : node.consequent);
  const condition = isElse
    ? boolLiteral(true, span)
    : truthOf(context, checkValue(context, node.condition));
  const second = checkValue(pastIf(outer), isElse ? node.fallback : node.otherwise);
  const type = mergedType(outer, [first, second]);
  const consequent = toMerged(outer, first, type);
  const alternative = toMerged(outer, second, type);
  return { kind: 'if', type, span, setup: undefined, condition, consequent, alternative, label };
}

export function breakElse(context: Context, span: Span, cause = '`breakelse`'): Expr {
  const around = context.elseLabel === lapsedElse ? undefined : context.elseLabel;
  const label = around ?? (context.unevaluated ? newLabel() : undefined);
  if (label) return jump('else', label, span);
  fail(span, `${cause} has no \`else\` to go to`, {
    help: ['add `else` and a fallback after it, or put it in an `if`'],
  });
}

/** Where `?` goes with a `member` that is `null` or `:else`. */
function elseOfQuestionMark(context: Context, member: Type, span: Span): Expr {
  const cause = `this \`?\` may find ${quoted(member)}, and`;
  if (context.elseLabel !== lapsedElse || context.unevaluated)
    return breakElse(context, span, cause);
  warn(context, 'missing-else', span, `${cause} has no \`else\` to go to`, {
    help: ['the program stops if it does; add `else` and a fallback after it'],
  });
  return failure('missingElse', span);
}

function goesToElse(type: Type): boolean {
  return type === nullType || type === symbolType('else');
}

/** `x.instanceOf(C)? else ...` gives the object for any class but an error class. */
function warnOfReturnedError(context: Context, error: Type, span: Span): void {
  const message = `${quoted(error)} is an error class, so this \`?\` returns it from the function, and gives no value`;
  warn(context, 'returned-error', span, message, {
    help: ['to use the object, write `if (auto found = x.instanceOf(E))`, or `.case(null: ...)`'],
  });
}

export function propagate(context: Context, operand: Expr, span: Span): Expr {
  if (isErrorClass(operand.type)) return returnError(context, operand, span);
  const members = membersOf(operand.type);
  if (!members?.some((member) => isErrorClass(member) || goesToElse(member))) {
    fail(span, `\`?\` has nothing to remove from ${quoted(operand.type)}`, {
      help: [
        'it removes error classes, `:else` and `null`; deal with other members by `.case(...)`',
      ],
    });
  }
  if (operand.kind === 'instanceOf' && isErrorClass(members[0])) {
    warnOfReturnedError(context, members[0], span);
  }
  const outcomes = members.map((member) => {
    const value = hole(member, span);
    if (goesToElse(member))
      return {
        hole: value,
        value: elseOfQuestionMark(context, member, span),
      };
    return { hole: value, value: isErrorClass(member) ? returnError(context, value, span) : value };
  });
  const type = mergedType(
    context,
    outcomes.map((outcome) => outcome.value),
  );
  const arms = outcomes.map((outcome) => ({
    hole: outcome.hole,
    value: toMerged(context, outcome.value, type),
  }));
  return { kind: 'dispatch', type, span, operand, arms };
}

function returnError(context: Context, error: Expr, span: Span): Expr {
  if (context.module.unittests.includes(context.fn)) {
    const leave = checkReturn(context, zero(voidType, span), span);
    return block([reportError(context, error, span)], span, leave);
  }
  const result = context.returns?.type;
  if (
    result &&
    !tryConvert(context, error, result) &&
    !asMacroError(context, error, result, span)
  ) {
    const spelt = (type: Type): string => quoted(type).slice(1, -1);
    fail(
      span,
      `\`?\` would return ${quotedApart(error.type, result).join(', but this function returns ')}`,
      {
        help: [
          retyping(
            `declare the result as \`(${spelt(result)} | ${spelt(error.type)})\`, or handle the error with \`.case\``,
            context.fn.span,
            typeName(sumOf([...(result.kind === 'sum' ? result.members : [result]), error.type])),
          ),
        ],
      },
    );
  }
  if (context.returns && !result) context.returns.questionMark = span;
  return checkReturn(context, error, span);
}
