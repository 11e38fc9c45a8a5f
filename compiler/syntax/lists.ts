// Separators and terminators.

import { CompileError, errorAt, type Help } from '../source/diagnostic.ts';
import { fix, insertAfter, remove, replace } from '../source/edits.ts';
import { extended, none } from '../source/lists.ts';
import type { Parser } from './parser.ts';

export interface ListForm {
  readonly open: string;
  readonly close: string;
  readonly trailingComma: boolean;
  /** A list of names has no item that could stand for a missing rest. */
  readonly ofNames?: boolean;
}

export const inParentheses: ListForm = { open: '(', close: ')', trailingComma: true };
export const inStrictParentheses: ListForm = { open: '(', close: ')', trailingComma: false };
export const inBrackets: ListForm = { open: '[', close: ']', trailingComma: true };
export const namesInParentheses: ListForm = { ...inStrictParentheses, ofNames: true };
export const namesInBraces: ListForm = {
  open: '{',
  close: '}',
  trailingComma: true,
  ofNames: true,
};

// list = open [item {"," item} [","]] close
export function parseList<Item>(
  parser: Parser,
  form: ListForm,
  parseItem: (parser: Parser) => Item,
): readonly Item[] {
  const { close } = form;
  const opener = parser.position;
  parser.expect(form.open);
  let items: Item[] | undefined;
  let itemStart = opener;
  while (parser.text !== close) {
    itemStart = parser.position;
    items = extended(items, parseItem(parser));
    if (!parser.accept(',')) break;
    if (parser.text === close && !form.trailingComma) {
      const comma = parser.tokenSpan(parser.position - 1);
      parser.report(comma, 'this list cannot end in a comma', fix('remove the `,`', remove(comma)));
    }
  }
  if (parser.accept(close)) return items ?? none;
  const { mending, position } = parser;
  if (!mending) failUnclosed(parser, close, opener, `\`,\` or \`${close}\``);
  const endsInHole = position === itemStart;
  mending.skipToCloser(opener);
  // An item that is read from no text is a hole, which stands for those that may be lacking.
  if (!endsInHole && !form.ofNames) items = extended(items, parseItem(parser));
  parser.accept(close);
  return items ?? none;
}

/** Consumes the bracket that closes the token at `opener`. */
export function expectCloser(parser: Parser, close: string, opener: number): void {
  if (parser.accept(close)) return;
  if (!parser.mending) failUnclosed(parser, close, opener, `\`${close}\``);
  parser.mending.skipToCloser(opener);
  parser.accept(close);
}

function failUnclosed(parser: Parser, close: string, opener: number, wanted: string): never {
  const message = `expected ${wanted}, found ${parser.describeToken()}`;
  const { texts, partners } = parser.tokens;
  const unclosed = partners[opener] === 0;
  const span = parser.tokenSpan(opener);
  const related = unclosed ? [{ span, message: `this \`${texts[opener]}\` is not closed` }] : [];
  const advice = `add the missing \`${close}\``;
  const help = unclosed ? [closing(parser, advice, close, opener)] : [];
  throw new CompileError([errorAt(parser.tokenSpan(), message, { related, help })]);
}

/** Where the text goes on in the same line, it is not plain where the bracket belongs. */
function closing(parser: Parser, advice: string, close: string, opener: number): Help {
  const { text, position, tokens } = parser;
  const endsLine = parser.atEnd || text === '}' || (parser.word !== '' && parser.startsLine());
  if (!endsLine && !/^[;{)\]]$/.test(text)) return advice;
  // Only the first of the clause's unclosed brackets tells whether a `;` belongs after them.
  let closers = close;
  let outermost = opener;
  for (let index = opener - 1; index >= 0 && !/^[;{}]$/.test(tokens.texts[index]); index--) {
    const outer = { '(': ')', '[': ']' }[tokens.texts[index]];
    if (typeof outer !== 'string' || tokens.partners[index] > 0 || /^[)\]]$/.test(text)) continue;
    closers += outer;
    outermost = index;
  }
  const isHeader = /^(if|let|while|for|with)$/.test(tokens.texts[outermost - 1]);
  const end = endsLine && !isHeader && close !== '}' ? ';' : '';
  return fix(advice, insertAfter(parser.tokenSpan(position - 1), closers + end));
}

export function parseParenthesized<Inner>(parser: Parser, rule: (parser: Parser) => Inner): Inner {
  const opener = parser.position;
  parser.expect('(');
  const inner = rule(parser);
  expectCloser(parser, ')', opener);
  return inner;
}

/** A `;` forgotten at the end of a line is reported, and then taken as read. */
export function expectSemicolon(parser: Parser): void {
  if (parser.accept(';')) return;
  if (parser.mending) {
    parser.mending.endStatement();
    return;
  }
  const atBoundary = parser.startsLine() || parser.text === '}' || parser.atEnd;
  if (!atBoundary) parser.expected('`;`');
  const { end, file } = parser;
  const gap = { file, start: end, end };
  const error = errorAt(parser.tokenSpan(), `expected \`;\`, found ${parser.describeToken()}`, {
    related: [{ span: gap, message: 'add `;` here' }],
    fixes: [fix('add `;`', replace(gap, ';'))],
  });
  const continues = parser.word === '' && parser.text !== '}' && !parser.atEnd;
  if (continues) throw new CompileError([error]);
  parser.record([error]);
}
