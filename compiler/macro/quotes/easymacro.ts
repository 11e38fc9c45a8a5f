// `macro { ... code { ... } }`. Each such statement becomes a program of its own, which is started
// when the statement is first checked and is called for each template instance.

import { type Context, recover } from '../../check/context.ts';
import { StatementPayload } from '../../check/macro-hooks.ts';
import { type Checked, checkStatement } from '../../check/statements.ts';
import { CompileError, errorAt, fail } from '../../source/diagnostic.ts';
import { formatLocation, type Span, spanText } from '../../source/file.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { Parser } from '../../syntax/parser.ts';
import { parseBlock, parseStatement } from '../../syntax/statements.ts';
import type * as syntax from '../../syntax/tree.ts';
import { abandonedStatement, callForStatement, shareStatementNode } from '../api/nodes.ts';
import type { UserMacros } from '../user/compilation.ts';
import { inExpansion, noteStatement, type Site } from '../user/expansion.ts';
import { type Link, programHandle } from '../user/link.ts';
import { writeDefinitions, writeStatement } from './fragments.ts';
import { Splices, type SpliceValues } from './splices.ts';

const atMacro = (parser: Parser) =>
  parser.word === 'macro' && (parser.at('{', 1) || parser.wordAt(1) !== '');
const atCode = (parser: Parser) => parser.word === 'code' && parser.at('{', 1);

export function easyMacro(macros: UserMacros): SyntaxMacro {
  return {
    // macro-statement = "macro" statement
    statement(parser) {
      if (atCode(parser)) parser.fail('a `code` block belongs directly in a `macro` statement');
      return atMacro(parser) ? new MacroStatement(macros, parser).node : undefined;
    },
  };
}

interface NestedMacro {
  readonly body: syntax.Statement;
  readonly span: Span;
  /** The parser's position after it. */
  readonly end: number;
}

interface CodeBlock {
  readonly span: Span;
  readonly splices: Splices;
  readonly nested: readonly NestedMacro[];
}

class MacroStatement {
  readonly node: syntax.MacroStatement;
  private readonly macros: UserMacros;
  private readonly parser: Parser;
  /** Those that are on around the statement. */
  private readonly grammar: readonly SyntaxMacro[];
  private readonly blocks: CodeBlock[] = [];
  private readonly body: syntax.Statement;
  private readonly site: Site;
  private link: Link | CompileError | undefined;

  constructor(macros: UserMacros, parser: Parser) {
    this.macros = macros;
    this.parser = parser;
    this.grammar = parser.macros;
    const { start } = parser;
    const keyword = parser.tokenSpan();
    this.body = this.parseBody();
    const span = parser.spanFrom(start);
    const isMacroText = (place: Span) =>
      place.file !== span.file && (place.file.id < 0 || this.runsCodeOf(place));
    this.site = macros.site(keyword, 'the `macro` statement', isMacroText);
    const payload = new StatementPayload('macro', (context) => this.expand(context));
    this.node = { kind: 'macroStatement', span, payload };
  }

  private runsCodeOf({ file }: Span): boolean {
    return !(this.link instanceof CompileError) && this.link?.program.ownFiles.has(file) === true;
  }

  private parseBody(): syntax.Statement {
    this.parser.expect('macro');
    const code: SyntaxMacro = {
      statement: (parser) => (atCode(parser) ? this.parseCode() : undefined),
    };
    return this.parser.withGrammar(
      { macros: [code, ...this.grammar], splicer: undefined },
      parseStatement,
    );
  }

