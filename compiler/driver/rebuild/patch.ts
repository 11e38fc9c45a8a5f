// Rebuilds a program by compiling only the functions that have changed since its last whole build.

import { libraryPackage, type SourceLocation } from '../../check/core/host.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import { lowerPatch, type Revision, Unpatchable } from '../../lower/index.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import { isFile, printOut } from '../../system/files.ts';
import type { Steps } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import { compileModule, linkObjects, lowerOptions } from '../back-end.ts';
import { type Checked, checkQuietly, type Subject } from '../front-end.ts';
import { findToolchain } from '../native/toolchain.ts';
import type { Session } from '../session.ts';
import { Sources } from '../sources.ts';
import { Edit, estimateEdit, type Outlined } from './edits.ts';
import { bodiesIn } from './outline.ts';
import { type BuildRecord, ownText, type RecordedFile, readRecord, toolsOf } from './record.ts';

/** Patches add up, so beyond this share of the program a new base is the better bargain. */
const largestShare = 1 / 3;

/** A file of the record, as it is now. */
interface Reread {
  readonly recorded: RecordedFile;
  readonly file: SourceFile;
}

function isEdited({ recorded, file }: Reread): boolean {
  return recorded.text !== file.text;
}

function formerly({ recorded: { text, bodies }, file }: Reread): Outlined {
  return { file: { ...file, text }, bodies };
}

function reread(session: Session, sources: Sources, record: BuildRecord): Reread[] {
  for (const [file, stamp] of record.otherInputs) {
    if (session.noteInput(file) !== stamp) throw new Unpatchable(`${file} has changed`);
  }
  const files = record.files.map((recorded) => {
    if (!isFile(recorded.path)) throw new Unpatchable(`${recorded.path} is gone`);
    return { recorded, file: sources.readShown(recorded.path) };
  });
  const sizes = files.filter(isEdited).map((it) => estimateEdit(formerly(it), it.file.text));
  if (sizes.reduce((sum, size) => sum + size, 0) > ownText(record.files) * largestShare) {
    throw new Unpatchable('too much has changed');
  }
  return files;
}

function locationOf({ recorded, file }: Reread): SourceLocation {
  return { file, packageName: recorded.packageName, path: recorded.path };
}

function revisionOf({ program }: Checked, files: readonly Reread[], declared: Fn[]): Revision {
  const trees = new Map(program.modules.map(({ file, tree }) => [file, tree]));
  const edits = new Map<string, Edit>();
  for (const each of files.filter(isEdited)) {
    const { file } = each;
    const bodies = bodiesIn(trees.get(file)?.entries ?? []);
    edits.set(file.path, new Edit(formerly(each), { file, bodies }));
  }
  return {
    declared,
    formerOffset: ({ file, start }) =>
      edits.has(file.path) ? edits.get(file.path)?.formerOffset(start) : start,
    isOutdated: ({ path, offset }) => edits.get(path)?.isOutdated(offset) ?? false,
  };
}

function* buildPatch(
  session: Session,
  subject: Subject,
  settings: Settings,
  record: BuildRecord,
): Steps<string> {
  // A whole build numbers the files afresh, so this attempt must leave no trace in its sources.
  const sources = new Sources(session, subject.sources.packages);
  const files = reread(session, sources, record);
  const toolchain = findToolchain(session, settings);
  if (toolsOf(toolchain) !== record.tools) throw new Unpatchable('the toolchain has changed');
  const earlier = record.objects.map((key) => {
    const object = session.cache.read(key);
    if (!object) throw new Unpatchable('an object has left the cache');
    return object;
  });

  // Checking a file again is the simplest way to repeat its warnings.
  const edited = new Set(files.filter(isEdited).map(({ recorded }) => recorded.path));
  const mayWarn = ({ recorded: { path, hasWarnings, reliesOn } }: Reread) =>
    hasWarnings || [path, ...reliesOn].some((each) => edited.has(each));
  const roots = files.filter(mayWarn).map(locationOf);
  const root = roots[0] ?? locationOf(files[0]);
  const declared: Fn[] = [];
  const checked = checkQuietly(session, { sources, root }, settings, {
    otherRoots: roots,
    ownPackages: new Set([subject.root.packageName]),
    wholeFiles: new Set(roots.map(({ file }) => file)),
    onFunction: (fn) => declared.push(fn),
  });
  const { program, headers } = checked;
  const known = new Set(files.map(({ file }) => file));
  const isNew = program.modules.some(
    (it) => it.packageName !== libraryPackage && !known.has(it.file),
  );
  if (isNew || checked.ranMacros) throw new Unpatchable('there is a new import');
  const job = { ...checked, entry: 'main' } as const;
  const revision = revisionOf(checked, files, declared);
  const module = lowerPatch(program, lowerOptions(session, job), record.summary, revision);
  headers.resume(record.headers);
  const isEmpty = module.functions.size === 0;
  const patch = isEmpty ? [] : yield* compileModule(session, job, toolchain, module);
  const objects = [
    ...patch.map(({ file }) => file),
    ...earlier.map((object) => session.scratch.write('unit.o', object)),
  ];
  const executable = yield* linkObjects(session, job, toolchain, objects, record.libraries);
  session.reporter.reportWarnings(checked.warnings);
  return executable;
}

/** Gives the path of the executable, or nothing if the program must be built whole. */
export function* patchExecutable(
  session: Session,
  subject: Subject,
  settings: Settings,
  key: string,
): Steps<string | undefined> {
  const record = readRecord(session, key);
  if (!record) return undefined;
  const noted = new Set(session.inputs.keys());
  try {
    return yield* buildPatch(session, subject, settings, record);
  } catch (error) {
    // Errors are left to the whole build. Only it finds them all, and it links no replaced code.
    if (!(error instanceof Unpatchable || error instanceof CompileError)) throw error;
    if (error instanceof Unpatchable && session.args.has('verbose')) {
      printOut(`# building all of the program: ${error.message}\n`);
    }
    for (const file of session.inputs.keys()) if (!noted.has(file)) session.inputs.delete(file);
    session.timings.finished('attempt to patch');
    return undefined;
  }
}
