// What the checker needs from the outside. It touches no file itself.

import type { SourceFile, Span } from '../../source/file.ts';
import type { SoundBodies } from '../../syntax/sound-bodies.ts';
import type { MacroHost } from './macro-hooks.ts';
import type { Observer } from './observer.ts';
import type { Tracker } from './tracker.ts';

export interface Package {
  readonly name: string;
  /** The names of its direct dependencies, in search order. */
  readonly dependencies: readonly string[];
}

/** The package of the standard library. Its function bodies are checked only when reached. */
export const libraryPackage = 'compiler';

/** The value of `__GENERATION__`. */
export const generation = 1;

export interface SourceLocation {
  readonly file: SourceFile;
  readonly packageName: string;
  /** Within the package's folder, with `/`: `a/b.nt`. */
  readonly path: string;
}

export interface CheckHost {
  /** `from` is the package that asks, which may have its own name for a dependency. */
  packageNamed(name: string, from?: string): Package | undefined;
  /**
   * Reads `path` in the folder of this package alone. One file is one `SourceFile`, however it
   * is reached. Throws a `CompileError` for a file that exists but cannot be read as text.
   */
  readSource(packageName: string, path: string): SourceFile | undefined;
}

export interface CheckOptions {
  readonly root: SourceLocation;
  /** Loaded whether or not the root imports them. */
  readonly otherRoots?: readonly SourceLocation[];
  /** All that are set, those of the target included, apart from `generationN`. */
  readonly versions: ReadonlySet<string>;
  readonly needsMain: boolean;
  readonly macros: MacroHost;
  /** The packages whose `unittest` blocks are to run. */
  readonly unittestPackages: ReadonlySet<string>;
  /** The packages that get warnings. By default those of the roots, and the tested ones. */
  readonly ownPackages?: ReadonlySet<string>;
  /** If given, all other files are trusted as the library is. */
  readonly wholeFiles?: Pick<ReadonlySet<SourceFile>, 'has'>;
  /** If given, only what overlaps one of these is checked for its own sake. */
  readonly focus?: readonly Span[] | undefined;
  /** What earlier texts of a file have shown. A file that has some is never trusted to parse. */
  readonly soundBodies?: (location: SourceLocation) => SoundBodies | undefined;
  /** Called between two pieces of work. It may run other checks, or throw to end this one. */
  readonly pause?: () => void;
  /** The program will not be lowered, so its typed bodies need not be kept. */
  readonly diagnosticsOnly?: boolean;
  readonly observer?: Observer;
  readonly tracker?: Tracker | undefined;
}
