// Infix and prefix operators. Chains are read in loops, so their length costs no stack.

import { fix, insertAfter, rewriting } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { Token } from '../lexer/tokens.ts';
import { parseParenthesized } from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { Expression } from '../tree.ts';
import { tryLambda } from './lambdas.ts';
import { atMagnitudeOfLeastLong, parseNumber } from './numbers.ts';
import { parseArguments, parsePostfix, parseSuffixes } from './operands.ts';
import {
  type InfixOperator,
  infixOperatorAt,
  isAssociative,
  precedence,
  tokensIn,
} from './operators.ts';
import { parseIdentifier, parseType } from './types.ts';

// expression = arithmetic [["if" arithmetic] "else" expression]
export function parseExpression(parser: Parser): Expression {
  const { start } = parser;
  const first = parser.memoized(parseOperands);
  return parser.kind === Token.keyword ? parseAlternatives(parser, first, start) : first;
}

/** The rest of an expression whose first operand, from `start` on, has been read. */
export function continueExpression(parser: Parser, first: Expression, start: number): Expression {
  const arithmetic = parseInfixes(parser, first, infixOperatorAt(parser), start, 1);
  return parseAlternatives(parser, arithmetic, start);
}

/** An `if` that begins a statement, and so shows that a `;` was forgotten before it. */
function atIfStatement(parser: Parser): boolean {
  if (parser.at('let', 1)) return parser.at('(', 2) && parser.startsLine();
  const after = parser.at('(', 1) ? parser.pastBracket(1) : -1;
  if (after < 0) return false;
  return parser.at('{', after) || !['', 'else', 'is'].includes(parser.wordAt(after));
}

function parseAlternatives(parser: Parser, first: Expression, firstStart: number): Expression {
  if (parser.text !== 'if' && parser.text !== 'else') return first;
  const links: { value: Expression; condition: Expression | undefined; start: number }[] = [];
  let last = first;
  for (let start = firstStart; parser.at('else') || (parser.at('if') && !atIfStatement(parser)); ) {
    const condition = parser.accept('if') ? parseArithmetic(parser) : undefined;
    parser.expect('else', 'write `value if condition else other`');
    links.push({ value: last, condition, start });
    start = parser.start;
    last = parseArithmetic(parser);
  }
  for (const { value, condition, start } of links.reverse()) {
    const span = parser.spanFrom(start);
    last = condition
      ? { kind: 'conditional', condition, consequent: value, otherwise: last, span }
      : { kind: 'else', value, fallback: last, span };
  }
  return last;
}

// arithmetic = unary {infix-operator unary}
export function parseArithmetic(parser: Parser): Expression {
  return parser.memoized(parseOperands);
}

function parseOperands(parser: Parser): Expression {
  const { start } = parser;
  const first = parseUnary(parser);
  const operator = infixOperatorAt(parser);
  return operator === undefined ? first : parseInfixes(parser, first, operator, start, 1);
}

