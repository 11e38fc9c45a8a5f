// Declarations of variables, and telling them from expressions.

import { rewriting } from '../../source/edits.ts';
import { Token } from '../lexer/tokens.ts';
import { expectSemicolon } from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { Expression, Name, Statement, Variable } from '../tree.ts';
import { parseExpression } from './expressions.ts';
import { parsePattern, patternLength } from './patterns.ts';
import { nameLength, parseName } from './splices.ts';
import { tryType } from './types.ts';

/** What stands before the name of a variable or a nested function. */
export interface Head {
  readonly start: number;
  readonly mutable: boolean;
  readonly uninitialized: boolean;
  readonly type: Expression | undefined;
}

// head = ["mut"] ["uninitialized"] ("auto" | type)
/** Reads a head if a declared name follows it. The modifiers are plain names anywhere else. */
export function tryHead(parser: Parser): Head | undefined {
  const { start, position, kind } = parser;
  if (kind === Token.name && !parser.hooks.type && endsAsOperand(parser)) return undefined;
  const mutable = kind === Token.keyword && parser.accept('mut');
  const uninitialized = kind === Token.keyword && parser.accept('uninitialized');
  const inferred = kind === Token.keyword && parser.accept('auto');
  const type = inferred ? undefined : tryType(parser);
  if (inferred ? atUnnamed(parser) || atDeclaredName(parser) : type && atDeclaredName(parser)) {
    return { start, mutable, uninitialized, type };
  }
  parser.moveTo(position);
  return undefined;
}

/** The `=` of `auto = e`, or the pattern of `auto (a, b) = e`. */
function atUnnamed(parser: Parser): boolean {
  return parser.atEquals(patternLength(parser));
}

/** Whether what follows the name at the cursor can neither continue a type nor be declared. */
function endsAsOperand({ tokens, position }: Parser): boolean {
  if (tokens.kinds[position + 1] !== Token.punctuation) return false;
  const next = tokens.texts[position + 1];
  return next !== '[' && next !== '*' && next !== '!' && next !== '$';
}

/** Whether the text after a type declares a name, rather than continuing an expression. */
function atDeclaredName(parser: Parser): boolean {
  const length = nameLength(parser);
  if (length === 0) return false;
  const next = parser.textAt(length);
  const isVariable = next === ';' || next === ',' || parser.atEquals(length);
  switch (parser.text) {
    case 'else':
    case 'for':
    case 'typeof':
      return false;
    case 'if':
    case 'while':
      return isVariable;
    case 'is': {
      const after = next === '(' ? parser.pastBracket(1) : -1;
      return isVariable || (after > 0 && ['{', '=', 'return'].includes(parser.textAt(after)));
    }
    default:
      // `a * b == c` is a product. No other type can be mistaken for the start of an expression.
      return isVariable || next === '(' || parser.textAt(-1) !== '*' || parser.startsLine(length);
  }
}

// declarator = name ["=" expression] | [pattern] "=" expression
export function parseDeclarator(parser: Parser, head: Head, start = head.start): Variable {
  const { type } = head;
  if (type === undefined && parser.text === '(') {
    const pattern = parsePattern(parser);
    return { ...parseValueOf(parser, head, { text: '', span: pattern.span }, start), pattern };
  }
  const name =
    type === undefined && parser.at('=')
      ? { text: '', span: parser.tokenSpan(parser.position - 1) }
      : parseName(parser, 'the name of a variable');
  return parseValueOf(parser, head, name, start);
}

function parseValueOf(parser: Parser, head: Head, name: Name, start: number): Variable {
  const { mutable, uninitialized, type } = head;
  if (parser.text === '<' && parser.at('<-')) {
    const help = 'write `= value?` to unwrap a value';
    const operand = /<-\s*([\w.]+(?:\([^()]*\))?)(?=\s*[;)])/;
    parser.fail(
      'a declaration with `<-` is not supported',
      rewriting(help, parser.tokenSpan(), operand, '= $1?'),
    );
  }
  let initializer = parser.accept('=') ? parseExpression(parser) : undefined;
  if (type === undefined) {
    initializer ??= parser.missing(
      '`=`',
      '`auto` takes its type from the initial value: `auto x = 0;`',
    );
  }
  const span = parser.spanFrom(start);
  return { kind: 'variable', name, mutable, uninitialized, type, initializer, span };
}

/** Whether text that will be skipped stands between the cursor and the end of the declaration. */
function isCutShort(parser: Parser): boolean {
  return parser.mending?.atStatementEnd === false && parser.text !== ',';
}

/** In `auto x = a b;`, the type of `a` says nothing about `x`. It is checked, and then fails. */
export function unlessCutShort(parser: Parser, node: Expression): Expression {
  if (!isCutShort(parser)) return node;
  return { kind: 'missing', span: parser.spanFrom(node.span.start), start: node };
}

// variables = head declarator {"," declarator} ";"
export function parseVariables(parser: Parser, head: Head): Statement {
  const first = parseDeclarator(parser, head);
  if (parser.accept(';')) return first;
  if (isCutShort(parser)) {
    const { type, initializer } = first;
    const doubtful = initializer
      ? { type, initializer: unlessCutShort(parser, initializer) }
      : { type: type && unlessCutShort(parser, type), initializer };
    expectSemicolon(parser);
    return { ...first, ...doubtful };
  }
  const statements = [first];
  while (parser.accept(',')) statements.push(parseDeclarator(parser, head, parser.start));
  expectSemicolon(parser);
  if (statements.length === 1) return statements[0];
  return { kind: 'sequence', statements, span: parser.spanFrom(head.start) };
}

/** The declaration in the condition of an `if` or `while`, which always has an initializer. */
export function tryConditionVariable(parser: Parser): Variable | undefined {
  const { position } = parser;
  const head = tryHead(parser);
  if (head !== undefined) {
    const length = nameLength(parser) || patternLength(parser);
    const extracts = parser.at('<-', length) && parser.textAt(-1) !== '*';
    if (parser.atEquals(length) || extracts) return parseDeclarator(parser, head);
  }
  parser.moveTo(position);
  return undefined;
}
