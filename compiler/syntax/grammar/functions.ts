// Functions, methods and their parameters.

import type { Help } from '../../source/diagnostic.ts';
import { fix, replace, rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { expectSemicolon, inParentheses, namesInParentheses, parseList } from '../lists.ts';
import type { Parser } from '../parser.ts';
import { recoverBrackets } from '../recovery/recovery.ts';
import type {
  Definition,
  Expression,
  FunctionDeclaration,
  MethodModifier,
  Name,
  Parameter,
  Statement,
  Template,
  Visibility,
} from '../tree.ts';
import { parseDeferrable } from './deferred.ts';
import { parseExpression } from './expressions.ts';
import { parseName } from './splices.ts';
import { parseShortBody, placeholder } from './statements.ts';
import { parseType } from './types.ts';

/** What is known of a declaration before its own text starts. */
export interface Preamble {
  readonly start: number;
  readonly doc: string | undefined;
  readonly visibility: Visibility | undefined;
}

/** Decides which parameters a function can have, and whether it has a body. */
export type Owner = 'function' | 'method' | 'interface' | 'extern';

export interface FunctionPreamble extends Preamble {
  readonly owner: Owner;
  readonly modifier: MethodModifier | undefined;
}

export function functionPreamble(
  { start, doc, visibility }: Preamble,
  owner: Owner,
  modifier?: MethodModifier,
): FunctionPreamble {
  return { start, doc, visibility, owner, modifier };
}

export function plainFunction(start: number): FunctionPreamble {
  return { start, doc: undefined, visibility: undefined, owner: 'function', modifier: undefined };
}

/** At a parenthesis that holds only bare identifiers, or nothing. */
export function atNameList(parser: Parser): boolean {
  if (!parser.at('(')) return false;
  let ahead = 1;
  while (parser.wordAt(ahead) !== '' && parser.at(',', ahead + 1)) ahead += 2;
  return parser.wordAt(ahead) === '' ? ahead === 1 && parser.at(')', 1) : parser.at(')', ahead + 1);
}

// names = "(" [identifier {"," identifier}] ")"
export function parseNameList(parser: Parser): readonly Name[] {
  return parseList(parser, namesInParentheses, () => parser.expectName('a name'));
}

/** Makes the short form `name(T) ...` the template that it stands for. */
export function templated<Inner extends Exclude<Definition, { kind: 'import' }>>(
  parameters: readonly Name[] | undefined,
  declaration: Inner,
): Inner | Template {
  if (parameters === undefined) return declaration;
  const { name, visibility, doc, span } = declaration;
  return { kind: 'template', name, visibility, doc, parameters, declaration, span };
}

// function = ("auto" | type) name [names] parameters body
/** The cursor is at the name. */
export function parseFunction(
  parser: Parser,
  preamble: FunctionPreamble,
  result: Expression | undefined,
): FunctionDeclaration | Template {
  const { text } = parser;
  if ((text === 'else' || text === 'for' || text === 'typeof') && preamble.owner === 'function') {
    parser.report(
      parser.tokenSpan(),
      `a function cannot be named \`${text}\``,
      'choose another name',
    );
  }
  const name = parseName(parser, 'the name of a function');
  const signature = { name, role: 'function', result } as const;
  const isTemplate = parser.at('(', parser.pastBracket()) && atNameList(parser);
  if (!isTemplate) return finishFunction(parser, preamble, signature);
  const typeParameters = parseNameList(parser);
  const owner = preamble.owner === 'method' ? 'function' : preamble.owner;
  const inner = functionPreamble(preamble, owner, preamble.modifier);
  return templated(typeParameters, finishFunction(parser, inner, signature));
}

/** Reads the parameters and the body. */
export function finishFunction(
  parser: Parser,
  { start, doc, visibility, owner, modifier }: FunctionPreamble,
  { name, role, result }: Pick<FunctionDeclaration, 'name' | 'role' | 'result'>,
): FunctionDeclaration {
  const parameters =
    recoverBrackets(parser, parseParameters, modifier === 'static' ? 'function' : owner)
      ?.parameters ?? unreadParameters(parser);
  let body: Statement | undefined;
  if (owner === 'interface' && (parser.at('{') || parser.at('=>'))) {
    const length = parser.pastBracket();
    const written = { ...parser.tokenSpan(parser.position, length), start: parser.end };
    const help = 'end it with `;`';
    const advice =
      length > 0
        ? fix(help, replace(written, ';'))
        : rewriting(help, parser.tokenSpan(), /\s*=>.*;/, ';');
    parser.report(parser.tokenSpan(), 'an interface method cannot have a body', advice);
    parseFunctionBody(parser);
  } else if (owner === 'interface' || (modifier === 'abstract' && parser.at(';'))) {
    expectSemicolon(parser);
  } else if (parser.at(';')) {
    parser.report(
      parser.tokenSpan(),
      `\`${name.text}\` has no body`,
      missingBodyHelp(owner, parser.tokenSpan()),
    );
    parser.skip();
  } else body = parseFunctionBody(parser);
  const span = parser.spanFrom(start);
  return {
    kind: 'function',
    name,
    visibility,
    doc,
    role,
    modifier,
    result,
    parameters,
    body,
    span,
  };
}

/** Calls of a function with these fail silently. */
function unreadParameters(parser: Parser): readonly Parameter[] {
  const type = placeholder(parser);
  return [{ name: undefined, type, mutable: false, defaultValue: undefined, span: type.span }];
}

function missingBodyHelp(owner: Owner, semicolon: Span): Help {
  return owner === 'method'
    ? fix('give it one, or declare it `abstract` in an abstract class', replace(semicolon, ' { }'))
    : 'a function needs no prototype; one that is written in C is declared `extern(C)`';
}

// body = "=>" short-body ";" | statement
export function parseFunctionBody(parser: Parser): Statement {
  if (!parser.at('=>')) return parseDeferrable(parser);
  const body = parseArrowBody(parser);
  expectSemicolon(parser);
  return body;
}

/** Reads `=> e` as `return e;`. */
export function parseArrowBody(parser: Parser): Statement {
  parser.expect('=>');
  const { start } = parser;
  const value = parseShortBody(parser);
  const span = parser.spanFrom(start);
  return { kind: 'expression', expression: { kind: 'return', value, span }, span };
}

// parameters = "(" [parameter {"," parameter} [","]] ")", the last of them maybe "..."
export function parseParameters(
  parser: Parser,
  owner: Owner,
): { parameters: readonly Parameter[]; variadic: boolean } {
  let previous: Parameter | undefined;
  let variadic = false;
  const items = parseList(parser, inParentheses, () => {
    if (variadic) parser.expected('`)` after `...`');
    if (parser.text !== '.' || !parser.at('...')) {
      previous = parseParameter(parser, owner, previous);
      return previous;
    }
    if (owner !== 'extern') {
      parser.fail('only an `extern(C)` function can take `...`', 'take an array instead');
    }
    variadic = parser.accept('...');
    return undefined;
  });
  return { parameters: items.every(isParameter) ? items : items.filter(isParameter), variadic };
}

function isParameter(item: Parameter | undefined): item is Parameter {
  return item !== undefined;
}

// parameter = (["mut"] type [identifier] | "this" "." identifier) ["=" expression]
function parseParameter(parser: Parser, owner: Owner, previous: Parameter | undefined): Parameter {
  const { start } = parser;
  const mutable = parser.accept('mut');
  let type: Expression | undefined;
  let name: Name | undefined;
  if (parser.text === 'this' && parser.at('.', 1)) {
    parser.skip(2);
    name = parser.expectName('the name of a field');
    if (owner !== 'method') {
      const message = `only a constructor or an ordinary method can take \`this.${name.text}\``;
      parser.report(parser.spanFrom(start), message, 'give the parameter a type and a name');
    }
  } else if (parser.accept('super')) {
    type = { kind: 'super', span: parser.spanFrom(start) };
  } else {
    type = parseType(parser, 'the type of a parameter');
    name = parser.acceptName();
  }
  const defaultValue = parser.accept('=') ? parseExpression(parser) : undefined;
  const span = parser.spanFrom(start);
  if (previous?.defaultValue && !defaultValue && type?.kind !== 'super') {
    const message = 'this parameter needs a default value, because the one before it has one';
    parser.report(span, message, 'put the parameters with default values last');
  }
  return { name, type, mutable, defaultValue, span };
}
