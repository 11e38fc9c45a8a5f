// The `.case` expression and statement.

import { errorAt } from '../../source/diagnostic.ts';
import { expectCloser, inParentheses, parseList } from '../lists.ts';
import type { Parser } from '../parser.ts';
import { recoverEntry } from '../recovery/recovery.ts';
import type {
  CaseExpression,
  CaseExpressionArm,
  CaseStatement,
  CaseStatementArm,
  Expression,
  Name,
  Statement,
} from '../tree.ts';
import { parseExpression } from './expressions.ts';
import { parseStatement } from './statements.ts';
import { tryType } from './types.ts';

interface TypeLabel {
  readonly pattern: Expression;
  readonly binding: Name | undefined;
}

// type-label = type [identifier], before ":"
function tryTypeLabel(parser: Parser): TypeLabel | undefined {
  const { position } = parser;
  const pattern = tryType(parser);
  if (pattern === undefined) return undefined;
  const binding = parser.acceptName();
  // In `x else :none` and `x is :none` the colon belongs to a symbol.
  const isOperator = binding !== undefined && ['else', 'is', 'if'].includes(binding.text);
  if (parser.at(':') && (!isOperator || parser.touchesPrevious())) return { pattern, binding };
  parser.moveTo(position);
  return undefined;
}

// case-expression = "case" "(" [arm {"," arm} [","]] ")"
export function parseCaseExpression(
  parser: Parser,
  subject: Expression,
  start: number,
): CaseExpression {
  parser.expect('case');
  const arms = parseList(parser, inParentheses, parseExpressionArm);
  return { kind: 'caseExpression', subject, arms, span: parser.spanFrom(start) };
}

// arm = (type-label | expression) ":" expression
function parseExpressionArm(parser: Parser): CaseExpressionArm {
  const { start } = parser;
  const label = tryTypeLabel(parser);
  const pattern = label?.pattern ?? parseExpression(parser);
  const span = parser.spanFrom(start);
  parser.expect(':');
  return { pattern, binding: label?.binding, value: parseExpression(parser), span };
}

type Label = Omit<CaseStatementArm, 'body'>;

// label = ("default" | type-label) ":"
function tryLabel(parser: Parser): Label | undefined {
  const { start } = parser;
  const isDefault = parser.at(':', 1) && parser.accept('default');
  const label = isDefault ? { pattern: undefined, binding: undefined } : tryTypeLabel(parser);
  if (label === undefined) return undefined;
  const span = parser.spanFrom(start);
  parser.skip();
  return { pattern: label.pattern, binding: label.binding, span };
}

// case-statement = unary "." "case" "{" {label {statement}} "}"
export function parseCaseStatement(
  parser: Parser,
  subject: Expression,
  start: number,
): CaseStatement {
  if (subject.kind === 'return') {
    parser.report(
      parser.tokenSpan(parser.position + 2),
      'a `.case` with braces is a statement and has no value',
      'for a value, write `x.case(int i: a, string s: b)`',
    );
  }
  parser.skip(3);
  const opener = parser.position - 1;
  const sections: { label: Label; statements: Statement[] }[] = [];
  const parseStep = () => {
    const label = tryLabel(parser);
    const current = sections.at(-1);
    if (label !== undefined) sections.push({ label, statements: [] });
    else if (current !== undefined) current.statements.push(parseStatement(parser));
    else parser.expected('a label such as `int i:` or `default:`', labelsAreTypes);
  };
  while (!parser.at('}') && !parser.atEnd) recoverEntry(parser, 'arm', parseStep);
  expectCloser(parser, '}', opener);

  const [first, second] = sections.filter(({ label }) => label.pattern === undefined);
  if (second !== undefined) {
    const related = [{ span: first.label.span, message: 'the first one is here' }];
    parser.record([errorAt(second.label.span, 'only one `default` is allowed', { related })]);
  }
  const arms = sections.map(({ label, statements }): CaseStatementArm => {
    const { pattern, binding, span } = label;
    const whole = {
      file: span.file,
      start: span.start,
      end: statements.at(-1)?.span.end ?? span.end,
    };
    return { pattern, binding, span, body: { kind: 'block', statements, span: whole } };
  });
  return { kind: 'caseStatement', subject, arms, span: parser.spanFrom(start) };
}

const labelsAreTypes =
  'the labels of `.case { }` are types; to match values, write `x.case(1: a, 2: b)` or use `if`';
