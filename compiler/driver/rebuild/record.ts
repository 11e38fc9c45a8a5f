// What a large debug build leaves in the cache, so that the next one can be a patch to it.

import { libraryPackage } from '../../check/core/host.ts';
import type { Summary } from '../../lower/index.ts';
import { hashOf } from '../../system/cache.ts';
import { stampOf } from '../../system/files.ts';
import type { Settings } from '../arguments/settings.ts';
import type { BuildJob } from '../back-end.ts';
import type { Subject } from '../front-end.ts';
import { type HeaderWork, headerSearchPaths } from '../native/c-headers.ts';
import { identityOf, type Toolchain } from '../native/toolchain.ts';
import type { Session } from '../session.ts';
import type { Imports } from './imports.ts';
import type { Lookups } from './lookups.ts';
import type { RecordedWarning } from './warnings.ts';

/** What is to be built. */
export interface Order {
  readonly subject: Subject;
  readonly settings: Settings;
  readonly entry: BuildJob['entry'];
  readonly unittestPackages: ReadonlySet<string>;
}

export interface RecordedTest {
  /** That of its function. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

export interface RecordedModule extends Imports {
  readonly name: string;
  /** See `unpack`. */
  readonly declarations: string;
  readonly macroTokens: readonly string[];
  /** The `unittest` blocks that the program runs. */
  readonly tests: readonly RecordedTest[];
  /** The files in which an edit can change its warnings. */
  readonly reliesOn: readonly number[];
  /** The names of the methods of which a new override can. */
  readonly dispatches: readonly string[];
}

export interface RecordedFile {
  readonly path: string;
  readonly text: string;
  readonly packageName: string;
  /** Absent for the library, and for a file that only macros are made of. */
  readonly module: RecordedModule | undefined;
  /** How much of the text a macro is made of. More than its length stands for all. */
  readonly macroText: number | undefined;
}

export interface BuildRecord {
  readonly tools: string;
  /** By their numbers. The root is the first. */
  readonly files: readonly RecordedFile[];
  /** The stamps of all else that was read or looked for. */
  readonly otherInputs: readonly (readonly [string, string])[];
  /** Keys in the cache, those of the latest patch first. */
  readonly objects: readonly string[];
  /** In characters, how much the patches have compiled again. */
  readonly patched: number;
  readonly libraries: readonly string[];
  readonly headers: HeaderWork;
  readonly lookups: Lookups;
  readonly warnings: readonly RecordedWarning[];
  /** Whether a whole build would still number the user's files as they are here. */
  readonly keepsOrder: boolean;
  readonly summary: Summary;
}

/** Part of the key, so that a record of another form is never read. */
const format = 'build 2';

/** Nothing for a kind of build that is never patched. */
export function recordKey({ args, installation }: Session, order: Order): string | undefined {
  const { subject, settings, entry, unittestPackages } = order;
  const { target, optimize, sanitize, checkLeaks, nativeCpu, remarks } = settings;
  // Some of these are wanted for what a build prints.
  const flags = ['no-caching', 'no-link', 'uml', 'docgen'] as const;
  const isUnusual =
    [optimize, sanitize, checkLeaks, nativeCpu, remarks].some(Boolean) ||
    settings.llvmArgs.length + settings.printAfter.length > 0 ||
    unittestPackages.has(libraryPackage) ||
    flags.some((flag) => args.has(flag));
  if (isUnusual || target.system !== 'linux') return undefined;
  const { sources, root } = subject;
  const place = [process.cwd(), root.packageName, root.file.path, ...headerSearchPaths()];
  const recipe = [stampOf(installation.executable), JSON.stringify(settings), entry];
  const packages = [sources.packages.describe(), JSON.stringify([...unittestPackages])];
  return hashOf([format, ...place, ...recipe, ...packages]);
}

export function toolsOf({ compiler, linker }: Toolchain): string {
  return identityOf(compiler) + identityOf(linker);
}

export function writeRecord({ cache }: Session, key: string, record: BuildRecord): void {
  cache.write(key, Buffer.from(JSON.stringify(record)));
}

/** The key covers the compiler too, so the record is always of the present form. */
export function readRecord({ cache }: Session, key: string): BuildRecord | undefined {
  const entry = cache.read(key);
  return entry && JSON.parse(entry.toString());
}
