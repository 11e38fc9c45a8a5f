// Primary expressions and their suffixes.

import { rewriting } from '../../source/edits.ts';
import type { SyntaxMacro } from '../hooks.ts';
import { Token } from '../lexer/tokens.ts';
import {
  expectCloser,
  inParentheses,
  inStrictParentheses,
  parseList,
  parseParenthesized,
} from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { Argument, Expression, Name, Ownership } from '../tree.ts';
import { parseCaseExpression } from './cases.ts';
import { parseArrayOrMap } from './collections.ts';
import { parseExpression } from './expressions.ts';
import { parseChar, parseRawString, parseString } from './literals.ts';
import { parseNumber } from './numbers.ts';
import { atSplice, parseName, parseSymbolSplice } from './splices.ts';
import { parseBlock } from './statements.ts';
import {
  atTemplateArguments,
  matchInstantiation,
  parseIdentifier,
  parseSymbol,
  parseType,
  tryType,
} from './types.ts';

// postfix = primary {suffix}
export function parsePostfix(parser: Parser): Expression {
  const { start } = parser;
  const intrinsic = parser.kind === Token.keyword ? tryIntrinsic(parser) : undefined;
  return parseSuffixes(parser, intrinsic ?? parsePrimary(parser), start);
}

export function parseSuffixes(parser: Parser, primary: Expression, start: number): Expression {
  let operand = primary;
  for (let count = 1; parser.kind === Token.punctuation || parser.hooks.property; count++) {
    const longer = trySuffix(parser, operand, start);
    if (longer === undefined) break;
    parser.limitSuffixes(count);
    operand = longer;
  }
  return operand;
}

const askForProperty = (macro: SyntaxMacro, parser: Parser, left: Expression) =>
  macro.property?.(parser, left);

// suffix = "." "instanceOf" "(" type ")" | arguments | "?" | "[" expression "]"
//        | template-arguments | dot-suffix
function trySuffix(parser: Parser, base: Expression, start: number): Expression | undefined {
  const { text } = parser;
  if (text === '.' && parser.textAt(1) === 'instanceOf') {
    parser.skip(2);
    const type = parseParenthesized(parser, parseType);
    return { kind: 'instanceOf', value: base, type, span: parser.spanFrom(start) };
  }
  const custom = parser.hooks.property ? parser.askMacros(askForProperty, base) : undefined;
  if (custom !== undefined) return custom;
  switch (text) {
    case '(': {
      const args = parseArguments(parser);
      return { kind: 'call', callee: base, args, span: parser.spanFrom(start) };
    }
    case '?':
      parser.skip();
      return { kind: 'propagate', operand: base, span: parser.spanFrom(start) };
    case '[': {
      const opener = parser.position;
      parser.skip();
      const index = parseExpression(parser);
      expectCloser(parser, ']', opener);
      const span = parser.spanFrom(start);
      if (index.kind !== 'range') return { kind: 'index', base, index, span };
      return { kind: 'slice', base, from: index.from, to: index.to, span };
    }
    case '!': {
      if (!atTemplateArguments(parser)) return undefined;
      const { position } = parser;
      const instance = matchInstantiation(parser, base, start);
      if (instance !== undefined) return instance;
      if (parser.mending) {
        parser.moveTo(position + 1);
        const args = parseList(parser, inStrictParentheses, parseType);
        return { kind: 'instantiation', template: base, args, span: parser.spanFrom(start) };
      }
      parser.moveTo(parser.typeMismatch.position);
      return parser.expected(parser.typeMismatch.expected, 'template arguments are types');
    }
    case '.':
      return tryDotSuffix(parser, base, start);
    default:
      return undefined;
  }
}

// dot-suffix = "." ("case" arms | "(" [item {"," item}] ")" | name)
function tryDotSuffix(parser: Parser, base: Expression, start: number): Expression | undefined {
  const next = parser.textAt(1);
  if (next === '.' ? parser.at('..') : next === 'case' && atCaseStatement(parser)) return undefined;
  parser.skip();
  if (next === 'case' && parser.at('(', 1)) return parseCaseExpression(parser, base, start);
  if (next === '(') {
    const bodyStart = parser.start;
    const items = parseList(parser, inStrictParentheses, parseItem);
    const body = tupleOrValue(parser, items, bodyStart);
    return { kind: 'parenProperty', base, body, span: parser.spanFrom(start) };
  }
  // In `[x. for x in xs]`, the word after the gap is no member.
  const { mending } = parser;
  const name =
    mending && !parser.touchesPrevious()
      ? { text: '', span: parser.gap('the name of a member') }
      : parseName(parser, 'the name of a member');
  return { kind: 'member', base, name, span: parser.spanFrom(start) };
}

export function atCaseStatement(parser: Parser): boolean {
  return parser.text === '.' && parser.textAt(1) === 'case' && parser.textAt(2) === '{';
}

// arguments = "(" [item {"," item} [","]] ")"
export function parseArguments(parser: Parser): readonly Argument[] {
  return parseList(parser, inParentheses, parseItem);
}

// item = [identifier "="] expression
function parseItem(parser: Parser): Argument {
  const name = parser.atEquals(1) ? parser.acceptName() : undefined;
  if (name !== undefined) parser.skip();
  return { name, value: parseExpression(parser) };
}

function tupleOrValue(parser: Parser, items: readonly Argument[], start: number): Expression {
  if (items.length === 1 && items[0].name === undefined) return items[0].value;
  return { kind: 'tuple', items, span: parser.spanFrom(start) };
}

