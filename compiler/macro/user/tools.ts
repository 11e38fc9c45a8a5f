// What running user-written macros needs from the outside.

import type { Package, SourceLocation } from '../../check/core/host.ts';
import type { MacroHost } from '../../check/core/macro-hooks.ts';
import type { Program } from '../../check/typed/program.ts';
import type { SourceFile } from '../../source/file.ts';
import type { CHeaderHost } from '../cimport/host.ts';

export interface PackagePlace extends Package {
  readonly folder: string;
}

export interface BuildRequest {
  readonly macros: MacroHost;
  /** The file that holds the macro's text. */
  readonly home: SourceFile;
  /** All of `home` that the program depends on. */
  readonly identity: string;
  /** The module to build, which exists only as a tree. */
  root(): SourceLocation;
  /** Whether the same sources always give the same program. */
  isRepeatable(program: Program): boolean;
}

/** Macro code, compiled for the machine that runs the compiler. */
export interface MacroProgram {
  readonly executable: string;
  /** Its sources, by the numbers that they had when it was compiled. */
  readonly files: ReadonlyMap<number, SourceFile>;
  /** Those of its sources that are not the library's. */
  readonly ownFiles: ReadonlySet<SourceFile>;
  /** It learns nothing but from the compiler, and keeps nothing in a `once`. */
  readonly isPure: boolean;
}

/** A running `MacroProgram`. Every method blocks. */
export interface Channel {
  write(bytes: Uint8Array): void;
  /** Gives how many bytes it has put at `offset`, or 0 if the process is gone. */
  read(into: Uint8Array, offset: number): number;
  /** Ends the process and all that it has started. */
  stop(): void;
}

export interface MacroTools {
  /** Those of the program that is being checked, which is a macro while `build` runs. */
  readonly headers: CHeaderHost;
  /** Those of the program that the user asked for. */
  readonly versions: ReadonlySet<string>;
  readonly includeFolders: readonly string[];
  readonly packages: readonly PackagePlace[];
  /** How long one call of a macro may take, in seconds. */
  readonly timeLimit: number;
  /** Throws a `CompileError` if the code is faulty. */
  build(request: BuildRequest): MacroProgram;
  start(program: MacroProgram): Channel;
}
