// The state of one check, and the position within it that every checking function receives.

import { CompileError, type Diagnostic } from '../../source/diagnostic.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import type { FunctionSymbol } from '../declarations/functions.ts';
import type { RecordSymbol } from '../declarations/structs.ts';
import type { Template } from '../declarations/templates.ts';
import type { ModuleSymbol } from '../modules/modules.ts';
import type { Scope } from '../names/scopes.ts';
import type { ClassDecl, Local, StructType } from '../typed/declarations.ts';
import type { COrigin, Hole, Label } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import type { Doors } from './doors.ts';
import { type CheckHost, type CheckOptions, libraryPackage } from './host.ts';
import type { Observer } from './observer.ts';

export class Checker {
  readonly host: CheckHost;
  readonly options: CheckOptions;
  readonly doors: Doors;
  readonly observer: Observer | undefined;
  readonly diagnostics: Diagnostic[] = [];
  readonly modulesByFile = new Map<SourceFile, ModuleSymbol>();
  /** What the host has answered, by package and path. Many modules import the same few. */
  readonly sourcesRead = new Map<string, SourceFile | undefined>();
  readonly libraryModules = new Map<string, ModuleSymbol>();
  readonly generatedModules = new Map<string, ModuleSymbol>();
  readonly libraries: string[] = [];
  readonly cRecords = new Map<string, RecordSymbol>();
  /** The template and arguments that a struct or class is an instance of. */
  readonly instances = new Map<object, { template: Template; args: readonly Type[] }>();
  /** Functions that the checker writes itself, by their type. */
  readonly synthesized = new Map<Type, FunctionSymbol>();
  /** The places in each file where a user's macro has produced code. */
  readonly expansions = new Map<SourceFile, Set<Span>>();
  /** Work that must be done before the program is whole, such as a body to check. */
  readonly pending: (() => void)[] = [];
  /** Work that waits until nothing is `pending`. */
  readonly pendingLast: (() => void)[] = [];
  /** Cleared by a caller that wants only the diagnostics, which then cost far less memory. */
  keepsBodies = true;
  expansionDepth = 0;
  /** How many pieces of the program have been given up, with or without a message. */
  failures = 0;
  /** Set when a limit is passed, since what remains to do may be endless. */
  abandoned = false;

  constructor(host: CheckHost, options: CheckOptions, doors: Doors) {
    this.observer = options.observer;
    this.doors = options.observer?.doors(doors) ?? doors;
    this.host = host;
    this.options = options;
  }
}

/** One step on the way from the user's code into a template or a macro's output. */
export interface Origin {
  readonly span: Span;
  readonly message: string;
  readonly parent: Origin | undefined;
  readonly depth: number;
  /** The step leads into a macro's output. */
  readonly isExpansion?: boolean;
}

/** What `return` converts to. The first `return` of an `auto` function fills it in. */
export interface Returns {
  type: Type | undefined;
  readonly inferred: boolean;
  sawBottom: boolean;
  /** The signature has an error, so any value will do. */
  readonly isUnknown?: true;
  /** Set if that first `return` is the one inside a `?`. */
  questionMark?: Span;
}

export interface Context {
  readonly checker: Checker;
  readonly module: ModuleSymbol;
  readonly scope: Scope;
  /** The function whose code this is. Outside of any, it is a stand-in that never runs. */
  readonly fn: FunctionSymbol;
  readonly returns: Returns | undefined;
  readonly loop: Label | undefined;
  readonly elseLabel: Label | undefined;
  readonly dollar: Hole | undefined;
  /** Inside `typeof` and the like: jumps need no target, and any variable can be named. */
  readonly unevaluated: boolean;
  /** The types whose private members are visible here, innermost first. */
  readonly insideOf: readonly (ClassDecl | StructType)[];
  /** Qualifies the names declared here. */
  readonly prefix: () => string;
  /** Whether what is declared here `isLocal`. */
  readonly declaresLocals: boolean;
  readonly origin: Origin | undefined;
  readonly diagnostics: Diagnostic[];
}

export interface Variable extends Local {
  /** Told of each assignment, for the copy that `with` makes of an immutable value. */
  readonly onAssignment: ((span: Span) => void) | undefined;
  /** After `auto p = &f;`, calls of `p` keep the parameter names and defaults of `f`. */
  readonly pointsTo: FunctionSymbol | undefined;
  /** That of its value, if it is immutable and the value comes from a C header. */
  cOrigin: COrigin | undefined;
}

export function isVariable(local: Local): local is Variable {
  return 'pointsTo' in local;
}

/**
 * Every inner context is made here, so that all have one shape. V8 gives the results of each
 * `{ ...context }` a shape of their own, and then reads all of them slowly.
 */
