import { atNameList, parseArrowBody, parseNameList, parseParameters } from './functions.ts';
import type { Parser } from './parser.ts';
import { parseBlock } from './statements.ts';
import type { FunctionLiteral, Lambda, Statement } from './tree.ts';
import { atParametersOfLambda } from './types.ts';

// lambda = identifier "=>" expression | (names | parameters) ("=>" expression | block)
export function tryLambda(parser: Parser): Lambda | FunctionLiteral | undefined {
  const { start } = parser;
  if (parser.text !== '(') {
    const name = parser.at('=>', 1) ? parser.acceptName() : undefined;
    if (name === undefined) return undefined;
    const body = parseArrowBody(parser);
    return { kind: 'lambda', parameters: [name], body, span: parser.spanFrom(start) };
  }
  if (!atParametersOfLambda(parser)) return undefined;
  if (atNameList(parser)) {
    const parameters = parseNameList(parser);
    const body = parseLambdaBody(parser);
    return { kind: 'lambda', parameters, body, span: parser.spanFrom(start) };
  }
  // In a macro's `unless (a < b) { }`, the parenthesis is an expression after all.
  const parameters = parser.attempt(() => parseParameters(parser, 'function').parameters);
  if (parameters === undefined) return undefined;
  const body = parseLambdaBody(parser);
  return { kind: 'functionLiteral', parameters, body, span: parser.spanFrom(start) };
}

function parseLambdaBody(parser: Parser): Statement {
  return parser.at('{') ? parseBlock(parser) : parseArrowBody(parser);
}
