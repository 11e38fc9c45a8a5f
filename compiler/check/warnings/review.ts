// The warnings that need a whole body, or the functions that it calls. Each body is walked as soon
// as it is checked, since it may not be kept, and judged once the program is known to be sound.

import { type Diagnostic, hasErrors } from '../../source/diagnostic.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { isWithin } from '../../source/file.ts';
import { extended } from '../../source/lists.ts';
import { attempt, type Checker, type Context, isLibraryFile, report } from '../core/context.ts';
import { isInFocus } from '../core/focus.ts';
import { isOwnFile } from '../core/warnings.ts';
import { FunctionSymbol } from '../declarations/functions.ts';
import type { ImportLink } from '../modules/modules.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Body } from '../typed/tree.ts';
import type { Suspicion } from './findings.ts';
import { Knowledge, type Summaries } from './knowledge.ts';
import { Overrides } from './overrides.ts';
import type { Capture, Summary } from './summary.ts';
import { unusedImports } from './unused-imports.ts';
import { walkBody } from './walk.ts';

/** For each file, the others in which an edit of a body can change its warnings. */
export type Reliances = ReadonlyMap<SourceFile, ReadonlySet<SourceFile>>;

interface Examined {
  readonly fn: FunctionSymbol;
  readonly span: Span;
  readonly suspicions: readonly Suspicion[];
  /** Where its errors go. A lambda's instance that is only tried has a list of its own. */
  readonly diagnostics: readonly Diagnostic[];
}

export class Review implements Summaries {
  readonly reliances = new Map<SourceFile, Set<SourceFile>>();
  readonly overrides: Overrides;
  private readonly checker: Checker;
  private readonly summaries = new Map<Fn, Summary>();
  private readonly captures = new Map<Local, (Capture & { by: Fn })[]>();
  /** The bodies of others, which few questions lead to. */
  private readonly unwalked = new Map<Fn, Body>();
  private readonly examined: Examined[] = [];
  private readonly ownFiles = new Map<SourceFile, boolean>();
  private isFinished = false;

  constructor(checker: Checker) {
    this.checker = checker;
    this.overrides = new Overrides(checker);
  }

  /** Told of each body as it is checked. */
  examine(fn: FunctionSymbol, body: Body, diagnostics: readonly Diagnostic[]): void {
    const { checker } = this;
    if (this.isFinished) return;
    const { span } = body.code;
    const isOwn = this.isOwn(span.file);
    if (!isOwn && (checker.keepsBodies || isLibraryFile(checker, span.file))) {
      this.unwalked.set(fn, body);
      return;
    }
    const { origin, module, unevaluated } = fn.signature().context;
    const { summary, suspicions } = walkBody(fn, body, origin !== undefined);
    this.summaries.set(fn, summary);
    for (const capture of summary.captures ?? []) {
      const { local } = capture;
      this.captures.set(local, extended(this.captures.get(local), { ...capture, by: fn }));
    }
    const isWritten = span.file === module.tree.file && !origin?.isExpansion;
    const hasNews = suspicions.length > 0 || diagnostics !== checker.diagnostics;
    if (isOwn && isWritten && !unevaluated && hasNews && !fn.isOutOfFocus) {
      this.examined.push({ fn, span, suspicions, diagnostics });
    }
  }

  summaryOf(fn: Fn): Summary | undefined {
    if (!this.summaries.has(fn) && fn instanceof FunctionSymbol) {
      const checked = attempt(() => fn.body());
      const body = this.unwalked.get(fn) ?? checked;
      if (body && !this.summaries.has(fn))
        this.summaries.set(fn, walkBody(fn, body, false).summary);
    }
    return this.summaries.get(fn);
  }

  libraryModuleOf({ span: { file } }: Fn): string | undefined {
    const { checker } = this;
    return isLibraryFile(checker, file)
      ? checker.modulesByFile.get(file)?.tree.name.text
      : undefined;
  }

  /** Reports the warnings. It may check more of the library, and so leave work pending. */
  finish(): void {
    const { checker } = this;
    // An error leaves holes in the bodies, which would look like unused names.
    if (!hasErrors(checker.diagnostics)) {
      const knowledge = new Knowledge(this, this.captures);
      for (const examined of this.examined) this.judge(examined, knowledge);
      const isFocused = ({ node }: ImportLink) => isInFocus(checker, node.span);
      for (const module of [...checker.modulesByFile.values()]) {
        if (!module.checkedWhole || !this.isOwn(module.tree.file)) continue;
        if (!module.imports.some(isFocused) && checker.options.focus) continue;
        checker.diagnostics.push(...unusedImports(module));
      }
    }
    this.isFinished = true;
    this.examined.length = 0;
    for (const known of [this.summaries, this.captures, this.unwalked]) known.clear();
  }

  private judge({ fn, span, suspicions, diagnostics }: Examined, knowledge: Knowledge): void {
    const { checker } = this;
    if (diagnostics !== checker.diagnostics) {
      if (hasErrors(diagnostics)) return;
      checker.diagnostics.push(...diagnostics);
    }
    const context: Context = { ...fn.signature().context, diagnostics: checker.diagnostics };
    knowledge.consulted.clear();
    knowledge.dispatched.clear();
    for (const suspicion of suspicions) {
      const warning = suspicion(knowledge);
      if (warning && this.isWritten(warning.span, fn, span)) report(context, [warning]);
    }
    // The instance of a template is checked only together with the file that makes it.
    this.rely(span.file, knowledge);
    for (let step = context.origin; step; step = step.parent) {
      this.rely(step.span.file, knowledge);
    }
  }

  /** Text from outside of `body` is that of an alias, unless a macro has been at work there. */
  private isWritten(place: Span, fn: Fn, body: Span): boolean {
    if (place === fn.span || isWithin(place, body)) return true;
    const expansions = this.checker.expansions.get(body.file) ?? [];
    return this.isOwn(place.file) && ![...expansions].some((site) => isWithin(site, body));
  }

  private rely(file: SourceFile, { consulted, dispatched }: Knowledge): void {
    this.checker.options.tracker?.dispatch(file, dispatched);
    for (const other of consulted) {
      if (other === file || isLibraryFile(this.checker, other)) continue;
      this.reliances.set(file, (this.reliances.get(file) ?? new Set<SourceFile>()).add(other));
    }
  }

  private isOwn(file: SourceFile): boolean {
    const isOwn = this.ownFiles.get(file) ?? isOwnFile(this.checker, file);
    this.ownFiles.set(file, isOwn);
    return isOwn;
  }
}
