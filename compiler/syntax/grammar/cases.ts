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
import { parseShortBody, parseStatement } from './statements.ts';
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

// arm = (type-label | label-item {"," label-item}) ":" short-body
function parseExpressionArm(parser: Parser): CaseExpressionArm {
  const { start } = parser;
  const label = tryTypeLabel(parser) ?? parseItems(parser);
  const span = parser.spanFrom(start);
  parser.expect(':');
  return { ...label, value: parseShortBody(parser), span };
}

type Label = Omit<CaseStatementArm, 'body'>;

// label = ("default" | type-label | label-item {"," label-item}) ":"
function tryLabel(parser: Parser): Label | undefined {
  const { start } = parser;
  const isDefault = parser.at(':', 1) && parser.accept('default');
  const label = isDefault ? { pattern: undefined, binding: undefined } : tryTypeLabel(parser);
  const found = label ?? (colonAhead(parser) ? parser.attempt(tryItemsLabel) : undefined);
  if (found === undefined) return undefined;
  const span = parser.spanFrom(start);
  parser.skip();
  return { ...found, span };
}

/** Spares most statements from being read twice. */
function colonAhead(parser: Parser): boolean {
  const remaining = parser.tokens.kinds.length - parser.position;
  for (let ahead = 0; ahead < remaining; ahead += Math.max(parser.pastBracket(ahead) - ahead, 1)) {
    const text = parser.textAt(ahead);
    if (text === ';' || text === '{' || text === '}') return false;
    if (text === ':' && ahead > 0) return true;
  }
  return false;
}

function tryItemsLabel(parser: Parser): Omit<Label, 'span'> | undefined {
  const label = parseItems(parser);
  // A colon that starts a line is that of a symbol, after a statement that lacks its `;`.
  return parser.at(':') && !parser.startsLine() ? label : undefined;
}

function parseItems(parser: Parser): Omit<CaseExpressionArm, 'value' | 'span'> {
  const pattern = parseLabelItem(parser);
  const alternatives: Expression[] = [];
  while (parser.accept(',')) alternatives.push(parseLabelItem(parser));
  const label = { pattern, binding: undefined };
  return alternatives.length > 0 ? { ...label, alternatives } : label;
}

// label-item = type | expression
function parseLabelItem(parser: Parser): Expression {
  const { position } = parser;
  const type = tryType(parser);
  if (type !== undefined && (parser.at(',') || parser.at(':'))) return type;
  parser.moveTo(position);
  return parseExpression(parser);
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
    else parser.expected('a label such as `int i:`, `1:` or `default:`');
  };
  while (!parser.at('}') && !parser.atEnd) recoverEntry(parser, 'arm', parseStep);
  expectCloser(parser, '}', opener);

  const [first, second] = sections.filter(({ label }) => label.pattern === undefined);
  if (second !== undefined) {
    const related = [{ span: first.label.span, message: 'the first one is here' }];
    parser.record([errorAt(second.label.span, 'only one `default` is allowed', { related })]);
  }
  const arms = sections.map(({ label, statements }): CaseStatementArm => {
    const { span } = label;
    const whole = {
      file: span.file,
      start: span.start,
      end: statements.at(-1)?.span.end ?? span.end,
    };
    return { ...label, body: { kind: 'block', statements, span: whole } };
  });
  return { kind: 'caseStatement', subject, arms, span: parser.spanFrom(start) };
}
