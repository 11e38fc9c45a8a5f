// What a large debug build leaves in the cache, so that the next one can be a patch to it.

import path from 'node:path';
import { libraryPackage } from '../../check/core/host.ts';
import type { Program } from '../../check/typed/program.ts';
import type { Summary } from '../../lower/index.ts';
import { hashOf } from '../../system/cache.ts';
import { stampOf } from '../../system/files.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Recorder } from '../back-end.ts';
import type { Checked, Subject } from '../front-end.ts';
import { type HeaderWork, headerSearchPaths } from '../native/c-headers.ts';
import { identityOf, type Toolchain } from '../native/toolchain.ts';
import type { Session } from '../session.ts';
import { type Body, bodiesIn } from './outline.ts';

export interface RecordedFile {
  readonly path: string;
  readonly text: string;
  readonly packageName: string;
  /** None for the library. */
  readonly bodies: readonly Body[];
  /** It has one, or makes the instance of a template that has one. */
  readonly hasWarnings: boolean;
  /** The paths of the files in which an edit can change its warnings. */
  readonly reliesOn: readonly string[];
}

export interface BuildRecord {
  readonly tools: string;
  /** In the order in which they were read. */
  readonly files: readonly RecordedFile[];
  /** The stamps of all else that was read or looked for. */
  readonly otherInputs: readonly (readonly [string, string])[];
  /** Keys in the cache. */
  readonly objects: readonly string[];
  readonly libraries: readonly string[];
  readonly headers: HeaderWork;
  readonly summary: Summary;
}

/** In characters. A smaller program is built about as soon as it is patched. */
const smallestPatchable = 20_000;

/** Nothing for a kind of build that is never patched. */
export function recordKey(
  { args, installation }: Session,
  { sources, root }: Subject,
  settings: Settings,
): string | undefined {
  const { target, optimize, debugInfo, sanitize, checkLeaks, nativeCpu, remarks } = settings;
  // A debugger would find the replaced code too. The rest is wanted for what a build prints.
  const flags = ['no-caching', 'unittest', 'no-main', 'no-link', 'uml', 'docgen'] as const;
  const isUnusual =
    [optimize, debugInfo, sanitize, checkLeaks, nativeCpu, remarks].some(Boolean) ||
    settings.llvmArgs.length + settings.printAfter.length > 0 ||
    flags.some((flag) => args.has(flag));
  if (isUnusual || target.system !== 'linux') return undefined;
  const place = [process.cwd(), root.packageName, root.file.path, ...headerSearchPaths()];
  const recipe = [stampOf(installation.executable), JSON.stringify(settings)];
  return hashOf(['build', ...place, ...recipe, sources.packages.describe()]);
}

export function toolsOf({ compiler, linker }: Toolchain): string {
  return identityOf(compiler) + identityOf(linker);
}

export function ownText(files: readonly Pick<RecordedFile, 'packageName' | 'text'>[]): number {
  const own = files.filter(({ packageName }) => packageName !== libraryPackage);
  return own.reduce((sum, { text }) => sum + text.length, 0);
}

function isWorthRecording({ program, ranMacros }: Checked): boolean {
  const files = program.modules.map(({ packageName, file }) => ({ packageName, text: file.text }));
  // A macro can read anything, the bodies of functions too.
  return !ranMacros && ownText(files) >= smallestPatchable;
}

/** A summary tells declarations apart by the names of their modules. */
function hasNamesakes({ modules }: Program): boolean {
  return new Set(modules.map(({ name }) => name)).size < modules.length;
}

function writeRecord(
  { cache, inputs }: Session,
  key: string,
  { program, sources, headers, warnings, reliances }: Checked,
  built: Pick<BuildRecord, 'tools' | 'objects' | 'summary'>,
): void {
  if (hasNamesakes(program)) return;
  const modules = new Map(program.modules.map((module) => [module.file, module]));
  const places = warnings.flatMap((warning) => [warning, ...warning.related]);
  const warned = new Set(places.map(({ span }) => span.file));
  const files = sources.files.map((file): RecordedFile => {
    // Without a module, the file is only named by a `macro import`.
    const { packageName = libraryPackage, tree } = modules.get(file) ?? {};
    const bodies = tree && packageName !== libraryPackage ? bodiesIn(tree.entries) : [];
    const hasWarnings = warned.has(file) && packageName !== libraryPackage;
    const reliesOn = [...(reliances.get(file) ?? [])].map((other) => other.path);
    return { path: file.path, text: file.text, packageName, bodies, hasWarnings, reliesOn };
  });
  const read = new Set(files.map((file) => path.resolve(file.path)));
  const record: BuildRecord = {
    ...built,
    files,
    otherInputs: [...inputs].filter(([file]) => !read.has(file)),
    libraries: program.libraries,
    headers: headers.work,
  };
  cache.write(key, Buffer.from(JSON.stringify(record)));
}

/** Nothing for a program that is not to be patched. */
export function recorder(session: Session, key: string, checked: Checked): Recorder | undefined {
  if (!isWorthRecording(checked)) return undefined;
  return (toolchain, units, summary) => {
    const objects = units.map((unit) => unit.key);
    writeRecord(session, key, checked, { tools: toolsOf(toolchain), objects, summary });
  };
}

/** The key covers the compiler, so the format is always the present one. */
export function readRecord({ cache }: Session, key: string): BuildRecord | undefined {
  const entry = cache.read(key);
  return entry && JSON.parse(entry.toString());
}
