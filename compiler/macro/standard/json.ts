// `JSONValue({"key": [1, value]})`, compiled as calls of `__jv`, which wraps any JSON content.

import { callEntity } from '../../check/calls/calls.ts';
import type { Context } from '../../check/core/context.ts';
import { checkValue } from '../../check/core/doors.ts';
import { expectType } from '../../check/core/entities.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { zero } from '../../check/core/nodes.ts';
import { libraryEntity } from '../../check/modules/modules.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { arrayOf, stringType, type Type, tupleOf } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import { parseExpression } from '../../syntax/grammar/expressions.ts';
import { parseString } from '../../syntax/grammar/literals.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { Token } from '../../syntax/lexer/tokens.ts';
import type { Parser } from '../../syntax/parser.ts';
import type { Expression } from '../../syntax/tree.ts';
import { parseComprehension } from './comprehension-syntax.ts';

export type Json =
  | { readonly kind: 'value'; readonly value: Expression; readonly span: Span }
  | { readonly kind: 'array'; readonly items: readonly Json[]; readonly span: Span }
  | {
      readonly kind: 'object';
      readonly members: readonly [Expression, Json][];
      readonly span: Span;
    };

export const jsonMacro: SyntaxMacro = {
  firstToken: 'JSONValue',
  expression(parser) {
    const { start } = parser;
    const json = parseJsonLiteral(parser);
    if (!json) return undefined;
    return macroExpression('JSONValue', parser.spanFrom(start), (context) => build(context, json));
  },
};

// json-literal = "JSONValue" "(" json ")"
export function parseJsonLiteral(parser: Parser): Json | undefined {
  if (!parser.accept('JSONValue') || !parser.accept('(')) return undefined;
  const json = parseJson(parser);
  parser.expect(')');
  return json;
}

// json = "{" [string ":" json {"," string ":" json}] "}" | "[" [json {"," json}] "]" | expression
function parseJson(parser: Parser): Json {
  const { start } = parser;
  if (parser.accept('{')) {
    const members = parseItems(parser, '}', (): [Expression, Json] => {
      if (parser.kind !== Token.stringStart) parser.expected('a key in double quotes');
      const key = parseString(parser);
      parser.expect(':');
      return [key, parseJson(parser)];
    });
    return { kind: 'object', members, span: parser.spanFrom(start) };
  }
  if (parser.at('[') && !isComprehension(parser)) {
    parser.expect('[');
    const items = parseItems(parser, ']', () => parseJson(parser));
    return { kind: 'array', items, span: parser.spanFrom(start) };
  }
  const value = parseExpression(parser);
  return { kind: 'value', value, span: value.span };
}

function isComprehension(parser: Parser): boolean {
  const { position } = parser;
  const found =
    parser.macros.some(({ firstToken }) => firstToken === '[') &&
    parser.attempt(parseComprehension);
  parser.moveTo(position);
  return Boolean(found);
}

function parseItems<T>(parser: Parser, closer: string, parseItem: () => T): T[] {
  if (parser.accept(closer)) return [];
  parser.descend();
  const items = [parseItem()];
  while (parser.accept(',')) items.push(parseItem());
  parser.depth--;
  parser.expect(closer);
  return items;
}

function build(context: Context, json: Json): Expr {
  const { span } = json;
  const args = [{ name: undefined, value: content(context, json) }];
  return callEntity(context, libraryEntity(context, 'std.json', '__jv', span), args, span, span);
}

function content(context: Context, json: Json): Expr {
  if (json.kind === 'value') return checkValue(context, json.value);
  const { span } = json;
  const valueType = expectType(libraryEntity(context, 'std.json', 'JSONValue', span), span);
  const array = (element: Type, items: Expr[]): Expr =>
    items.length > 0
      ? { kind: 'aggregate', type: arrayOf(element), span, items }
      : zero(arrayOf(element), span);
  if (json.kind === 'array')
    return array(
      valueType,
      json.items.map((item) => build(context, item)),
    );
  const type = tupleOf([
    { name: 'key', type: stringType },
    { name: 'value', type: valueType },
  ]);
  const pair = ([key, value]: [Expression, Json]): Expr => ({
    kind: 'aggregate',
    type,
    span,
    items: [checkValue(context, key), build(context, value)],
  });
  return array(type, json.members.map(pair));
}
