// Most statements might begin with a type, so these rules say "no" by returning `undefined`.

import { extended, none } from '../../source/lists.ts';
import type { SyntaxMacro } from '../hooks.ts';
import { Token } from '../lexer/tokens.ts';
import { parseParenthesized } from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { Expression, Identifier, TupleTypeMember } from '../tree.ts';
import { parseExpression } from './expressions.ts';
import { atSplice, parseSymbolSplice } from './splices.ts';

export function parseType(parser: Parser, what = 'a type'): Expression {
  const { position } = parser;
  const type = tryType(parser);
  if (type !== undefined) return type;
  const { typeMismatch } = parser;
  if (typeMismatch.position <= position) return parser.missing(what);
  parser.moveTo(typeMismatch.position);
  return parser.missing(typeMismatch.expected);
}

/** Leaves the cursor where it was if there is no type. */
export function tryType(parser: Parser): Expression | undefined {
  const { position } = parser;
  parser.descend();
  const type = matchType(parser);
  parser.depth--;
  if (type === undefined) parser.moveTo(position);
  return type;
}

function mismatch(parser: Parser, expected: string): undefined {
  const { typeMismatch } = parser;
  typeMismatch.position = parser.position;
  typeMismatch.expected = expected;
  return undefined;
}

// type = leaf-type {suffix}
function matchType(parser: Parser): Expression | undefined {
  const { start } = parser;
  const isName = parser.kind === Token.name && !parser.hooks.type;
  let type = isName ? parseIdentifier(parser) : matchLeafType(parser);
  for (let count = 1; type !== undefined; count++) {
    const longer = matchSuffix(parser, type, start);
    if (longer === type) break;
    if (longer !== undefined) parser.limitSuffixes(count);
    type = longer;
  }
  return type;
}

// suffix = "*" | ("function" | "delegate" ["!"]) types | ["mut"] "[" "]" | "[" type "]" | arguments
/** Gives `type` itself if no suffix follows. */
function matchSuffix(parser: Parser, type: Expression, start: number): Expression | undefined {
  switch (parser.text) {
    case '*':
      parser.skip();
      return { kind: 'pointerType', target: type, span: parser.spanFrom(start) };
    case 'mut':
      if (!parser.at('[', 1) || !parser.at(']', 2)) return type;
      parser.skip(3);
      return { kind: 'arrayType', element: type, mutable: true, span: parser.spanFrom(start) };
    case '[': {
      parser.skip();
      if (parser.accept(']')) {
        return { kind: 'arrayType', element: type, mutable: false, span: parser.spanFrom(start) };
      }
      const key = tryType(parser);
      if (key === undefined || !parser.accept(']')) return mismatch(parser, '`]`');
      return { kind: 'mapType', value: type, key, span: parser.spanFrom(start) };
    }
    case 'function':
    case 'delegate':
      return matchFunctionType(parser, type, start);
    case '!':
      return atTemplateArguments(parser) ? matchInstantiation(parser, type, start) : type;
    default:
      return type;
  }
}

function matchFunctionType(
  parser: Parser,
  result: Expression,
  start: number,
): Expression | undefined {
  const noncopyable = parser.at('delegate') && parser.at('!', 1);
  if (!parser.at('(', noncopyable ? 2 : 1)) return result;
  const copyable = parser.at('function') ? 'function' : 'delegate';
  parser.skip(noncopyable ? 2 : 1);
  const parameters = matchTypeList(parser);
  if (parameters === undefined) return undefined;
  const flavour = noncopyable ? 'delegate!' : copyable;
  return { kind: 'functionType', flavour, result, parameters, span: parser.spanFrom(start) };
}

// types = "(" [type {"," type}] ")"
function matchTypeList(parser: Parser): readonly Expression[] | undefined {
  parser.skip();
  if (parser.accept(')')) return none;
  let types: Expression[] | undefined;
  do {
    const type = tryType(parser);
    if (type === undefined) return undefined;
    types = extended(types, type);
  } while (parser.accept(','));
  return parser.accept(')') ? types : mismatch(parser, '`,` or `)`');
}

/** At a `!` that is not part of `!=` or `!is`. */
export function atTemplateArguments(parser: Parser): boolean {
  const word = parser.wordAt(1);
  return parser.text === '!' && (word === '' ? parser.at('(', 1) : word !== 'is');
}

// arguments = "!" (identifier | types)
export function matchInstantiation(
  parser: Parser,
  template: Expression,
  start: number,
): Expression | undefined {
  parser.skip();
  const args = parser.word === '' ? matchTypeList(parser) : [parseIdentifier(parser)];
  return args && { kind: 'instantiation', template, args, span: parser.spanFrom(start) };
}

