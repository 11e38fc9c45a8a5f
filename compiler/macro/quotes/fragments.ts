// Neat text that the compiler writes itself, with `$name` for the nodes that it is given.

import { parseDefinition, preambleAt } from '../../syntax/grammar/declarations.ts';
import { parseExpression } from '../../syntax/grammar/expressions.ts';
import { parseStatement } from '../../syntax/grammar/statements.ts';
import { Parser } from '../../syntax/parser.ts';
import type * as syntax from '../../syntax/tree.ts';

type Expressions = Readonly<Record<string, syntax.Expression>>;
type Statements = Readonly<Record<string, syntax.Statement>>;

function parserFor(text: string, expressions: Expressions, statements: Statements): Parser {
  const parser = new Parser({ id: -1, path: '<built-in>', text });
  parser.setGrammar({
    macros: [],
    splicer: {
      symbol: (name) => expressions[name.text],
      statement: (name) => statements[name.text],
      identifier: (name) => name,
    },
  });
  return parser;
}

export function writeExpression(text: string): syntax.Expression {
  return parseExpression(parserFor(text, {}, {}));
}

export function writeStatement(
  text: string,
  expressions: Expressions,
  statements: Statements,
): syntax.Statement {
  return parseStatement(parserFor(text, expressions, statements));
}

export function writeDefinitions(
  text: string,
  expressions: Expressions = {},
  statements: Statements = {},
): syntax.Definition[] {
  const parser = parserFor(text, expressions, statements);
  const definitions: syntax.Definition[] = [];
  while (!parser.atEnd) definitions.push(parseDefinition(parser, preambleAt(parser)));
  return definitions;
}
