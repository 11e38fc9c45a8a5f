// `Parser`, the parsing methods of `CompilerBase`, and quotes.

import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import { CompileError, type Diagnostic, hasErrors } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { tryLocalDeclaration } from '../../syntax/grammar/declarations.ts';
import { parseArithmetic, parseExpression, parseUnary } from '../../syntax/grammar/expressions.ts';
import { parseFunctionBody } from '../../syntax/grammar/functions.ts';
import { parseString } from '../../syntax/grammar/literals.ts';
import { nameLength, parseName } from '../../syntax/grammar/splices.ts';
import { parseStatement } from '../../syntax/grammar/statements.ts';
import { parseType, tryType } from '../../syntax/grammar/types.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { Token } from '../../syntax/lexer/tokens.ts';
import { isRecoverable, Parser } from '../../syntax/parser.ts';
import type * as syntax from '../../syntax/tree.ts';
import { readQuote } from '../quotes/quasiquote.ts';
import type { SpliceValues } from '../quotes/splices.ts';
import { Cursor } from '../user/cursor.ts';
import type { Link } from '../user/link.ts';
import type { PackagePlace } from '../user/tools.ts';
import { type Outgoing, Shared } from '../user/values.ts';
import type { Api } from './index.ts';
import { identifierFor, opaque, shareDeclaration, shareNode, shareStatementNode } from './nodes.ts';

/** What a `LexicalContext` stands for. */
export interface Lexical {
  readonly macros: readonly SyntaxMacro[];
}

type Rule<Node> = (parser: Parser) => Node;

function byteOffset({ parser, offset }: Cursor): number {
  return Buffer.byteLength(parser.file.text.slice(0, offset));
}

const cursorApi: Api = {
  'CompilerParser.begin': (cursor: Cursor) => void cursor.saved.push(cursor.index),
  'CompilerParser.commit': (cursor: Cursor) => void cursor.pop(),
  'CompilerParser.revert'(cursor: Cursor): undefined {
    cursor.index = cursor.pop();
  },
  'CompilerParser.strip': (cursor: Cursor) => void cursor.strip(),
  'CompilerParser.peekToken': (cursor: Cursor, type: number) => cursor.type === type,
  'CompilerParser.dropToken': (cursor: Cursor) => void cursor.drop(),
  'CompilerParser.accept': (cursor: Cursor, match: string) => cursor.accept(textOfBytes(match)),
  'CompilerParser.acceptIdentifier': (cursor: Cursor, word: string) =>
    cursor.acceptWord(textOfBytes(word)),
  'CompilerParser.loc': (cursor: Cursor) => cursor.place,
  'CompilerParser.__takeIf': (cursor: Cursor, type: number) =>
    cursor.type === type ? bytesOfText(cursor.take()) : undefined,
  'CompilerParser.wholeText': (cursor: Cursor) => bytesOfText(cursor.parser.file.text),
  'CompilerParser.byteOffset': byteOffset,
};

/** Runs a rule of the grammar at the cursor. */
function parsing<Node>(rule: Rule<Node | undefined>, share: (node: Node) => Outgoing) {
  return (cursor: Cursor, { macros }: Lexical): Outgoing => {
    const { parser } = cursor;
    cursor.lead();
    const node = parser.speculateOrMend(() =>
      macros === parser.macros
        ? rule(parser)
        : parser.withGrammar({ macros, splicer: parser.splicer }, rule),
    );
    if (node === undefined) return undefined;
    cursor.follow(false);
    cursor.moved?.();
    return share(node);
  };
}

/** A macro can start an expression with any token, so only trying tells that there is none. */
function optional(rule: Rule<syntax.Expression>): Rule<syntax.Expression | undefined> {
  return (parser) => {
    const { start } = parser;
    const isFirstToken = ({ span, message }: Diagnostic) =>
      span.start === start && message.startsWith('expected an expression');
    try {
      return rule(parser);
    } catch (error) {
      if (isRecoverable(error) && error.diagnostics.some(isFirstToken)) return undefined;
      throw error;
    }
  };
}

function parseRestOfString(parser: Parser): syntax.Expression {
  if (parser.tokens.kinds[parser.position - 1] === Token.stringStart) parser.skip(-1);
  return parseString(parser);
}

export function parsingApi(link: Link): Api {
  const { macros, values } = link;
  const share = (node: syntax.Expression) => shareNode(link, node);
  const parserFor = (
    path: string,
    text: string,
    packageName = macros.packageOf(link.site.span.file),
  ) => {
    const parser = new Parser(
      macros.generatedFile(textOfBytes(path), textOfBytes(text), packageName),
    );
    if (hasErrors(parser.tokens.diagnostics)) throw new CompileError(parser.tokens.diagnostics);
    return parser;
  };
  const quote =
    <Node>(rule: Rule<Node>, finish: (node: Node) => Outgoing) =>
    (span: Span, ...splices: SpliceValues) =>
      finish(readQuote(span, rule, splices));
  const quotedText =
    (read: ReturnType<typeof quote>) =>
    (text: string, { name }: PackagePlace, ...[symbols, statements, identifiers]: SpliceValues) => {
      const { file } = parserFor('<quote>', text, name);
      return read({ file, start: 0, end: file.text.length }, symbols, statements, identifiers);
    };
  const expression = quote(parseExpression, (node) => share(opaque(node)));
  const type = quote(parseType, (node) => share(opaque(node)));
  const statement = quote(parseStatement, (node) => shareStatementNode(opaque(node)));
  return {
    ...cursorApi,
    parseExpression: parsing(optional(parseExpression), share),
    parseArithmetic: parsing(parseArithmetic, share),
    parseExpressionLeaf: parsing(optional(parseUnary), share),
    parseType: parsing(tryType, share),
    parseStatement: parsing(parseStatement, shareStatementNode),
    parseFunctionBody: parsing(parseFunctionBody, shareStatementNode),
    parseDeclaration: parsing(
      (parser) => tryLocalDeclaration(parser, undefined),
      (node) => shareDeclaration(link, node),
    ),
    parseIdentifierSymbol: parsing(
      (parser) => (nameLength(parser) > 0 ? identifierFor(parseName(parser, 'a name')) : undefined),
      share,
    ),
    parseStringLiteral: parsing(parseRestOfString, share),
    createParser: (path: string, text: string) => new Shared(Cursor.of(parserFor(path, text))),
    exportParser: (path: string, text: string) =>
      values.own((handle) => {
        const cursor = Cursor.of(parserFor(path, text));
        cursor.moved = () => link.call({ site: link.site }, handle, 'move', [byteOffset(cursor)]);
        return cursor;
      }),
    moveParser(handle: number, bytes: number): undefined {
      const cursor = values.objectAt(handle);
      if (cursor instanceof Cursor)
        cursor.seek(Buffer.from(cursor.parser.file.text).toString('utf8', 0, bytes).length);
    },
    __expr: expression,
    __type: type,
    __stmt: statement,
    astQuotedExpression: quotedText(expression),
    astQuotedType: quotedText(type),
    astQuotedStatement: quotedText(statement),
  };
}
