// The grammar of list comprehensions.

import { macroExpression } from '../../check/core/macro-hooks.ts';
import { parseArithmetic, parseExpression } from '../../syntax/grammar/expressions.ts';
import { parsePattern, patternLength } from '../../syntax/grammar/patterns.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { Token } from '../../syntax/lexer/tokens.ts';
import { expectCloser } from '../../syntax/lists.ts';
import type { Parser } from '../../syntax/parser.ts';
import type { Expression, LoopVariable } from '../../syntax/tree.ts';
import { type Comprehension, checkComprehension, type Head } from './comprehension.ts';

const simpleModes = ['any', 'all', 'first', 'sum', 'min', 'max'] as const;
const modes = [...simpleModes, 'count', 'join', 'argmin', 'argmax'];

export const comprehensionMacro: SyntaxMacro = {
  firstToken: '[',
  expression(parser) {
    const node = parseComprehension(parser);
    if (!node) return undefined;
    return macroExpression('list comprehension', node.span, (context) =>
      checkComprehension(context, node),
    );
  },
};

// comprehension = "[" head variables "in" arithmetic ["where" arithmetic] ["while" expression] [tail] "]"
export function parseComprehension(parser: Parser): Comprehension | undefined {
  const { start, position: opener } = parser;
  if (!parser.accept('[')) return undefined;
  const head = parser.attempt(parseModeHead) ?? parser.attempt(parsePlainHead) ?? mendHead(parser);
  if (!head) return undefined;
  const first = parseVariable(parser);
  const second = parser.accept(',') ? parseVariable(parser) : undefined;
  parser.expect('in');
  const source = parseArithmetic(parser);
  const where = parser.accept('where') ? parseArithmetic(parser) : undefined;
  // After `first`, an `else` is the tail and not part of the condition.
  const parseLimit = head.mode === 'first' ? parseArithmetic : parseExpression;
  const limit = parser.accept('while') ? parseLimit(parser) : undefined;
  const fallback = parseTail(parser, head);
  expectBracket(parser, opener);
  const span = parser.spanFrom(start);
  const variables = { index: second && first, element: second ?? first };
  return { head, ...variables, source, where, limit, fallback, span };
}

function expectBracket(parser: Parser, opener: number): void {
  if (parser.mending) expectCloser(parser, ']', opener);
  else parser.expect(']');
}

/** A half-typed head, as in `[x. for x in xs]`. */
function mendHead(parser: Parser): Head | undefined {
  const { mending, position } = parser;
  if (!mending) return undefined;
  let ahead = 0;
  for (; !parser.at('for', ahead); ahead = Math.max(ahead + 1, parser.pastBracket(ahead))) {
    const isEnd = parser.tokens.kinds[position + ahead] === Token.end;
    if (isEnd || /^[\];}]$/.test(parser.textAt(ahead))) return undefined;
  }
  const value = parser.fencedAt(position + ahead, () => {
    const hasMode = modes.includes(parser.word) && parser.wordAt(1) !== '';
    if (hasMode) parser.skip();
    const start = parseExpression(parser);
    mending.skipUntil(/^;$/);
    return { kind: 'missing', span: start.span, start } as const;
  });
  parser.expect('for');
  return { mode: 'collect', value };
}

function parseVariable(parser: Parser): LoopVariable {
  if (patternLength(parser) > 0) {
    const pattern = parsePattern(parser);
    return { name: { text: '', span: pattern.span }, pattern, type: undefined };
  }
  return { name: parser.expectName('the name of the loop variable'), type: undefined };
}

function parsePlainHead(parser: Parser): Head | undefined {
  const value = parseValue(parser);
  return value && { mode: 'collect', value };
}

function parseValue(parser: Parser): Expression | undefined {
  const value = parseExpression(parser);
  return parser.accept('for') ? value : undefined;
}

function parseModeHead(parser: Parser): Head | undefined {
  const { word } = parser;
  const simple = simpleModes.find((mode) => mode === word);
  if (!modes.includes(word)) return undefined;
  parser.expect(word);
  if (word === 'count') return startsVariables(parser) ? { mode: word } : undefined;
  const mayBeCall = parser.at('(') && parser.touchesPrevious();
  let extra: Expression | undefined;
  if (word === 'join' && parser.accept('with')) extra = parseExpression(parser);
  if (word === 'argmin' || word === 'argmax') {
    parser.expect('(');
    extra = parseExpression(parser);
    parser.expect(')');
  }
  // In `[sum for sum in sums]` the word is the value.
  const value = parser.word === 'for' ? undefined : parseValue(parser);
  if (!value) return undefined;
  const hasKey = extra !== undefined;
  if (mayBeCall && !hasKey && word !== 'first' && startsWithArguments(value)) return undefined;
  if (simple) return { mode: simple, value };
  if (word === 'join') return { mode: word, value, separator: extra };
  return extra && { mode: word === 'argmin' ? 'min' : 'max', value, key: extra };
}

/** In `[max(x, 4) + 1 for x in xs]`, `(x, 4)` is of no use as a tuple, so `max` is a function. */
function startsWithArguments(value: Expression): boolean {
  if (value.kind === 'conditional') return startsWithArguments(value.consequent);
  if (value.kind !== 'binary') return value.kind === 'tuple';
  const takesTuples = value.operator === '==' || value.operator === '~';
  return !takesTuples && startsWithArguments(value.left);
}

/** In `[count x in xs]` they do, and in `[count for x in xs]` or `[count, 1]` they do not. */
function startsVariables(parser: Parser): boolean {
  if (parser.word === 'for') return false;
  const past = (ahead: number): number => {
    if (parser.textAt(ahead) === '(') return Math.max(parser.pastBracket(ahead), ahead);
    return parser.wordAt(ahead) === '' ? ahead : ahead + 1;
  };
  const first = past(0);
  const end = first > 0 && parser.at(',', first) ? past(first + 1) : first;
  return end > 0 && parser.wordAt(end) === 'in';
}

function parseTail(parser: Parser, head: Head): Expression | undefined {
  if (parser.at('else') && head.mode !== 'first')
    parser.fail('only a comprehension with `first` takes an `else`');
  const takesBase = (head.mode === 'min' || head.mode === 'max') && !head.key;
  if (parser.at('base') && !takesBase)
    parser.fail('only a comprehension with `min` or `max` takes a `base`');
  return parser.accept('else') || parser.accept('base') ? parseExpression(parser) : undefined;
}
