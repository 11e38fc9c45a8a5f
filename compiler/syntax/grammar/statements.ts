import { type CompileError, hasErrors } from '../../source/diagnostic.ts';
import type { SyntaxMacro } from '../hooks.ts';
import { Token } from '../lexer/tokens.ts';
import { expectSemicolon } from '../lists.ts';
import { isRecoverable, type Parser } from '../parser.ts';
import { parseEntries, parseHeader } from '../recovery/recovery.ts';
import type { Assignment, Block, Expression, If, Statement, Variable } from '../tree.ts';
import { parseCaseStatement } from './cases.ts';
import { parseStaticIf, parseVersion } from './conditionals.ts';
import { tryLocalDeclaration } from './declarations.ts';
import { continueExpression, parseExpression, parseUnary } from './expressions.ts';
import { parseFunction, plainFunction } from './functions.ts';
import { parseFor, parseWhile } from './loops.ts';
import { atCaseStatement } from './operands.ts';
import { compoundOperatorAt } from './operators.ts';
import { nameLength, tryStatementSplice } from './splices.ts';
import { type Head, parseVariables, tryConditionVariable, tryHead } from './variables.ts';

export function parseStatement(parser: Parser): Statement {
  parser.descend();
  const statement =
    (parser.kind === Token.name ? undefined : tryKeywordStatement(parser)) ??
    (parser.hooks.statement ? tryDeclarationOrMacro(parser) : tryDeclaration(parser)) ??
    parseUndeclaring(parser);
  parser.depth--;
  return statement;
}

// block = "{" {statement} "}"
export function parseBlock(parser: Parser): Block {
  return parser.settledMender?.readBlock(parseBraces) ?? parseBraces(parser);
}

function parseBraces(parser: Parser): Block {
  const { start } = parser;
  const statements = parseEntries(parser, 'statement', parseStatement);
  return { kind: 'block', statements, span: parser.spanFrom(start) };
}

const askForStatement = (macro: SyntaxMacro, parser: Parser) => macro.statement?.(parser);

function tryKeywordStatement(parser: Parser): Statement | undefined {
  switch (parser.text) {
    case '{':
      return parseBlock(parser);
    case 'if':
      return parseIf(parser);
    case 'else':
      return parser.fail('this `else` belongs to no `if`', 'put braces around the `if` branch');
    case 'while':
      return parseWhile(parser);
    case 'for':
      return parseFor(parser);
    case 'with':
      return parseWith(parser);
    case 'version':
      return parseVersion(parser, 'statement', parseStatement);
    case 'static':
      return parser.at('if', 1) ? parseStaticIf(parser, 'statement', parseStatement) : undefined;
    case '$':
      return tryStatementSplice(parser);
    case 'macro':
      // What follows `macro` is any statement, and many of those would make it look like a type.
      return parser.at('import', 1) ? undefined : parser.askMacros(askForStatement, undefined);
    default:
      return undefined;
  }
}

// with-statement = "with" "(" expression ")" statement
function parseWith(parser: Parser): Statement {
  const { start } = parser;
  parser.expect('with');
  const subject = parseCondition(parser);
  const body = parseStatement(parser);
  return { kind: 'with', subject, body, span: parser.spanFrom(start) };
}

/** Stands in for an expression that had an error. */
export function placeholder(parser: Parser): Expression {
  return { kind: 'missing', span: parser.spanFrom(parser.end) };
}

export function parseCondition(parser: Parser): Expression {
  return parseHeader(parser, parseExpression) ?? placeholder(parser);
}

// if-statement = "if" ["let"] declaring-condition statement ["else" statement]
function parseIf(parser: Parser): If {
  // A chain of `else if` is read in a loop, and its nodes are made from the last one back.
  let branch = parseIfBranch(parser, undefined);
  let otherwise: Statement | undefined;
  while (otherwise === undefined && parser.accept('else')) {
    if (parser.text === 'if') branch = parseIfBranch(parser, branch);
    else otherwise = parseStatement(parser);
  }
  for (;;) {
    const { start, isLet, condition, consequent, previous } = branch;
    const span = parser.spanFrom(start);
    const node: If = { kind: 'if', isLet, condition, consequent, otherwise, span };
    if (previous === undefined) return node;
    otherwise = node;
    branch = previous;
  }
}

interface IfBranch extends Pick<If, 'isLet' | 'condition' | 'consequent'> {
  readonly start: number;
  readonly previous: IfBranch | undefined;
}

function parseIfBranch(parser: Parser, previous: IfBranch | undefined): IfBranch {
  const { start } = parser;
  parser.expect('if');
  const isLet = parser.accept('let');
  const condition = parseDeclaringCondition(parser, isLet);
  return { start, isLet, condition, consequent: parseStatement(parser), previous };
}

// declaring-condition = "(" (variable | expression) ")", but only a variable after `let`
export function parseDeclaringCondition(parser: Parser, isLet: boolean): Expression | Variable {
  return parseHeader(parser, isLet ? parseLetCondition : parseIfCondition) ?? placeholder(parser);
}

function parseIfCondition(parser: Parser): Expression | Variable {
  return tryConditionVariable(parser) ?? parseExpression(parser);
}

