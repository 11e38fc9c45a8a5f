// Array and map literals.

import { none } from '../../source/lists.ts';
import { inBrackets, parseList } from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { ArrayLiteral, MapEntry, MapLiteral } from '../tree.ts';
import { parseExpression } from './expressions.ts';

// array-or-map = "[" [item {"," item} [","]] "]" | "[" ":" "]"
// item = expression [":" expression], with a colon in all items or in none
export function parseArrayOrMap(parser: Parser): ArrayLiteral | MapLiteral {
  const { start } = parser;
  if (parser.at(':', 1) && parser.at(']', 2)) {
    parser.skip(3);
    return { kind: 'map', entries: none, span: parser.spanFrom(start) };
  }
  let isMap: boolean | undefined;
  const entries: MapEntry[] = [];
  const elements = parseList(parser, inBrackets, () => {
    const first = parseExpression(parser);
    isMap ??= parser.at(':');
    if (isMap) {
      parser.expect(':');
      entries.push({ key: first, value: parseExpression(parser) });
    }
    return first;
  });
  const span = parser.spanFrom(start);
  return isMap ? { kind: 'map', entries, span } : { kind: 'array', elements, span };
}