/** Extends `first` by the operators, from `next` on, that bind at least as tightly as `loosest`. */
function parseInfixes(
  parser: Parser,
  first: Expression,
  next: InfixOperator | undefined,
  start: number,
  loosest: number,
): Expression {
  let left = first;
  let operator = next;
  let level = operator === undefined ? 0 : precedence[operator];
  while (operator !== undefined && level >= loosest) {
    parser.skip(tokensIn(operator));
    const rightStart = parser.start;
    let right = parseUnary(parser);
    let following = infixOperatorAt(parser);
    if (following !== undefined && precedence[following] > level) {
      right = parseInfixes(parser, right, following, rightStart, level + 1);
      following = infixOperatorAt(parser);
    }
    left = combine(operator, left, right, parser.spanFrom(start));
    operator = following;
    if (operator === undefined) break;
    const previousLevel = level;
    level = precedence[operator];
    if (level === previousLevel && !isAssociative(operator)) {
      const span = parser.tokenSpan(parser.position, tokensIn(operator));
      if (operator === '..') parser.report(span, 'a range has only two ends');
      else if (operator === '>' && parser.at('<', -2) && parser.touchesPrevious(-2)) {
        const help = rewriting('write `Box!int`', span, /<(\w+)>/, '!$1');
        parser.fail('templates do not take angle brackets', help);
      } else {
        const joined = insertAfter(right.span, ` && ${spanText(right.span)}`);
        const help = 'join them: `a < b && b < c`';
        // Parentheses are no part of a span, and a call must not run twice.
        const isRepeatable = right.span.end === parser.end && !/[(]/.test(spanText(right.span));
        parser.report(
          span,
          'comparisons cannot be chained',
          isRepeatable ? fix(help, joined) : help,
        );
      }
    }
  }
  return left;
}

function combine(
  operator: InfixOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  if (operator === '..') return { kind: 'range', from: left, to: right, span };
  if (operator !== '!=' && operator !== '!is') {
    return { kind: 'binary', operator, left, right, span };
  }
  const operand = combine(operator === '!=' ? '==' : 'is', left, right, span);
  return { kind: 'unary', operator: '!', operand, span };
}

// unary = ("*" | "&" | "!" | "-" | "++" | "--" | cast) unary | new | jump | lambda
//       | postfix ["++" | "--"]
export function parseUnary(parser: Parser): Expression {
  parser.descend();
  const { kind, start } = parser;
  let unary =
    kind === Token.keyword || kind === Token.punctuation ? tryPrefixed(parser) : undefined;
  unary ??= tryLambda(parser);
  if (unary === undefined) {
    unary = parsePostfix(parser);
    const { text } = parser;
    if (text === '+' || text === '-') unary = parseIncrement(parser, unary, start);
  }
  parser.depth--;
  return unary;
}

function tryPrefixed(parser: Parser): Expression | undefined {
  const { start, text } = parser;
  switch (text) {
    case '+':
      return parser.at('++') ? parsePrefixIncrement(parser, '++') : undefined;
    case '-':
      return parser.at('--') ? parsePrefixIncrement(parser, '--') : parseNegation(parser);
    case '*':
    case '&':
    case '!': {
      parser.skip();
      const operand = parseUnary(parser);
      return { kind: 'unary', operator: text, operand, span: parser.spanFrom(start) };
    }
    case 'cast': {
      parser.skip();
      const type = parseParenthesized(parser, parseType);
      const value = parseUnary(parser);
      return { kind: 'cast', type, value, span: parser.spanFrom(start) };
    }
    case 'new':
      return parseNew(parser);
    case 'break':
    case 'continue':
    case 'breakelse':
      parser.skip();
      return { kind: text, span: parser.spanFrom(start) };
    case 'return': {
      parser.skip();
      const bare = parser.text !== '' && ';,)]}'.includes(parser.text);
      const value = bare ? undefined : parseExpression(parser);
      return { kind: 'return', value, span: parser.spanFrom(start) };
    }
    default:
      return undefined;
  }
}

function parseNegation(parser: Parser): Expression {
  const { start } = parser;
  parser.skip();
  const isLeastLong = atMagnitudeOfLeastLong(parser) && !parser.at('.', 1);
  const numberStart = parser.start;
  const operand = isLeastLong
    ? parseSuffixes(parser, parseNumber(parser, true), numberStart)
    : parseUnary(parser);
  const span = parser.spanFrom(start);
  if (operand.kind === 'float')
    return { kind: 'float', value: -operand.value, type: operand.type, span };
  return { kind: 'unary', operator: '-', operand, span };
}

function parsePrefixIncrement(parser: Parser, operator: '++' | '--'): Expression {
  const { start } = parser;
  parser.skip(2);
  const operand = parser.at('*') ? parseUnary(parser) : parsePostfix(parser);
  return { kind: 'increment', operator, prefix: true, operand, span: parser.spanFrom(start) };
}

/** Gives `operand` itself if the `+` or `-` at the cursor is single. */
function parseIncrement(parser: Parser, operand: Expression, start: number): Expression {
  const operator = parser.text === '+' ? '++' : '--';
  if (!parser.accept(operator)) return operand;
  return { kind: 'increment', operator, prefix: false, operand, span: parser.spanFrom(start) };
}

// new = "new" ("&" identifier | lambda | type [arguments {suffix}])
function parseNew(parser: Parser): Expression {
  const { start } = parser;
  parser.skip();
  if (parser.accept('&') && parser.word === '') parser.expected('the name of a nested function');
  const target = parser.textAt(-1) === '&' ? parseIdentifier(parser) : tryLambda(parser);
  if (target !== undefined) return { kind: 'newClosure', target, span: parser.spanFrom(start) };
  const type = parseType(parser, 'a type after `new`');
  const args = parser.at('(') ? parseArguments(parser) : undefined;
  const created: Expression = { kind: 'new', type, args, span: parser.spanFrom(start) };
  return args === undefined ? created : parseSuffixes(parser, created, start);
}
