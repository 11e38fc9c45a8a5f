// What the queries need from whoever holds the sources.

import type { Observer } from '../check/core/observer.ts';
import type { CheckResult } from '../check/program.ts';
import type { SourceFile, Span } from '../source/file.ts';
import type * as syntax from '../syntax/tree.ts';

export interface CheckRequest {
  readonly observer: Observer;
  /** The roots, which alone are checked whole. If absent, all of the user's own files. */
  readonly files?: readonly SourceFile[] | undefined;
  /** Only the declarations and bodies that overlap one of these need to be checked. */
  readonly focus?: readonly Span[] | undefined;
  /** Texts that stand in for those of some files, in this check alone. The paths stay. */
  readonly texts?: ReadonlyMap<SourceFile, string> | undefined;
}

export interface ImportableModule {
  /** With its dots. */
  readonly name: string;
  readonly packageName: string;
  tree(): syntax.Module;
}

/** A file is the same `SourceFile` for as long as its text stays. Trees need no user's macro. */
export interface Project {
  /** Makes a checker of its own, since an observer changes what becomes of faulty code. */
  check(request: CheckRequest): CheckResult;
  /** Those that the user may edit. */
  ownModules(): readonly syntax.Module[];
  importable(file: SourceFile): readonly ImportableModule[];
}
