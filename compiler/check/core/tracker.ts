// How a build that may be patched learns which code depends on which names.

import type { SourceFile, Span } from '../../source/file.ts';
import type { ClassSymbol } from '../declarations/classes.ts';
import type { RecordSymbol } from '../declarations/structs.ts';
import type { ModuleSymbol } from '../modules/modules.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Checker, Context } from './context.ts';

/** A module stands for its own names and the imported ones, and a class for its ancestors too. */
export type Holder = ModuleSymbol | ClassSymbol | RecordSymbol;

export interface Tracker {
  /** The root is loaded, and nothing is checked yet. It may load and check more. */
  begin(checker: Checker): void;
  function(fn: Fn): void;
  class(symbol: ClassSymbol): void;
  /**
   * Of every search that a function could answer, found or not, and written or not. Constructors
   * are searched as `this`.
   */
  lookup(context: Context, holder: Holder, name: string, span: Span): void;
  /** The warnings of `file` depend on all the overrides of these. */
  dispatch(file: SourceFile, methods: ReadonlySet<Fn>): void;
}

export function noteLookup(context: Context, holder: Holder, name: string, span: Span): void {
  context.checker.options.tracker?.lookup(context, holder, name, span);
}
