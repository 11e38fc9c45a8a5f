import { warningAt } from '../source/diagnostic.ts';
import { parseExpression } from './expressions.ts';
import { parseNamedList } from './operands.ts';
import type { Parser } from './parser.ts';
import { parseHeader } from './recovery.ts';
import { nameLength, parseName } from './splices.ts';
import { parseCondition, parseSimple, parseStatement } from './statements.ts';
import type { Expression, For, ForIn, LoopHints, LoopVariable, While } from './tree.ts';
import { tryType } from './types.ts';
import { parseDeclarator, tryHead } from './variables.ts';

// while-statement = "while" "(" expression ")" statement
export function parseWhile(parser: Parser): While {
  const { start } = parser;
  parser.expect('while');
  const condition = parseCondition(parser);
  const body = parseStatement(parser);
  return { kind: 'while', condition, body, span: parser.spanFrom(start) };
}

// for-statement = "for" "(" (iteration | counting) ")" statement
export function parseFor(parser: Parser): For | ForIn | While {
  const { start } = parser;
  parser.expect('for');
  const header = parseHeader(parser, () => tryIteration(parser) ?? parseCounting(parser));
  const body = parseStatement(parser);
  const span = parser.spanFrom(start);
  if (header !== undefined) return { ...header, body, span };
  return { kind: 'while', condition: { kind: 'void', span }, body, span };
}

// iteration = loop-variable ["," loop-variable] "in" expression
function tryIteration(parser: Parser): Omit<ForIn, 'body' | 'span'> | undefined {
  const variables = parser.speculate(() => {
    const first = tryLoopVariable(parser);
    const second = first && parser.accept(',') ? tryLoopVariable(parser) : undefined;
    if (first === undefined || !atIn(parser, 0)) return undefined;
    return second ? { index: first, element: second } : { index: undefined, element: first };
  });
  if (variables === undefined) return undefined;
  if (!parser.accept('in')) {
    const span = parser.tokenSpan(parser.position, 2);
    parser.diagnostics.push(warningAt(span, '`<-` is an old spelling', { help: ['write `in`'] }));
    parser.position += 2;
  }
  return { kind: 'forIn', ...variables, source: parseExpression(parser) };
}

function atIn(parser: Parser, ahead: number): boolean {
  return parser.at('in', ahead) || parser.at('<-', ahead);
}

// loop-variable = "auto" name | name | type name
function tryLoopVariable(parser: Parser): LoopVariable | undefined {
  const length = nameLength(parser);
  const isBare = length > 0 && (parser.at(',', length) || atIn(parser, length));
  const inferred = isBare || parser.accept('auto');
  const type = inferred ? undefined : tryType(parser);
  if ((!inferred && type === undefined) || nameLength(parser) === 0) return undefined;
  return { name: parseName(parser, 'a name'), type };
}

// counting = head declarator ";" expression ";" simple
function parseCounting(parser: Parser): Omit<For, 'body' | 'span'> {
  const forms =
    'write `for (x in items)`, `for (i in 0 .. n)` or `for (mut int i = 0; i < n; i++)`';
  const head = tryHead(parser) ?? parser.expected('the declaration of a loop variable', forms);
  const initializer = parseDeclarator(parser, head);
  if (!parser.accept(';')) parser.expected('`;`', forms);
  const condition = parseExpression(parser);
  if (!parser.accept(';')) parser.expected('`;`', forms);
  return { kind: 'for', initializer, condition, step: parseSimple(parser) };
}

/** A function may be named `pragma`, but a call of it is followed by no word. */
export function atLoopHints(parser: Parser): boolean {
  const after = parser.at('(', 1) ? parser.pastBracket(1) : -1;
  return after > 0 && parser.at('loop', 2) && parser.wordAt(after) !== '';
}

// hinted-loop = "pragma" "(" "loop" {"," hint} ")" (while-statement | for-statement)
export function parseHintedLoop(parser: Parser): For | ForIn | While {
  parser.expect('pragma');
  let hints: LoopHints = { vectorize: false, unroll: false, reorder: false };
  for (const hint of parseNamedList(parser, '`loop`').args) {
    hints = { ...hints, ...readHint(parser, hint) };
  }
  if (parser.at('while')) return { ...parseWhile(parser), hints };
  if (parser.at('for')) return { ...parseFor(parser), hints };
  return parser.expected('`for` or `while` after `pragma(loop)`');
}

const mostUnrolled = 1024n;

// hint = "vectorize" | "reorder" | "unroll" ["(" integer ")"]
function readHint(parser: Parser, hint: Expression): Partial<LoopHints> {
  if (hint.kind === 'identifier' && ['vectorize', 'reorder', 'unroll'].includes(hint.name)) {
    return { [hint.name]: true };
  }
  if (hint.kind === 'call' && hint.callee.kind === 'identifier' && hint.callee.name === 'unroll') {
    const count = hint.args.length === 1 ? hint.args[0].value : undefined;
    if (count?.kind === 'integer' && count.value >= 1n && count.value <= mostUnrolled) {
      return { unroll: Number(count.value) };
    }
    parser.report(hint.span, `\`unroll\` takes one number from 1 to ${mostUnrolled}`);
  } else {
    const help = 'the hints are `vectorize`, `unroll`, `unroll(N)` and `reorder`';
    parser.report(hint.span, 'unknown loop hint', help);
  }
  return {};
}
