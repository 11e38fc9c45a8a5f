// `compiler.$expr`, `compiler.$type` and `compiler.$stmt`.

import { macroExpression } from '../../check/core/macro-hooks.ts';
import { checkEntity } from '../../check/dispatch/expressions.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { parseExpression } from '../../syntax/grammar/expressions.ts';
import { parseStatement } from '../../syntax/grammar/statements.ts';
import { parseType } from '../../syntax/grammar/types.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { Parser } from '../../syntax/parser.ts';
import type * as syntax from '../../syntax/tree.ts';
import { Splices, type SpliceValues } from './splices.ts';

const rules = new Map<string, (parser: Parser) => unknown>([
  ['expr', parseExpression],
  ['type', parseType],
  ['stmt', parseStatement],
]);

export const quoteMacro: SyntaxMacro = {
  // quote = "." "$" ("expr" expression | "type" type | "stmt" statement)
  property(parser, base) {
    const word = parser.text === '.' && parser.textAt(1) === '$' ? parser.wordAt(2) : '';
    const rule = rules.get(word);
    if (!rule) return undefined;
    const marker = parser.tokenSpan(parser.position + 1, 2);
    parser.skip(3);
    const { start } = parser;
    const splices = new Splices();
    parser.withGrammar({ macros: [], splicer: splices }, rule);
    const text = parser.spanFrom(start);
    const span = parser.spanFrom(
      base.span.file === parser.file ? Math.min(base.span.start, start) : start,
    );
    const values = [{ kind: 'sourceRange', span: text } as const, ...splices.arguments(text)];
    const call: syntax.Call = {
      kind: 'call',
      span,
      callee: { kind: 'member', span, base, name: { text: `__${word}`, span: marker } },
      args: values.map((value) => ({ name: undefined, value })),
    };
    return macroExpression(`$${word}`, span, (context) => checkEntity(context, call));
  },
};

const parsers = new WeakMap<SourceFile, Parser>();

/** The tree of the quoted text at `span`. */
export function readQuote<Node>(
  span: Span,
  rule: (parser: Parser) => Node,
  values: SpliceValues,
): Node {
  const parser = parsers.get(span.file) ?? new Parser(span.file);
  parsers.set(span.file, parser);
  const splices = new Splices();
  parser.depth = 0;
  parser.seek(span.start);
  parser.withGrammar({ macros: [], splicer: splices }, rule);
  parser.seek(span.start);
  return parser.withGrammar({ macros: [], splicer: splices.filledWith(span, values) }, rule);
}
