// `version` and `static if`, around statements and around declarations.

import { parseParenthesized } from '../lists.ts';
import type { Parser } from '../parser.ts';
import { type Place, parseEntries } from '../recovery/recovery.ts';
import type { StaticIf, Version } from '../tree.ts';
import { parseCondition } from './statements.ts';

/** One piece of text can make several entries, as `int x, y;` does. */
type EntryRule<Entry> = (parser: Parser) => Entry | Entry[];

// version = "version" "(" identifier ")" branches
export function parseVersion<Entry>(
  parser: Parser,
  place: Place,
  rule: EntryRule<Entry>,
): Version<Entry> {
  const { start } = parser;
  parser.expect('version');
  const name = parseParenthesized(parser, () => parser.expectName('the name of a version'));
  const branches = parseBranches(parser, place, rule);
  return { kind: 'version', name, ...branches, span: parser.spanFrom(start) };
}

// static-if = "static" "if" "(" expression ")" branches
export function parseStaticIf<Entry>(
  parser: Parser,
  place: Place,
  rule: EntryRule<Entry>,
): StaticIf<Entry> {
  const { start } = parser;
  parser.skip(2);
  const condition = parseCondition(parser);
  const branches = parseBranches(parser, place, rule);
  return { kind: 'staticIf', condition, ...branches, span: parser.spanFrom(start) };
}

// branches = group ["else" group]
// group = "{" {entry} "}" | entry
function parseBranches<Entry>(parser: Parser, place: Place, rule: EntryRule<Entry>) {
  const parseGroup = (): Entry[] => {
    const groups = parser.at('{') ? parseEntries(parser, place, rule) : [rule(parser)];
    return groups.flatMap((group) => (Array.isArray(group) ? group : [group]));
  };
  parser.descend();
  const consequent = parseGroup();
  const otherwise = parser.accept('else') ? parseGroup() : [];
  parser.depth--;
  return { consequent, otherwise };
}
