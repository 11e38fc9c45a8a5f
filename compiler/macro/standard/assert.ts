// `assert(condition)` and `assert(condition, message)`, which explain a failure by the operands.

import { attempt, type Context } from '../../check/core/context.ts';
import { checkValue } from '../../check/core/doors.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { block, failure, not, when } from '../../check/core/nodes.ts';
import { format } from '../../check/expressions/formatting.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { truthOf } from '../../check/types/casts.ts';
import { formatLocation, type Span, spanText } from '../../source/file.ts';
import { parseExpression } from '../../syntax/grammar/expressions.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type { Expression } from '../../syntax/tree.ts';
import { words } from './assert-exact.ts';
import { Explainer } from './assert-explanation.ts';

export const assertMacro: SyntaxMacro = {
  firstToken: 'assert',
  expression(parser) {
    const { start } = parser;
    if (!parser.accept('assert') || !parser.accept('(')) return undefined;
    const operandStart = parser.start;
    const operand = parseExpression(parser);
    const written = parser.spanFrom(operandStart);
    const message = parser.accept(',') ? parseExpression(parser) : undefined;
    parser.expect(')');
    return macroExpression('assert', parser.spanFrom(start), (context, span) =>
      checkAssert(context, operand, written, message, span),
    );
  },
};

function checkAssert(
  context: Context,
  operand: Expression,
  written: Span,
  message: Expression | undefined,
  span: Span,
): Expr {
  const explainer = new Explainer(context);
  const { value, why } = explainer.explain(operand, false);
  const heading = `${formatLocation(written)}: assertion failed: `;
  const text = spanText(written);
  const said = message && format(context, [checkValue(context, message)], span);
  const line = (reason: string, values: readonly Expr[] = []): Expr => {
    const start = said
      ? [words(heading, span), said, words(`: ${reason}`, span)]
      : [words(heading + reason, span)];
    return said || values.length > 0 ? format(context, [...start, ...values], span) : start[0];
  };
  const because = why && attempt(() => line(`${text}, because `, why()));
  const stop = failure('assertion', span, because ?? line(`'${text}' was false`));
  if (operand.kind === 'identifier' && operand.name === 'false') return stop;
  return block([...explainer.declarations, when(not(truthOf(context, value)), stop)], span);
}