function copyOf(context: Context): { -readonly [Key in keyof Context]: Context[Key] } {
  return {
    checker: context.checker,
    module: context.module,
    scope: context.scope,
    fn: context.fn,
    returns: context.returns,
    loop: context.loop,
    elseLabel: context.elseLabel,
    dollar: context.dollar,
    unevaluated: context.unevaluated,
    insideOf: context.insideOf,
    prefix: context.prefix,
    declaresLocals: context.declaresLocals,
    origin: context.origin,
    diagnostics: context.diagnostics,
  };
}

export function changed(context: Context, changes: Partial<Context>): Context {
  return Object.assign(copyOf(context), changes);
}

// The changes that are made most often have quicker functions of their own.

export function withScope(context: Context, scope: Scope): Context {
  if (scope === context.scope) return context;
  const inner = copyOf(context);
  inner.scope = scope;
  return inner;
}

export function withLoop(context: Context, label: Label, scope = context.scope): Context {
  const inner = copyOf(context);
  inner.loop = label;
  inner.scope = scope;
  return inner;
}

export function withElse(context: Context, label: Label): Context {
  const inner = copyOf(context);
  inner.elseLabel = label;
  return inner;
}

export function withDollar(context: Context, length: Hole): Context {
  const inner = copyOf(context);
  inner.dollar = length;
  return inner;
}

/** The context of the code inside `fn`, which no jump leaves. */
export function insideFunction(context: Context, fn: FunctionSymbol): Context {
  const inner = copyOf(context);
  inner.fn = fn;
  inner.prefix = fn.qualify;
  inner.declaresLocals = true;
  inner.returns = undefined;
  inner.loop = undefined;
  inner.elseLabel = undefined;
  inner.dollar = undefined;
  return inner;
}

export function insideBody(context: Context, returns: Returns, diagnostics: Diagnostic[]): Context {
  const inner = copyOf(context);
  inner.returns = returns;
  inner.diagnostics = diagnostics;
  return inner;
}

export function unevaluated(context: Context): Context {
  return changed(context, { unevaluated: true, returns: undefined });
}

export function originAfter(parent: Origin | undefined, span: Span, message: string): Origin {
  return { span, message, parent, depth: (parent?.depth ?? 0) + 1 };
}

/** For text that stands at `declared` but runs as part of the code at `use`. */
export function inlinedAt(use: Context, declared: Context): Context {
  return changed(use, {
    module: declared.module,
    scope: declared.scope,
    insideOf: declared.insideOf,
  });
}

export function isLibraryFile(checker: Checker, file: SourceFile): boolean {
  return checker.modulesByFile.get(file)?.packageName === libraryPackage;
}

export function report(context: Context, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) context.diagnostics.push(traced(context, diagnostic));
}

/** Adds how the code was reached. A fault inside the library is blamed on the user's call. */
function traced({ checker, origin }: Context, diagnostic: Diagnostic): Diagnostic {
  const related = [...diagnostic.related];
  let { span } = diagnostic;
  for (let step = origin; step; step = step.parent) {
    if (isLibraryFile(checker, step.span.file)) continue;
    if (isLibraryFile(checker, span.file)) {
      related.push({ span, message: 'the library needs it here' });
      span = step.span;
    } else if (related.length < 4) {
      related.push({ span: step.span, message: step.message });
    }
  }
  // The library is not the user's to edit.
  const fixes = diagnostic.fixes?.filter(({ edits }) =>
    edits.every(({ span: { file } }) => file.id >= 0 && !isLibraryFile(checker, file)),
  );
  return { ...diagnostic, span, related, fixes: fixes?.length ? fixes : undefined };
}

/** For a `catch` clause: reports an error in the user's program, and throws anything else on. */
export function giveUp(context: Context, error: unknown): void {
  if (!(error instanceof CompileError)) throw error;
  context.checker.failures++;
  report(context, error.diagnostics);
}

/** Runs `work`, and reports its error so that checking can go on. */
export function recover<T>(context: Context, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    giveUp(context, error);
    return undefined;
  }
}

/** Runs `work` where failure only means that another reading should be tried. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return undefined;
  }
}

/** Abandons the current statement without a message: the cause has one already. */
export function failSilently(): never {
  throw new CompileError([]);
}

/** The errors of a declaration count even if the code that first needs it is only tried. */
export function reportingAlways(context: Context): Context {
  const { diagnostics } = context.checker;
  return diagnostics === context.diagnostics ? context : changed(context, { diagnostics });
}

/** Queues `work`, which must be done before the program counts as checked. */
export function later(context: Context, work: () => unknown): void {
  context.checker.pending.push(() => recover(reportingAlways(context), work));
}

/** As `later`, for `work` that must see every instance of the templates and lambdas so far. */
export function lastOfAll(context: Context, work: () => unknown): void {
  context.checker.pendingLast.push(() => recover(reportingAlways(context), work));
}
