// The checker's result.

import type { SourceFile } from '../../source/file.ts';
import type { Module } from '../../syntax/tree.ts';
import type { ClassDecl, Fn } from './declarations.ts';
import type { Body } from './tree.ts';

export interface ProgramModule {
  readonly name: string;
  readonly packageName: string;
  readonly file: SourceFile;
  readonly tree: Module;
  unittests(): readonly Fn[];
  /** The classes and interfaces that it declares, without templates. */
  classes(): readonly ClassDecl[];
}

/** The library is checked on demand, so the methods may throw a `CompileError`. */
export interface Program {
  /** It has no parameter or one `string[]`. Absent if none was asked for. */
  readonly main: Fn | undefined;
  readonly mainModule: ProgramModule;
  /** The blocks selected to run, in order. */
  readonly unittests: readonly Fn[];
  /** Imported modules come before their importers. It can grow until lowering is done. */
  readonly modules: readonly ProgramModule[];
  /** The names of `pragma(lib)`. It can grow until lowering is done. */
  readonly libraries: readonly string[];
  isLibrary(file: SourceFile): boolean;
  /** Nothing for an `extern(C)` function or a method without a body. */
  bodyOf(fn: Fn): Body | undefined;
}
