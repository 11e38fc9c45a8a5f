// `$name` in the text of a quasiquote.

import { fail } from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import type { Splicer } from '../hooks.ts';
import type { Parser } from '../parser.ts';
import type { Expression, Name, Statement } from '../tree.ts';

/** In `a[$ if c else 0]` the `$` is a length, so a word that continues an operand must touch it. */
export function atSplice(parser: Parser): boolean {
  if (parser.text !== '$') return false;
  const word = parser.wordAt(1);
  return word !== '' && (parser.touchesPrevious(1) || !['if', 'else', 'is'].includes(word));
}

function parseSplice(parser: Parser): { splicer: Splicer; name: Name; span: Span } {
  const { start, splicer } = parser;
  parser.expect('$');
  const name = parser.expectName('a name after `$`');
  const span = parser.spanFrom(start);
  if (splicer !== undefined) return { splicer, name, span };
  return fail(span, `the splice \`$${name.text}\` is outside of a quasiquote`, {
    help: [
      fix('a variable needs no `$` outside a string', replace(span, name.text)),
      'quotes such as `compiler.$expr` need `macro import std.macro.quasiquoting;`',
    ],
  });
}

export function parseSymbolSplice(parser: Parser): Expression {
  const { splicer, name, span } = parseSplice(parser);
  return splicer.symbol(name, span);
}

// name = identifier | "$" identifier
export function parseName(parser: Parser, what: string): Name {
  if (!atSplice(parser)) return parser.expectName(what);
  const { splicer, name, span } = parseSplice(parser);
  return splicer.identifier(name, span);
}

/** How many tokens the name at the cursor takes; 0 if there is none. */
export function nameLength(parser: Parser): number {
  if (parser.word !== '') return 1;
  return atSplice(parser) ? 2 : 0;
}

// statement-splice = "$" "stmt" identifier ";"
export function tryStatementSplice(parser: Parser): Statement | undefined {
  if (parser.wordAt(1) !== 'stmt' || parser.wordAt(2) === '' || !parser.at(';', 3))
    return undefined;
  const { start } = parser;
  const { splicer } = parseSplice(parser);
  const name = parser.expectName('a name');
  parser.expect(';');
  return splicer.statement(name, parser.spanFrom(start));
}