function parseLetCondition(parser: Parser): Variable {
  return (
    tryConditionVariable(parser) ??
    parser.expected('a declaration', 'write `if let (auto x = value?)`')
  );
}

function tryDeclaration(parser: Parser): Statement | undefined {
  const declaration = tryLocalDeclaration(parser, undefined);
  if (declaration) return { kind: 'declaration', declaration, span: declaration.span };
  const head = tryHead(parser);
  if (head === undefined) return undefined;
  return atFunctionName(parser, head)
    ? parseNestedFunctions(parser, head)
    : parseVariables(parser, head);
}

/** `later door.close;` and `later close(door);` only start like declarations. */
function tryDeclarationOrMacro(parser: Parser): Statement | undefined {
  const outcome = readOrAskMacros(parser, tryDeclaration, (isFaulty) => isFaulty);
  return 'statement' in outcome ? outcome.statement : outcome.read;
}

function atFunctionName(parser: Parser, head: Head): boolean {
  const length = nameLength(parser);
  return !head.mutable && !head.uninitialized && length > 0 && parser.at('(', length);
}

function tryFunctionHead(parser: Parser): Head | undefined {
  const head = tryHead(parser);
  if (!head || !atFunctionName(parser, head)) return undefined;
  // Without a body it may be the statement of a macro.
  const after = parser.textAt(parser.pastBracket(nameLength(parser)));
  return parser.hooks.statement && (after === ';' || after === '.') ? undefined : head;
}

/** Words that start a statement of their own even when a name and a `(` follow them. */
const notResultTypes = new Set(
  'if else while for with version static macro alias template struct class interface'.split(' '),
);

// nested-functions = function {function}
function parseNestedFunctions(parser: Parser, first: Head): Statement {
  const functions = [parseFunction(parser, plainFunction(first.start), first.type)];
  while (!notResultTypes.has(parser.text)) {
    const head = parser.attempt(tryFunctionHead);
    if (head === undefined) break;
    functions.push(parseFunction(parser, plainFunction(head.start), head.type));
  }
  return { kind: 'functions', functions, span: parser.spanFrom(first.start) };
}

// case-statement | statement-macro | simple ";"
function parseUndeclaring(parser: Parser): Statement {
  const { start } = parser;
  let operand: Expression;
  if (parser.hooks.statement) {
    // Macros come after the case statement, which shows only at the end of the first operand.
    const first = readOrAskMacros(parser, parseUnary, () => !atCaseStatement(parser));
    if ('statement' in first) return first.statement;
    operand = first.read;
  } else {
    operand = parseUnary(parser);
  }
  if (atCaseStatement(parser)) return parseCaseStatement(parser, operand, start);
  const simple = continueSimple(parser, operand, start);
  expectSemicolon(parser);
  return simple;
}

/** Reads by `rule`. If that fails, or `mayBeMacro` says so, a macro can take the same text instead. */
function readOrAskMacros<Result>(
  parser: Parser,
  rule: (parser: Parser) => Result,
  mayBeMacro: (isFaulty: boolean) => boolean,
): { read: Result } | { statement: Statement } {
  const { position, depth, diagnostics } = parser;
  const reported = diagnostics.length;
  let outcome: { read: Result } | { error: CompileError };
  try {
    outcome = { read: rule(parser) };
    if (!mayBeMacro(hasErrors(diagnostics.slice(reported)))) return outcome;
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    outcome = { error };
  }
  const [end, readingReported] = [parser.position, diagnostics.length];
  parser.moveTo(position);
  parser.depth = depth;
  const statement = parser.askMacros(askForStatement, undefined);
  if (statement !== undefined) {
    diagnostics.splice(reported, readingReported - reported);
    return { statement };
  }
  parser.moveTo(end);
  if ('error' in outcome) throw outcome.error;
  return outcome;
}

// simple = unary assignment-operator expression | expression
export function parseSimple(parser: Parser): Statement {
  const { start } = parser;
  return continueSimple(parser, parseUnary(parser), start);
}

function continueSimple(parser: Parser, first: Expression, start: number): Statement {
  const ends = parser.text === ';';
  const assignment = ends ? undefined : tryAssignment(parser, first, start);
  if (assignment !== undefined) return assignment;
  const expression = ends ? first : continueExpression(parser, first, start);
  return { kind: 'expression', expression, span: parser.spanFrom(start) };
}

function tryAssignment(parser: Parser, target: Expression, start: number): Assignment | undefined {
  const operator = parser.text === '=' ? undefined : compoundOperatorAt(parser);
  if (operator === undefined && !parser.atEquals()) return undefined;
  parser.skip((operator?.length ?? 0) + 1);
  const value = parseExpression(parser);
  return { kind: 'assignment', target, operator, value, span: parser.spanFrom(start) };
}

// short-body = expression [assignment-operator expression]
/** What follows a `=>`, or the label of an arm in a case expression. */
export function parseShortBody(parser: Parser): Expression {
  const { start } = parser;
  const first = parseExpression(parser);
  const assignment = tryAssignment(parser, first, start);
  return assignment ? { kind: 'assignmentBody', assignment, span: assignment.span } : first;
}
