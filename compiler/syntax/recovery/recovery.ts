// Going on after a syntax error, so that one run reports all that are independent of each other.

import type { CompileError } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import { extended, none } from '../../source/lists.ts';
import { Token } from '../lexer/tokens.ts';
import { expectCloser, parseParenthesized } from '../lists.ts';
import { isRecoverable, type Parser } from '../parser.ts';
import { explainHabit } from './habits.ts';

/** What kind of text is being read; `header` is a parenthesis after a keyword or function name. */
export type Place = 'module' | 'member' | 'statement' | 'arm' | 'header';

/** Records the error in the text that starts at token `from`, and gives the token at fault. */
function recordFailure(parser: Parser, place: Place, from: number, error: CompileError): number {
  const [first] = error.diagnostics;
  if (first?.span.file !== parser.file) {
    parser.record(error.diagnostics);
    return from;
  }
  parser.seek(first.span.start);
  const at = Math.max(from, parser.position);
  const habit = explainHabit(parser, { place, from, at });
  parser.record(habit ? [habit] : error.diagnostics);
  return at;
}

/** Reads one statement or declaration. After an error in it, skips it and gives `undefined`. */
export function recoverEntry<Entry>(
  parser: Parser,
  place: Place,
  rule: (parser: Parser) => Entry,
): Entry | undefined {
  if (parser.mender && parser.settledMender) return parser.mender.readEntry(rule);
  const { position, depth } = parser;
  try {
    return rule(parser);
  } catch (error) {
    if (!parser.canRecover || !isRecoverable(error)) throw error;
    parser.depth = depth;
    skipEntry(parser, position, recordFailure(parser, place, position, error));
    return undefined;
  }
}

/** Words that carry a construct on after its `;` or `}`. */
const continuations = new Set(['else', 'catch', 'finally', ';', ',', ')', '.', '?']);

/** Moves past the entry that starts at token `from` and has an error at token `at`. */
function skipEntry(parser: Parser, from: number, at: number): void {
  parser.moveTo(from);
  const first = parser.text;
  while (!parser.atEnd) {
    const { text } = parser;
    if (text === '}' && parser.position > from) return;
    const isBracket = text === '(' || text === '[' || text === '{';
    parser.skip(isBracket ? Math.max(1, parser.pastBracket()) : 1);
    if (parser.position <= at || continuations.has(parser.text)) continue;
    if (first === 'do' && text === '{' && parser.at('while')) continue;
    // A `;` inside a line may belong to the header of a `for` that lacks a parenthesis.
    const isLast = text === ';' || text === '{' || text === '}' || text === ':' || first === '#';
    if (isLast && parser.startsLine()) return;
  }
}

// entries = "{" {entry} "}"
export function parseEntries<Entry>(
  parser: Parser,
  place: Place,
  rule: (parser: Parser) => Entry,
): readonly Entry[] {
  if (parser.text !== '{') parser.mending?.skipUntil(/^[{};]$/);
  const opener = parser.position;
  if (!parser.accept('{')) {
    parser.gap('`{`');
    return none;
  }
  let entries: Entry[] | undefined;
  while (parser.text !== '}' && parser.kind !== Token.end) {
    const entry = recoverEntry(parser, place, rule);
    if (entry !== undefined) entries = extended(entries, entry);
  }
  expectCloser(parser, '}', opener);
  return entries ?? none;
}

/**
 * Reads a parenthesis by `rule`, which is given `detail`. After an error in it, goes on behind it
 * with `undefined`.
 */
export function recoverBrackets<Result, Detail>(
  parser: Parser,
  rule: (parser: Parser, detail: Detail) => Result,
  detail: Detail,
): Result | undefined {
  const { position, depth } = parser;
  try {
    return rule(parser, detail);
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    if (parser.mending) {
      parser.depth = depth;
      parser.moveTo(position);
      parser.accept('(');
      parser.mending.skipUntil(/^[{})]$/);
      parser.accept(')');
      return undefined;
    }
    if (!parser.canRecover) throw error;
    const stop = parser.position;
    parser.moveTo(position);
    const length = parser.at('(') ? parser.pastBracket() : -1;
    // Without a body after it, the parenthesis is probably not what it was taken for.
    const hasBody = length > 0 && (parser.at('{', length) || parser.wordAt(length) !== '');
    parser.moveTo(stop);
    if (!hasBody) throw error;
    parser.depth = depth;
    recordFailure(parser, 'header', position, error);
    parser.moveTo(position + length);
    return undefined;
  }
}

/** The parenthesis after `if`, `while`, `for` or `with`. */
export function parseHeader<Result>(
  parser: Parser,
  rule: (parser: Parser) => Result,
): Result | undefined {
  if (parser.text !== '(' && !parser.mending) {
    const help = `write \`${parser.textAt(-1)} (...)\` with parentheses`;
    const header = /(?<=\b(?:if|let|while|for|with) +)(?!let\b)([^{]*[^{\s])(?=\s*(?:\{|$))/;
    parser.expected('`(`', rewriting(help, parser.tokenSpan(), header, '($1)'));
  }
  return recoverBrackets(parser, parseParenthesized<Result>, rule);
}
