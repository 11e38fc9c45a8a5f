import type { Parser } from '../parser.ts';
import type { FunctionLiteral, Lambda, Statement } from '../tree.ts';
import { atNameList, parseArrowBody, parseNameList, parseParameters } from './functions.ts';
import { parseBlock } from './statements.ts';
import { atParametersOfLambda } from './types.ts';

// lambda = identifier "=>" short-body | (names | parameters) ("=>" short-body | block)
export function tryLambda(parser: Parser): Lambda | FunctionLiteral | undefined {
  if (parser.text === '(') return atParametersOfLambda(parser) ? tryWithList(parser) : undefined;
  if (parser.textAt(1) !== '=' || !parser.at('=>', 1)) return undefined;
  const name = parser.acceptName();
  if (name === undefined) return undefined;
  const body = parseArrowBody(parser);
  return { kind: 'lambda', parameters: [name], body, span: parser.spanFrom(name.span.start) };
}

function tryWithList(parser: Parser): Lambda | FunctionLiteral | undefined {
  const { start } = parser;
  if (atNameList(parser)) {
    const parameters = parseNameList(parser);
    const body = parseLambdaBody(parser);
    return { kind: 'lambda', parameters, body, span: parser.spanFrom(start) };
  }
  // In a macro's `unless (a < b) { }`, the parenthesis is an expression after all.
  const parameters = parser.attempt((inner) => parseParameters(inner, 'function').parameters);
  if (parameters === undefined) return undefined;
  const body = parseLambdaBody(parser);
  return { kind: 'functionLiteral', parameters, body, span: parser.spanFrom(start) };
}

function parseLambdaBody(parser: Parser): Statement {
  return parser.at('{') ? parseBlock(parser) : parseArrowBody(parser);
}
