// The grammar of the built-in macros. The compiler's own nodes for them hide their parts inside
// closures; these keep them, so that they can be laid out and compared.

import type { Comprehension } from '../macro/standard/comprehension.ts';
import { parseComprehension } from '../macro/standard/comprehension-syntax.ts';
import { type Json, parseJsonLiteral } from '../macro/standard/json.ts';
import { parseExpression } from '../syntax/grammar/expressions.ts';
import { parseArguments } from '../syntax/grammar/operands.ts';
import { parseBlock, parseStatement } from '../syntax/grammar/statements.ts';
import { parseType, tryType } from '../syntax/grammar/types.ts';
import type { Splicer, SyntaxMacro } from '../syntax/hooks.ts';
import type { Parser } from '../syntax/parser.ts';
import type { Expression, MacroPayload, Statement } from '../syntax/tree.ts';

type Form =
  | { readonly kind: 'comprehension'; readonly comprehension: Comprehension }
  | { readonly kind: 'json'; readonly json: Json }
  /** `once x` and `the T` */
  | { readonly kind: 'prefixed'; readonly operand: Expression }
  /** `macro { }` and `code { }` */
  | { readonly kind: 'prefixedStatement'; readonly operand: Statement }
  | { readonly kind: 'quote'; readonly base: Expression; readonly quoted: Expression }
  | { readonly kind: 'quotedStatement'; readonly base: Expression; readonly quoted: Statement };

class FormPayload implements MacroPayload {
  readonly macroName: string;
  readonly form: Form;

  constructor(form: Form) {
    this.macroName = form.kind;
    this.form = form;
  }
}

export function formOf({ payload }: { readonly payload: MacroPayload }): Form | undefined {
  return payload instanceof FormPayload ? payload.form : undefined;
}

function expressionOf(parser: Parser, start: number, form: Form): Expression {
  return { kind: 'macroExpression', span: parser.spanFrom(start), payload: new FormPayload(form) };
}

function expressionMacro(
  firstToken: string,
  rule: (parser: Parser) => Form | undefined,
): SyntaxMacro {
  return {
    firstToken,
    expression(parser) {
      const { start } = parser;
      const form = rule(parser);
      return form && expressionOf(parser, start, form);
    },
  };
}

function prefixMacro(word: string, rule: (parser: Parser) => Expression | undefined): SyntaxMacro {
  return expressionMacro(word, (parser) => {
    const operand = parser.accept(word) ? rule(parser) : undefined;
    return operand && { kind: 'prefixed', operand };
  });
}

const comprehensions = expressionMacro('[', (parser) => {
  const comprehension = parseComprehension(parser);
  return comprehension && { kind: 'comprehension', comprehension };
});

const jsonLiterals = expressionMacro('JSONValue', (parser) => {
  const json = parseJsonLiteral(parser);
  return json && { kind: 'json', json };
});

const cHeaders: SyntaxMacro = {
  import(parser) {
    const { start } = parser;
    if (!parser.at('(', 1) || !parser.accept('c_header')) return undefined;
    parseArguments(parser);
    const span = parser.spanFrom(start);
    return { kind: 'generatedModule', span, key: '', name: '', load: () => ({ entries: [] }) };
  },
};

const splicer: Splicer = {
  symbol: ({ text }, span) => ({ kind: 'identifier', name: `$${text}`, moduleLevel: false, span }),
  identifier: ({ text }, span) => ({ text: `$${text}`, span }),
  statement: (_name, span) => ({ kind: 'sequence', statements: [], span }),
};

const quotes: SyntaxMacro = {
  property(parser, base) {
    const word = parser.at('.') && parser.at('$', 1) ? parser.wordAt(2) : '';
    if (word !== 'expr' && word !== 'type' && word !== 'stmt') return undefined;
    parser.skip(3);
    const form = parser.withGrammar({ macros: [], splicer }, (): Form => {
      if (word === 'stmt') return { kind: 'quotedStatement', base, quoted: parseStatement(parser) };
      const quoted = word === 'type' ? parseType(parser) : parseExpression(parser);
      return { kind: 'quote', base, quoted };
    });
    return expressionOf(parser, base.span.start, form);
  },
};

const macroStatements: SyntaxMacro = {
  statement(parser) {
    const { start, macros, word } = parser;
    const isCode = word === 'code' && parser.at('{', 1);
    const isMacro = word === 'macro' && (parser.at('{', 1) || parser.wordAt(1) !== '');
    if (!isCode && !isMacro) return undefined;
    parser.skip();
    const operand = isCode
      ? parser.withGrammar({ macros, splicer }, parseBlock)
      : parseStatement(parser);
    const payload = new FormPayload({ kind: 'prefixedStatement', operand });
    return { kind: 'macroStatement', span: parser.spanFrom(start), payload };
  },
};

/** By the names of their modules. An `assert` reads as a call. */
export const builtInMacros: ReadonlyMap<string, readonly SyntaxMacro[]> = new Map([
  ['std.macro.assert', []],
  ['std.macro.cimport', [cHeaders]],
  ['std.macro.easymacro', [macroStatements]],
  ['std.macro.hash', []],
  ['std.macro.listcomprehension', [comprehensions]],
  ['std.macro.once', [prefixMacro('once', parseExpression)]],
  ['std.macro.quasiquoting', [quotes]],
  ['std.macro.the', [prefixMacro('the', tryType)]],
  ['std.json.macro', [jsonLiterals]],
  ['neat.api.marshalling', []],
]);