// intrinsic = "sizeof" "(" (type | expression) ")" | "__traits" named-list
//           | ("__borrow" | "__take" | "__leak" | "__destroy") "(" expression ")"
function tryIntrinsic(parser: Parser): Expression | undefined {
  const { start } = parser;
  switch (parser.text) {
    case 'sizeof': {
      parser.skip();
      const operand = parseParenthesized(parser, () => parseTypeOrExpression(parser, ')'));
      return { kind: 'sizeof', operand, span: parser.spanFrom(start) };
    }
    case '__traits': {
      parser.skip();
      const { name, args } = parseNamedList(parser, 'the name of a trait');
      return { kind: 'traits', name, args, span: parser.spanFrom(start) };
    }
    case '__borrow':
      return parseOwnership(parser, 'borrow');
    case '__take':
      return parseOwnership(parser, 'take');
    case '__leak':
      return parseOwnership(parser, 'leak');
    case '__destroy':
      return parseOwnership(parser, 'destroy');
    default:
      return undefined;
  }
}

function parseOwnership(parser: Parser, operation: Ownership['operation']): Ownership {
  const { start } = parser;
  parser.skip();
  const operand = parseParenthesized(parser, parseExpression);
  return { kind: 'ownership', operation, operand, span: parser.spanFrom(start) };
}

// named-list = "(" identifier {"," expression} ")"
export function parseNamedList(parser: Parser, what: string): { name: Name; args: Expression[] } {
  return parseParenthesized(parser, () => {
    const name = parser.expectName(what);
    const args: Expression[] = [];
    while (parser.accept(',')) args.push(parseExpression(parser));
    return { name, args };
  });
}

/** A type if it reaches up to `terminator`, else an expression. */
export function parseTypeOrExpression(parser: Parser, terminator: string): Expression {
  const { position } = parser;
  const type = tryType(parser);
  if (type !== undefined && parser.at(terminator)) return type;
  const typeEnd = parser.position;
  const endsLine = type !== undefined && (parser.startsLine() || parser.atEnd);
  parser.moveTo(position);
  if (!endsLine) return parseExpression(parser);
  // `alias Row = int[]` lacks only its `;`, which is a better complaint than one about the `]`.
  const value = parser.attempt(parseExpression);
  if (value !== undefined && parser.position > typeEnd) return value;
  parser.moveTo(typeEnd);
  return type;
}

const askForExpression = (macro: SyntaxMacro, parser: Parser) => macro.expression?.(parser);

function parsePrimary(parser: Parser): Expression {
  const custom = parser.atMacroExpression
    ? parser.askMacros(askForExpression, undefined)
    : undefined;
  if (custom !== undefined) return custom;
  switch (parser.kind) {
    case Token.name:
      return parseIdentifier(parser);
    case Token.keyword:
      return parseKeyword(parser);
    case Token.number:
      return parseNumber(parser);
    case Token.char:
      return parseChar(parser);
    case Token.rawString:
      return parseRawString(parser);
    case Token.stringStart:
      return parseString(parser);
    default:
      return parsePunctuated(parser);
  }
}

function parseKeyword(parser: Parser): Expression {
  const word = parseIdentifier(parser);
  const { name, span } = word;
  if (name === 'super') return { kind: 'super', span };
  if (name === '__RANGE__') return { kind: 'sourceRange', span };
  return name === '__CALLER__' ? { kind: 'callerRange', span } : word;
}

// "." identifier | "$" [identifier] | symbol | array-or-map | statement-expression | tuple | "(" expression ")"
function parsePunctuated(parser: Parser): Expression {
  const { start } = parser;
  switch (parser.text) {
    case '.': {
      if (parser.wordAt(1) === '') break;
      parser.skip();
      const name = parser.take();
      return { kind: 'identifier', name, moduleLevel: true, span: parser.spanFrom(start) };
    }
    case '$':
      if (atSplice(parser)) return parseSymbolSplice(parser);
      parser.skip();
      return { kind: 'dollar', span: parser.spanFrom(start) };
    case ':':
      return parseSymbol(parser);
    case '[':
      return parseArrayOrMap(parser);
    case '(':
      return parser.at('({') ? parseStatementExpression(parser) : parseTuple(parser);
  }
  return parser.missing('an expression');
}

function parseTuple(parser: Parser): Expression {
  const { start } = parser;
  const items = parseList(parser, inStrictParentheses, parseItem);
  if (items.length === 1 && items[0].name !== undefined) {
    parser.report(
      parser.spanFrom(start),
      'an assignment is not an expression, and a tuple needs two fields',
      rewriting('to compare, write `==`', items[0].name.span, /(\w+\s*)=(?!=)/, '$1=='),
    );
  }
  return tupleOrValue(parser, items, start);
}

// statement-expression = "({" {statement} expression ";" "})"
function parseStatementExpression(parser: Parser): Expression {
  const { start } = parser;
  const errors = parser.diagnostics.length;
  const { statements } = parseParenthesized(parser, parseBlock);
  const span = parser.spanFrom(start);
  const last = statements.at(-1);
  if (last?.kind === 'expression') {
    const result = last.expression;
    return { kind: 'statementExpression', statements: statements.slice(0, -1), result, span };
  }
  if (parser.diagnostics.length === errors) {
    const message = 'a statement expression must end in an expression, which is its value';
    parser.report(last?.span ?? span, message, 'as in `({ int x = 2; x * x; })`');
  }
  return { kind: 'missing', span };
}
