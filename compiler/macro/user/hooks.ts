// One `Macro` object of a macro's process, as the parser and the checker ask it.

import type { Context } from '../../check/core/context.ts';
import type { CallMacro } from '../../check/core/macro-hooks.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Span } from '../../source/file.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type { Parser } from '../../syntax/parser.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { ModuleDraft } from '../api/modules.ts';
import { nodeKind, shareArguments, shareNode } from '../api/nodes.ts';
import { shareContext } from '../api/scopes.ts';
import { Cursor } from './cursor.ts';
import { Declines } from './declines.ts';
import {
  expandedExpression,
  expandedStatement,
  expressionSource,
  inExpansion,
  noteExpression,
  type Site,
  unwrapped,
} from './expansion.ts';
import type { Link } from './link.ts';
import type { Results } from './protocol.ts';
import type { MacroProgram } from './tools.ts';
import { type Outgoing, Shared } from './values.ts';

/** `own` state is in the object's fields, `reachable` state also behind them. */
export type MacroState = 'none' | 'own' | 'reachable';

/** What a macro's process tells of one of its `Macro` objects. */
export interface MacroObject {
  readonly handle: number;
  /** Empty if it is unknown. */
  readonly className: string;
  readonly state: MacroState;
}

type ParseHook = Exclude<keyof SyntaxMacro, 'firstToken'>;

const noArguments = (): Outgoing[] => [];

export class HostedMacro implements SyntaxMacro {
  /** Its `macro(fn);` line. */
  readonly since: Span;
  readonly site: Site;
  /** Present only if the macro's code can tell this hook from others. */
  declare call?: CallMacro['call'];
  private readonly link: Link;
  private readonly handle: number;
  private readonly declines: Record<ParseHook | 'call', Declines>;
  private readonly state: MacroState;

  /** `site` is the function that installed it. */
  constructor(link: Link, { handle, className, state }: MacroObject, site: Site, since: Span) {
    const mentions = (word: RegExp) =>
      [...link.program.ownFiles].some(({ text }) => word.test(text));
    this.link = link;
    this.handle = handle;
    this.since = since;
    this.site = className ? { ...site, subject: `the macro \`${className}\`` } : site;
    this.state = mentions(/\bmacro\.once\b/) ? 'reachable' : state;
    link.macros.regularity.demand(this.state === 'none');
    const fresh = () => new Declines(link, this.state === 'none');
    this.declines = {
      expression: fresh(),
      property: fresh(),
      statement: fresh(),
      type: fresh(),
      import: fresh(),
      call: fresh(),
    };
    if (mentions(/\bCallMacroArgs\b/)) this.call = this.replaceCall;
  }

  get program(): MacroProgram {
    return this.link.program;
  }

  expression(parser: Parser): syntax.Expression | undefined {
    return this.read('expression', parser, expandedExpression);
  }

  type(parser: Parser): syntax.Expression | undefined {
    return this.read('type', parser, expandedExpression);
  }

  statement(parser: Parser): syntax.Statement | undefined {
    return this.read('statement', parser, expandedStatement);
  }

  property(parser: Parser, left: syntax.Expression): syntax.Expression | undefined {
    return this.read('property', parser, expandedExpression, left, () => [
      shareNode(this.link, left),
    ]);
  }

  import(parser: Parser, toplevel: boolean): syntax.GeneratedModule | undefined {
    const finish = (site: Site, draft: ModuleDraft) => draft.finish(site);
    return this.read('import', parser, finish, `${toplevel}`, () => [toplevel]);
  }

  /** `seen` is what the hook gets besides the parser, and `more` sends that. */
  private read<Hook extends ParseHook, Result>(
    hook: Hook,
    parser: Parser,
    finish: (site: Site, given: NonNullable<Results[Hook]>) => Result,
    seen: syntax.Expression | string = '',
    more = noArguments,
  ): Result | undefined {
    const { link } = this;
    const declines = this.declines[hook];
    const left = typeof seen === 'string' ? undefined : seen;
    const variant = typeof seen === 'string' ? seen : this.variantOf(seen);
    const cursor = Cursor.of(parser);
    const { index, saved } = cursor;
    const depth = saved.length;
    const rewind = (): object[] => {
      cursor.follow(left === undefined);
      if (saved.length > depth) saved.length = depth;
      return left ? [cursor, left] : [cursor];
    };
    try {
      if (declines.covers(parser.file, variant, rewind) && !this.isOwn(left)) return undefined;
      const { position } = parser;
      const site = { ...this.site, span: parser.tokenSpan() };
      const start =
        left?.span.file === parser.file ? Math.min(left.span.start, parser.start) : parser.start;
      const args = [new Shared(cursor), link.macros.shareGrammar(parser), ...more()];
      const given = declines.learn(variant, rewind(), (watch) =>
        link.call({ site, watch }, this.handle, hook, args),
      );
      if (given === undefined) return undefined;
      cursor.lead();
      if (hook === 'statement' && parser.position === position) {
        parser.fail(`${site.subject} gave a statement without reading any text`);
      }
      return finish({ ...site, span: parser.spanFrom(start) }, given);
    } finally {
      cursor.index = index;
      if (saved.length > depth) saved.length = depth;
    }
  }

  /** The macro can look into its own nodes without asking. */
  private isOwn(node: syntax.Expression | undefined): boolean {
    return node?.kind === 'macroExpression' && this.link.values.isOwn(unwrapped(node));
  }

  private variantOf(node: syntax.Expression): string {
    return this.isOwn(node) ? 'own' : nodeKind(node);
  }

  private replaceCall(
    outer: Context,
    callee: syntax.Expression,
    args: readonly syntax.Argument[],
    span: Span,
  ): Expr | undefined {
    const { link, since } = this;
    if (outer.fn.span.file === since.file && outer.fn.span.start < since.start) return undefined;
    const inputs = [callee, ...args.map(({ value }) => value)];
    const variant = `${inputs.map((node) => this.variantOf(node))} ${args.map(({ name }) => name?.text)}`;
    // Unlike a parse hook, this one can count on seeing every call.
    const isPredictable = this.state !== 'reachable' && !inputs.some((node) => this.isOwn(node));
    if (this.declines.call.covers(span.file, variant, () => inputs) && isPredictable)
      return undefined;
    const site = { ...this.site, span };
    const result = inExpansion(outer, site, (context) => {
      const sent: Outgoing[] = [
        shareNode(link, callee),
        shareArguments(link, args),
        shareContext(context),
        span,
      ];
      return this.declines.call.learn(variant, inputs, (watch) =>
        link.call({ site, context, watch }, this.handle, 'call', sent),
      );
    });
    if (!result) return undefined;
    site.noteUse();
    noteExpression(args, expressionSource(result, span));
    return result;
  }
}
