// `assert(condition)`, which explains a failure by the values of the operands.

import { attempt, type Context } from '../../check/core/context.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { block, failure, not, when } from '../../check/core/nodes.ts';
import { format } from '../../check/expressions/formatting.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { truthOf } from '../../check/types/casts.ts';
import { formatLocation, type Span, spanText } from '../../source/file.ts';
import { parseExpression } from '../../syntax/grammar/expressions.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type { Expression } from '../../syntax/tree.ts';
import { Explainer, words } from './assert-explanation.ts';

export const assertMacro: SyntaxMacro = {
  firstToken: 'assert',
  expression(parser) {
    const { start } = parser;
    if (!parser.accept('assert') || !parser.accept('(')) return undefined;
    const operandStart = parser.start;
    const operand = parseExpression(parser);
    const written = parser.spanFrom(operandStart);
    if (parser.at(','))
      parser.fail('`assert` takes no message', 'a failure shows the condition and its values');
    parser.expect(')');
    return macroExpression('assert', parser.spanFrom(start), (context, span) =>
      checkAssert(context, operand, written, span),
    );
  },
};

function checkAssert(context: Context, operand: Expression, written: Span, span: Span): Expr {
  const explainer = new Explainer(context);
  const { value, why } = explainer.explain(operand, false);
  const heading = `${formatLocation(written)}: assertion failed: `;
  const text = spanText(written);
  const because =
    why &&
    attempt(() => format(context, [words(`${heading}${text}, because `, span), ...why()], span));
  const stop = failure('assertion', span, because ?? words(`${heading}'${text}' was false`, span));
  if (operand.kind === 'identifier' && operand.name === 'false') return stop;
  return block([...explainer.declarations, when(not(truthOf(context, value)), stop)], span);
}
