// Functions, methods and their parameters.

import { parseExpression } from './expressions.ts';
import { expectSemicolon, inParentheses, inStrictParentheses, parseList } from './lists.ts';
import type { Parser } from './parser.ts';
import { recoverBrackets } from './recovery.ts';
import { parseName } from './splices.ts';
import { parseStatement } from './statements.ts';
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
} from './tree.ts';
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
export function parseNameList(parser: Parser): Name[] {
  return parseList(parser, inStrictParentheses, () => parser.expectName('a name'));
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
  if (['else', 'for', 'typeof'].includes(parser.text) && preamble.owner === 'function') {
    parser.report(
      parser.tokenSpan(),
      `a function cannot be named \`${parser.text}\``,
      'choose another name',
    );
  }
  const name = parseName(parser, 'the name of a function');
  const isTemplate = atNameList(parser) && parser.at('(', parser.pastBracket());
  const typeParameters = isTemplate ? parseNameList(parser) : undefined;
  const owner = isTemplate && preamble.owner === 'method' ? 'function' : preamble.owner;
  const signature = { name, role: 'function', result } as const;
  return templated(typeParameters, finishFunction(parser, { ...preamble, owner }, signature));
}

/** Reads the parameters and the body. */
export function finishFunction(
  parser: Parser,
  { start, doc, visibility, owner, modifier }: FunctionPreamble,
  { name, role, result }: Pick<FunctionDeclaration, 'name' | 'role' | 'result'>,
): FunctionDeclaration {
  const parameters =
    recoverBrackets(parser, () =>
      parseParameters(parser, modifier === 'static' ? 'function' : owner),
    )?.parameters ?? [];
  let body: Statement | undefined;
  if (owner === 'interface' && (parser.at('{') || parser.at('=>'))) {
    parser.report(parser.tokenSpan(), 'an interface method cannot have a body', 'end it with `;`');
    parseFunctionBody(parser);
  } else if (owner === 'interface' || (modifier === 'abstract' && parser.at(';'))) {
    expectSemicolon(parser);
  } else if (parser.at(';')) {
    parser.report(parser.tokenSpan(), `\`${name.text}\` has no body`, missingBodyHelp(owner));
    parser.position++;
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

function missingBodyHelp(owner: Owner): string {
  return owner === 'method'
    ? 'give it one, or declare it `abstract` in an abstract class'
    : 'a function needs no prototype; one that is written in C is declared `extern(C)`';
}

// body = "=>" expression ";" | statement
export function parseFunctionBody(parser: Parser): Statement {
  if (!parser.at('=>')) return parseStatement(parser);
  const body = parseArrowBody(parser);
  expectSemicolon(parser);
  return body;
}

/** Reads `=> e` as `return e;`. */
export function parseArrowBody(parser: Parser): Statement {
  parser.expect('=>');
  const { start } = parser;
  const value = parseExpression(parser);
  const span = parser.spanFrom(start);
  return { kind: 'expression', expression: { kind: 'return', value, span }, span };
}

// parameters = "(" [parameter {"," parameter} [","]] ")", the last of them maybe "..."
export function parseParameters(
  parser: Parser,
  owner: Owner,
): { parameters: Parameter[]; variadic: boolean } {
  const parameters: Parameter[] = [];
  let variadic = false;
  parseList(parser, inParentheses, () => {
    if (variadic) parser.expected('`)` after `...`');
    if (parser.at('...') && owner !== 'extern') {
      parser.fail('only an `extern(C)` function can take `...`', 'take an array instead');
    }
    if (parser.accept('...')) variadic = true;
    else parameters.push(parseParameter(parser, owner, parameters.at(-1)));
  });
  return { parameters, variadic };
}

// parameter = (["mut"] type [identifier] | "this" "." identifier) ["=" expression]
function parseParameter(parser: Parser, owner: Owner, previous: Parameter | undefined): Parameter {
  const { start } = parser;
  const mutable = parser.accept('mut');
  let type: Expression | undefined;
  let name: Name | undefined;
  if (parser.at('this') && parser.at('.', 1)) {
    parser.position += 2;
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
