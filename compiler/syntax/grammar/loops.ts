import { warningAt } from '../../source/diagnostic.ts';
import { fix, replace, rewriting } from '../../source/edits.ts';
import type { Parser } from '../parser.ts';
import { parseHeader } from '../recovery/recovery.ts';
import type { For, ForIn, LoopVariable, TuplePattern, While } from '../tree.ts';
import { parseExpression } from './expressions.ts';
import { parsePattern, patternLength } from './patterns.ts';
import { nameLength, parseName } from './splices.ts';
import { parseDeclaringCondition, parseSimple, parseStatement, placeholder } from './statements.ts';
import { tryType } from './types.ts';
import { parseDeclarator, tryHead } from './variables.ts';

// while-statement = "while" ["let"] declaring-condition statement
export function parseWhile(parser: Parser): While {
  const { start } = parser;
  parser.expect('while');
  const isLet = parser.accept('let');
  const condition = parseDeclaringCondition(parser, isLet);
  const body = parseStatement(parser);
  const loop: While = { kind: 'while', condition, body, span: parser.spanFrom(start) };
  return isLet ? { ...loop, isLet } : loop;
}

// for-statement = "for" "(" (iteration | counting) ")" statement
export function parseFor(parser: Parser): For | ForIn | While {
  const { start } = parser;
  parser.expect('for');
  const header = parseHeader(parser, parseForHeader);
  const body = parseStatement(parser);
  const span = parser.spanFrom(start);
  if (header === undefined) return { kind: 'while', condition: placeholder(parser), body, span };
  if (header.kind === 'forIn') {
    const { index, element, source } = header;
    return { kind: 'forIn', index, element, source, body, span };
  }
  const { initializer, condition, step } = header;
  return { kind: 'for', initializer, condition, step, body, span };
}

function parseForHeader(parser: Parser) {
  return tryIteration(parser) ?? parseCounting(parser);
}

// iteration = loop-variables "in" expression
function tryIteration(parser: Parser): Omit<ForIn, 'body' | 'span'> | undefined {
  const variables = parser.speculate(tryLoopVariables);
  if (variables === undefined) return undefined;
  if (!parser.accept('in')) {
    const span = parser.tokenSpan(parser.position, 2);
    const help = [fix('write `in`', replace(span, parser.touchesPrevious() ? ' in ' : 'in'))];
    parser.diagnostics.push(warningAt('old-syntax', span, '`<-` is an old spelling', { help }));
    parser.skip(2);
  }
  const { index, element } = variables;
  return { kind: 'forIn', index, element, source: parseExpression(parser) };
}

// loop-variables = loop-variable ["," loop-variable], before "in"
function tryLoopVariables(parser: Parser): Pick<ForIn, 'index' | 'element'> | undefined {
  const first = tryLoopVariable(parser);
  const second = first && parser.accept(',') ? tryLoopVariable(parser) : undefined;
  if (first === undefined || !atIn(parser, 0)) return undefined;
  return second ? { index: first, element: second } : { index: undefined, element: first };
}

function atIn(parser: Parser, ahead: number): boolean {
  return parser.at('in', ahead) || parser.at('<-', ahead);
}

// loop-variable = ["auto"] (name | pattern) | type name
function tryLoopVariable(parser: Parser): LoopVariable | undefined {
  const pattern = parser.attempt(tryLoopPattern);
  if (pattern) return { name: { text: '', span: pattern.span }, pattern, type: undefined };
  const length = nameLength(parser);
  const isBare = length > 0 && (parser.at(',', length) || atIn(parser, length));
  const inferred = isBare || parser.accept('auto');
  const type = inferred ? undefined : tryType(parser);
  if ((!inferred && type === undefined) || nameLength(parser) === 0) return undefined;
  return { name: parseName(parser, 'a name'), type };
}

function tryLoopPattern(parser: Parser): TuplePattern | undefined {
  parser.accept('auto');
  const length = patternLength(parser);
  const isVariable = length > 0 && (parser.at(',', length) || atIn(parser, length));
  return isVariable ? parsePattern(parser) : undefined;
}

// counting = head declarator ";" expression ";" simple
function parseCounting(parser: Parser): Omit<For, 'body' | 'span'> {
  const forms =
    'write `for (x in items)`, `for (i in 0 .. n)` or `for (mut int i = 0; i < n; i++)`';
  const head =
    tryHead(parser) ??
    parser.expected(
      'the declaration of a loop variable',
      rewriting(forms, parser.tokenSpan(), /(?<=\(\s*)(\w+\s*=)/, 'mut auto $1'),
    );
  const initializer = parseDeclarator(parser, head);
  if (!initializer.initializer && !parser.at(';')) parser.expected('`;`', forms);
  parser.expect(';', forms);
  const condition = parseExpression(parser);
  parser.expect(';', forms);
  return { kind: 'for', initializer, condition, step: parseSimple(parser) };
}
