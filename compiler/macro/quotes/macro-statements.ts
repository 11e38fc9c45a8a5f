// Runs the `macro` statements of one file. They share a program, which is built when the first of
// them is checked. A statement that never runs need not compile, so if that program has an error,
// each gets one of its own.

import { attempt, type Context, recover } from '../../check/core/context.ts';
import { StatementPayload } from '../../check/core/macro-hooks.ts';
import type { Checked } from '../../check/statements/blocks.ts';
import { CompileError, errorAt } from '../../source/diagnostic.ts';
import { formatLocation, type Span, spanText } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { abandonedStatement, callForStatement, shareStatementNode } from '../api/nodes.ts';
import type { UserMacros } from '../user/compilation.ts';
import { inExpansion } from '../user/expansion.ts';
import { type Link, programHandle } from '../user/link.ts';
import { misuse } from '../user/values.ts';
import type { MacroText } from './easymacro.ts';
import { writeDefinitions } from './fragments.ts';
import type { SpliceValues } from './splices.ts';

/** Runs the `macro` statements that are nested in a `code` block. */
export interface Callback {
  readonly handle: number;
}

type CodeReader = (
  link: Link,
  values: SpliceValues,
  callback: Callback | undefined,
) => syntax.Statement;

/** Where a statement runs. */
interface Entry {
  readonly link: Link;
  readonly index: number;
}

/** All its maps are by offsets in the file, since the parser may read a statement more than once. */
export class MacroStatements {
  readonly codeBlocks = new Map<number, CodeReader>();
  private readonly macros: UserMacros;
  /** Those that have not been part of a build yet. */
  private readonly waiting = new Map<number, MacroText>();
  private readonly entries = new Map<number, Entry | CompileError>();

  constructor(macros: UserMacros) {
    this.macros = macros;
  }

  add(text: MacroText): syntax.Statement {
    this.waiting.set(text.span.start, text);
    const payload: StatementPayload = new StatementPayload('macro', (context) =>
      this.expand(context, text, payload),
    );
    return { kind: 'macroStatement', span: text.span, payload };
  }

  private expand(outer: Context, text: MacroText, payload: StatementPayload): Checked {
    const { keyword } = text;
    const entry = recover(outer, () => this.entryOf(text, outer.module.tree.name));
    if (!entry) return abandonedStatement(outer, keyword);
    const { link, index } = entry;
    const isMacroText = ({ file }: Span) =>
      file !== keyword.file && (file.id < 0 || link.program.ownFiles.has(file));
    const site = this.macros.site(keyword, 'the `macro` statement', isMacroText);
    site.noteUse();
    return inExpansion(outer, site, (context) =>
      callForStatement(link, { site, context }, programHandle, payload, index),
    );
  }

  private entryOf(text: MacroText, name: syntax.Name): Entry {
    const { start } = text.span;
    if (this.waiting.has(start)) {
      const together = [...this.waiting.values()];
      this.waiting.clear();
      if (together.length > 1) attempt(() => this.build(together, name));
    }
    if (!this.entries.has(start)) {
      const message = 'this `macro` statement imports code that needs its own result';
      this.entries.set(start, new CompileError([errorAt(text.keyword, message)]));
      try {
        this.build([text], name);
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        this.entries.set(start, error);
      }
    }
    const entry = this.entries.get(start);
    if (!entry || entry instanceof CompileError) throw entry;
    return entry;
  }

  private build(texts: readonly MacroText[], name: syntax.Name): void {
    const identity = texts
      .map(({ span }) => `${formatLocation(span)} ${spanText(span)}`)
      .join('\n');
    const link = this.macros.start(texts[0].span, identity, () => moduleOf(texts, name));
    link.api.codeBlock = (
      place: Span,
      ...[symbols, statements, identifiers, callback]: [...SpliceValues, Callback | undefined]
    ) => {
      const read =
        this.codeBlocks.get(place.start) ?? misuse('asked for a `code` block that does not exist');
      return shareStatementNode(read(link, [symbols, statements, identifiers], callback));
    };
    for (const [index, { span }] of texts.entries()) this.entries.set(span.start, { link, index });
  }
}

function moduleOf(texts: readonly MacroText[], name: syntax.Name): syntax.Module {
  const functions = texts.flatMap(({ body }, index) =>
    writeDefinitions(
      `__Outcome __macro${index}(MacroBlock __block) { with (__block) { $stmt body; } }`,
      {},
      { body },
    ),
  );
  const frame = writeDefinitions(
    `import package(compiler).neat.base;
     import package(compiler).neat.api.block : MacroBlock, serveBlocks;
     alias __Outcome = (void | Error);
     void main(string[] args) { serveBlocks(args, [${texts.map((_, index) => `&__macro${index}`)}]); }`,
  );
  return {
    file: name.span.file,
    name,
    doc: undefined,
    entries: [...frame, ...functions],
    ownMacros: [],
    activeMacros: [],
  };
}