/** The cursor is at a word. */
export function parseIdentifier(parser: Parser): Identifier {
  return { kind: 'identifier', name: parser.text, moduleLevel: false, span: parser.takeSpan() };
}

// symbol = ":" identifier
export function parseSymbol(parser: Parser): Expression {
  const { start } = parser;
  parser.expect(':');
  const name = parser.expectName('the name of a symbol').text;
  return { kind: 'symbol', name, span: parser.spanFrom(start) };
}

const askForType = (macro: SyntaxMacro, parser: Parser) => macro.type?.(parser);

// leaf-type = nullable-type | "(" alternatives ")" | vector-type | typeof | symbol | name
function matchLeafType(parser: Parser): Expression | undefined {
  const { start, text } = parser;
  if (text === 'nullable' || text === 'nonnullable') return matchNullableType(parser);
  const custom = parser.hooks.type ? parser.askMacros(askForType, undefined) : undefined;
  if (custom !== undefined) return custom;
  switch (text) {
    case '(':
      return matchParenthesizedType(parser);
    case ':':
      return parser.wordAt(1) === '' ? mismatch(parser, 'a type') : parseSymbol(parser);
    case '$':
      return atSplice(parser) ? parseSymbolSplice(parser) : mismatch(parser, 'a type');
    case 'typeof': {
      parser.skip();
      if (!parser.at('(')) return mismatch(parser, '`(`');
      const operand = parser.speculate((inner) => parseParenthesized(inner, parseExpression));
      return operand && { kind: 'typeof', operand, span: parser.spanFrom(start) };
    }
    case 'Vector':
      return parser.at('(', 1) ? matchVectorType(parser) : parseIdentifier(parser);
    case 'mut':
    case 'auto':
    case 'new':
    case 'return':
    case 'the':
      return mismatch(parser, 'a type');
    default:
      return parser.word === '' ? mismatch(parser, 'a type') : parseIdentifier(parser);
  }
}

// nullable-type = ("nullable" | "nonnullable") leaf-type [arguments]
function matchNullableType(parser: Parser): Expression | undefined {
  const { start } = parser;
  const nullable = parser.take() === 'nullable';
  const targetStart = parser.start;
  parser.descend();
  let target = matchLeafType(parser);
  parser.depth--;
  if (target && atTemplateArguments(parser))
    target = matchInstantiation(parser, target, targetStart);
  return target && { kind: 'nullableType', target, nullable, span: parser.spanFrom(start) };
}

// vector-type = "Vector" "(" type "," expression ")"
function matchVectorType(parser: Parser): Expression | undefined {
  const { start } = parser;
  parser.skip(2);
  const element = tryType(parser);
  if (element === undefined) return undefined;
  if (!parser.accept(',')) return mismatch(parser, '`,` and the length of the vector');
  const length = parser.attempt(parseExpression);
  if (length === undefined) return mismatch(parser, 'the length of the vector');
  if (!parser.accept(')')) return mismatch(parser, '`)`');
  return { kind: 'vectorType', element, length, span: parser.spanFrom(start) };
}

/** At a parenthesis that a function body follows, which makes it a list of parameters. */
export function atParametersOfLambda(parser: Parser): boolean {
  const after = parser.pastBracket();
  return after > 0 && (parser.at('{', after) || parser.at('=>', after));
}

// "(" alternative {"|" alternative} ")"
function matchParenthesizedType(parser: Parser): Expression | undefined {
  if (atParametersOfLambda(parser)) return mismatch(parser, 'a type');
  const { start } = parser;
  parser.skip();
  let members: Expression[] | undefined;
  do {
    const member = matchAlternative(parser);
    if (member === undefined) return undefined;
    members = extended(members, member);
  } while (parser.accept('|'));
  if (!parser.accept(')')) return mismatch(parser, '`,`, `|` or `)`');
  const span = parser.spanFrom(start);
  if (members.length > 1) return { kind: 'sumType', members, span };
  const only = members[0];
  return only.kind === 'tupleType' ? { kind: 'tupleType', members: only.members, span } : only;
}

// alternative = type [identifier] {"," type [identifier]}
function matchAlternative(parser: Parser): Expression | undefined {
  const { start } = parser;
  let members: TupleTypeMember[] | undefined;
  do {
    const type = tryType(parser);
    if (type === undefined) return undefined;
    members = extended(members, { type, name: parser.acceptName() });
  } while (parser.accept(','));
  if (members.length === 1 && members[0].name === undefined) return members[0].type;
  return { kind: 'tupleType', members, span: parser.spanFrom(start) };
}
