// The patterns that take a tuple apart, as in `auto (a, b) = pair;`.

import { inStrictParentheses, parseList } from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { Name, TuplePattern } from '../tree.ts';
import { parseName } from './splices.ts';

/** How many tokens the pattern at the cursor has, or 0 if the text cannot be one. */
export function patternLength(parser: Parser): number {
  if (parser.text !== '(') return 0;
  const length = parser.pastBracket();
  for (let ahead = 1; ahead < length; ahead++) {
    const isPart = parser.wordAt(ahead) !== '' || /^[(),$]$/.test(parser.textAt(ahead));
    if (!isPart) return 0;
  }
  return Math.max(length, 0);
}

// pattern = "(" (name | pattern) {"," (name | pattern)} ")"
export function parsePattern(parser: Parser): TuplePattern {
  const { start } = parser;
  parser.descend();
  const items = parseList(parser, inStrictParentheses, parsePatternItem);
  parser.depth--;
  return { kind: 'tuplePattern', items, span: parser.spanFrom(start) };
}

function parsePatternItem(parser: Parser): Name | TuplePattern {
  return parser.text === '(' ? parsePattern(parser) : parseName(parser, 'the name of a variable');
}
