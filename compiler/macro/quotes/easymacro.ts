// The syntax of `macro { ... code { ... } }`, and what a `code` block comes to.

import { StatementPayload } from '../../check/core/macro-hooks.ts';
import { checkStatement } from '../../check/dispatch/statements.ts';
import { fail } from '../../source/diagnostic.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { parseBlock, parseStatement } from '../../syntax/grammar/statements.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { Parser } from '../../syntax/parser.ts';
import type * as syntax from '../../syntax/tree.ts';
import { callForStatement } from '../api/nodes.ts';
import type { UserMacros } from '../user/compilation.ts';
import { noteStatement } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import { writeStatement } from './fragments.ts';
import { type Callback, MacroStatements } from './macro-statements.ts';
import { Splices, type SpliceValues } from './splices.ts';

const atMacro = (parser: Parser) =>
  parser.word === 'macro' && (parser.at('{', 1) || parser.wordAt(1) !== '');
const atCode = (parser: Parser) => parser.word === 'code' && parser.at('{', 1);

export function easyMacro(macros: UserMacros): SyntaxMacro {
  const byFile = new Map<SourceFile, MacroStatements>();
  return {
    statement(parser) {
      if (atCode(parser)) parser.fail('a `code` block belongs directly in a `macro` statement');
      if (!atMacro(parser)) return undefined;
      const statements = byFile.get(parser.file) ?? new MacroStatements(macros);
      byFile.set(parser.file, statements);
      return statements.add(parseMacro(parser, { statements, grammar: parser.macros }));
    },
  };
}

interface Surroundings {
  readonly statements: MacroStatements;
  /** The macros that are on around the outermost `macro` statement. */
  readonly grammar: readonly SyntaxMacro[];
}

export interface MacroText {
  readonly keyword: Span;
  readonly body: syntax.Statement;
  readonly span: Span;
  /** The parser's position after it. */
  readonly end: number;
}

// macro-statement = "macro" statement
function parseMacro(parser: Parser, around: Surroundings): MacroText {
  const keyword = parser.tokenSpan();
  parser.expect('macro');
  const code: SyntaxMacro = {
    statement: () => (atCode(parser) ? parseCode(parser, around) : undefined),
  };
  const body = parser.withGrammar(
    { macros: [code, ...around.grammar], splicer: undefined },
    parseStatement,
  );
  return { keyword, body, span: parser.spanFrom(keyword.start), end: parser.position };
}

// code-block = "code" block
/** Gives the macro code that emits the block. */
function parseCode(parser: Parser, around: Surroundings): syntax.Statement {
  parser.expect('code');
  const splices = new Splices();
  const found = new Map<number, MacroText>();
  const nesting: SyntaxMacro = {
    statement() {
      if (!atMacro(parser)) return undefined;
      const inner = parseMacro(parser, around);
      found.set(inner.span.start, inner);
      return inner.body;
    },
  };
  const { span } = parser.withGrammar(
    { macros: [nesting, ...around.grammar], splicer: splices },
    parseBlock,
  );
  const nested = [...found.values()];
  const block = { parser, span, splices, nested, grammar: around.grammar };
  around.statements.codeBlocks.set(span.start, (...args) => readCode(block, ...args));

  const [symbols, statements, identifiers] = splices.arguments(span);
  const args = '$place, $symbols, $statements, $identifiers';
  const cases = nested.map((_, which) => `if (__which == ${which}) { $stmt body${which}; }`);
  const text =
    nested.length === 0
      ? `__block.__code(${args});`
      : `{ __Outcome __nested(int __which) { ${cases.join(' ')} }
           __block.__codeWithMacros(${args}, __which => __nested(__which)); }`;
  const bodies = Object.fromEntries(nested.map(({ body }, which) => [`body${which}`, body]));
  return writeStatement(
    text,
    { place: { kind: 'sourceRange', span }, symbols, statements, identifiers },
    bodies,
  );
}

interface CodeBlock {
  readonly parser: Parser;
  readonly span: Span;
  readonly splices: Splices;
  readonly nested: readonly MacroText[];
  readonly grammar: readonly SyntaxMacro[];
}

function readCode(
  block: CodeBlock,
  link: Link,
  values: SpliceValues,
  callback: Callback | undefined,
): syntax.Statement {
  const { span, nested } = block;
  const outerSite = link.site;
  // The nested statements run in the stack frame of the code that is emitting this block.
  let isEmitting = false;
  const nesting: SyntaxMacro = {
    statement(parser) {
      const index = nested.findIndex((each) => each.span.start === parser.start);
      if (index < 0 || !callback) return undefined;
      const site = { ...outerSite, span: nested[index].keyword };
      parser.moveTo(nested[index].end);
      const payload: StatementPayload = new StatementPayload('macro', (context) => {
        if (isEmitting)
          return callForStatement(link, { site, context }, callback.handle, payload, index);
        const help = ['in a lambda or a template, write it outside of the `code` block'];
        fail(
          site.span,
          'this `macro` statement is checked only after the one around it has moved on',
          { help },
        );
      });
      return { kind: 'macroStatement', span: nested[index].span, payload };
    },
  };
  const parser = new Parser(span.file, block.parser.tokens);
  parser.setGrammar({
    macros: [nesting, ...block.grammar],
    splicer: block.splices.filledWith(span, values),
  });
  parser.seek(span.start);
  const sequence = { ...parseBlock(parser), kind: 'sequence' } as const;
  const payload = new StatementPayload('code', (context) => {
    isEmitting = true;
    try {
      return checkStatement(context, sequence);
    } finally {
      isEmitting = false;
    }
  });
  noteStatement(payload, sequence);
  return { kind: 'macroStatement', span, payload };
}