  // code-block = "code" block
  private parseCode(): syntax.Statement {
    const { parser } = this;
    parser.expect('code');
    const splices = new Splices();
    const found = new Map<number, NestedMacro>();
    const nesting: SyntaxMacro = {
      statement: () => {
        if (!atMacro(parser)) return undefined;
        const { start } = parser;
        const body = this.parseBody();
        found.set(start, { body, span: parser.spanFrom(start), end: parser.position });
        return body;
      },
    };
    const { span } = parser.withGrammar(
      { macros: [nesting, ...this.grammar], splicer: splices },
      parseBlock,
    );
    const nested = [...found.values()];
    const index = this.blocks.push({ span, splices, nested }) - 1;
    const [symbols, statements, identifiers] = splices.arguments(span);
    const args = `${index}, $symbols, $statements, $identifiers`;
    const cases = nested.map((_, which) => `if (__which == ${which}) { $stmt body${which}; }`);
    const text =
      nested.length === 0
        ? `__block.__code(${args});`
        : `{ __Outcome __nested(int __which) { ${cases.join(' ')} }
             __block.__codeWithMacros(${args}, __which => __nested(__which)); }`;
    const bodies = Object.fromEntries(nested.map(({ body }, which) => [`body${which}`, body]));
    return writeStatement(text, { symbols, statements, identifiers }, bodies);
  }

  private module(name: syntax.Name): syntax.Module {
    const entries = writeDefinitions(
      `import package(compiler).neat.base;
       import package(compiler).neat.api.block : MacroBlock, serveBlock;
       alias __Outcome = (void | Error);
       __Outcome __macro(MacroBlock __block) { with (__block) { $stmt body; } }
       void main(string[] args) { serveBlock(args, &__macro); }`,
      {},
      { body: this.body },
    );
    return { file: name.span.file, name, doc: undefined, entries, ownMacros: [], activeMacros: [] };
  }

  private start(name: syntax.Name): Link {
    const { span } = this.node;
    if (!this.link) {
      this.link = new CompileError([
        errorAt(this.site.span, 'this `macro` statement imports code that needs its own result'),
      ]);
      try {
        const link = this.macros.start(span, `${formatLocation(span)} ${spanText(span)}`, () =>
          this.module(name),
        );
        link.api.codeBlock = (
          index: number,
          symbols: SpliceValues[0],
          statements: SpliceValues[1],
          identifiers: SpliceValues[2],
          callback: Callback | undefined,
        ) =>
          shareStatementNode(
            this.readCode(link, this.blocks[index], [symbols, statements, identifiers], callback),
          );
        this.link = link;
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        this.link = error;
      }
    }
    if (this.link instanceof CompileError) throw this.link;
    return this.link;
  }

  private expand(outer: Context): Checked {
    const link = recover(outer, () => this.start(outer.module.tree.name));
    const { site } = this;
    if (!link) return abandonedStatement(outer, site.span);
    site.noteUse();
    return inExpansion(outer, site, (context) =>
      callForStatement(link, { site, context }, programHandle, this.node.payload),
    );
  }

  private readCode(
    link: Link,
    { span, splices, nested }: CodeBlock,
    values: SpliceValues,
    callback: Callback | undefined,
  ): syntax.Statement {
    // The nested statements run in the stack frame of the code that is emitting this block.
    let isEmitting = false;
    const nesting: SyntaxMacro = {
      statement: (parser) => {
        const index = nested.findIndex((each) => each.span.start === parser.start);
        if (index < 0 || !callback) return undefined;
        const site = { ...this.site, span: parser.tokenSpan() };
        parser.position = nested[index].end;
        const payload: StatementPayload = new StatementPayload('macro', (context) => {
          if (!isEmitting) {
            const help = ['in a lambda or a template, write it outside of the `code` block'];
            fail(
              site.span,
              'this `macro` statement is checked only after the one around it has moved on',
              { help },
            );
          }
          return callForStatement(link, { site, context }, callback.handle, payload, index);
        });
        return { kind: 'macroStatement', span: nested[index].span, payload };
      },
    };
    const parser = new Parser(this.parser.file, this.parser.tokens);
    parser.setGrammar({
      macros: [nesting, ...this.grammar],
      splicer: splices.filledWith(span, values),
    });
    parser.seek(span.start);
    const { statements } = parseBlock(parser);
    const sequence = { kind: 'sequence', span, statements } as const;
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
}

interface Callback {
  readonly handle: number;
}
