// Rebuilds a program by compiling only what has changed since its last build.

import { linkNames } from '../../backend/index.ts';
import { demand, lowerPatch, Unpatchable } from '../../lower/index.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { isFile, printOut } from '../../system/files.ts';
import type { Steps } from '../../system/processes.ts';
import { compilePatch, linkObjects, lowerOptions } from '../back-end.ts';
import { type Checked, checkQuietly } from '../front-end.ts';
import { findToolchain } from '../native/toolchain.ts';
import type { Session } from '../session.ts';
import type { Sources } from '../sources.ts';
import { estimateEdit } from './changes.ts';
import { readingOrder } from './imports.ts';
import { fileIdOf } from './outline.ts';
import { Plan } from './plan.ts';
import { type BuildRecord, type Order, readRecord, toolsOf, writeRecord } from './record.ts';
import { largestShare, ownText, PlannedRevision } from './revision.ts';
import { inOrderOfFiles, mergeWarnings } from './warnings.ts';

/** Each link pays for the object of every patch. */
const mostPatches = 50;

export interface Patched {
  readonly executable: string;
  /** Of the program as it is now. */
  readonly record: BuildRecord;
  /** The numbers of the user's modules, the imported ones first. */
  readonly order: readonly number[];
}

/** A whole build numbers the files afresh, so this attempt must leave no trace in its sources. */
function reread(session: Session, { subject }: Order, record: BuildRecord): Sources {
  for (const [file, stamp] of record.otherInputs) {
    demand(session.noteInput(file) === stamp, `${file} has changed`);
  }
  const sources = subject.sources.withRootAlone();
  let size = 0;
  for (const [id, { path, text, module, macroText = 0 }] of record.files.entries()) {
    demand(id === 0 || isFile(path), `${path} is gone`);
    const file = id === 0 ? subject.root.file : sources.readShown(path);
    demand(file.id === id, `${path} has become another file`);
    if (file.text === text) continue;
    const isMacroSame = file.text.slice(0, macroText) === text.slice(0, macroText);
    demand(module !== undefined && isMacroSame, `${path} has changed`);
    size += estimateEdit(text, file.text);
  }
  demand(size <= ownText(record) * largestShare, 'too much has changed');
  return sources;
}

/** Whether the code that runs the `unittest` blocks, and then `main`, may have to be written anew. */
function mayRunOtherTests(record: BuildRecord, { files }: Sources): boolean {
  const hints = (text: string) => text.match(/\b(unittest|version|import[^;]*)/g)?.join();
  return files.some(({ id, text }) => {
    const before = record.files[id].text;
    return text !== before && hints(text) !== hints(before);
  });
}

/** Gives the warnings of all the program in the order of a whole build, and their record. */
function warningsOf(plan: Plan, record: BuildRecord, { sources, warnings }: Checked) {
  const { recorder, impact, edited, checked } = plan;
  const all = mergeWarnings(record.warnings, recorder.recordWarnings(warnings), {
    files: sources.files,
    edited,
    checked,
    isGone: (id) => impact.fates.get(id) === 'gone',
    isUsedAtHomeOnly(id) {
      const name = recorder.outlines.withId(id)?.name ?? '';
      const others = sources.files.filter(
        (it) => it.id !== fileIdOf(id) && recorder.outlines.has(it),
      );
      return !others.some(({ text }) => text.includes(name));
    },
  });
  const keepsOrder = record.keepsOrder && plan.keepsOrder();
  // A `macro import` reads its module early.
  const readsEarly = record.files.some(({ module, macroText }) => module && macroText);
  const present = keepsOrder || readsEarly ? undefined : readingOrder(recorder.importsOf, 0);
  const order = keepsOrder ? sources.files.map(({ id }) => id) : (present ?? []);
  return {
    reported: inOrderOfFiles([...all.keys()], order),
    recorded: { warnings: [...all.values()], keepsOrder },
  };
}

function* buildPatch(
  session: Session,
  order: Order,
  key: string,
  record: BuildRecord,
): Steps<Patched> {
  const { subject, settings, entry, unittestPackages } = order;
  const sources = reread(session, order, record);
  const toolchain = findToolchain(session, settings);
  demand(toolsOf(toolchain) === record.tools, 'the toolchain has changed');
  demand(record.summary.generation < mostPatches, 'it has been patched often');
  const earlier = record.objects.map((object) => {
    const content = session.cache.read(object);
    demand(content !== undefined, 'an object has left the cache');
    return session.scratch.write('unit.o', content);
  });
  session.timings.finished('read the last build');

  const plan = new Plan(record, sources);
  const { recorder } = plan;
  const checked = checkQuietly(session, { sources, root: subject.root }, settings, {
    // Finding it loads all that the root imports.
    needsMain: entry === 'main' && unittestPackages.size > 0 && mayRunOtherTests(record, sources),
    unittestPackages,
    wholeFiles: plan,
    tracker: plan.journal,
  });
  const modules = plan.reviewImports();
  const warnings = warningsOf(plan, record, checked);

  const revision = new PlannedRevision(plan, record, modules);
  const job = { ...checked, entry };
  const lowered = lowerPatch(checked.program, lowerOptions(session, job), record.summary, revision);
  demand(checked.macros.areRepeatable(), 'a macro may not give the same each time');
  checked.headers.resume(record.headers);
  const objects = yield* compilePatch(session, job, toolchain, lowered.module);
  const summary = lowered.summarize(recorder.keys, linkNames(lowered.module));
  demand(summary !== undefined, 'the program has come to read its counts');
  const files = [...objects.map(({ file }) => file), ...earlier];
  const hasDeadCode = record.summary.generation + plan.edited.size > 0;
  const executable = yield* linkObjects(session, job, toolchain, files, {
    libraries: record.libraries,
    flags: settings.debugInfo && hasDeadCode ? withoutDeadCode(summary.classLists) : [],
  });
  session.reporter.reportWarnings(warnings.reported);
  if (plan.edited.size === 0) return { executable, record, order: modules };
  const next = recorder.record(session, checked, {
    tools: record.tools,
    objects: [...objects.map((object) => object.key), ...record.objects],
    patched: record.patched + revision.spent,
    ...warnings.recorded,
    summary,
  });
  writeRecord(session, key, next);
  session.timings.finished('record');
  return { executable, record: next, order: modules };
}

/**
 * A debugger would find the lines and names of replaced code too. The linker gives the address 0 to
 * what it drops, so the rest starts where no function from there could reach.
 */
function withoutDeadCode(kept: readonly string[]): string[] {
  return ['-Wl,--gc-sections', '-Wl,-Ttext=0x1000000', ...kept.map((symbol) => `-Wl,-u,${symbol}`)];
}

/** Nothing if the program must be built whole. */
export function* patchExecutable(
  session: Session,
  order: Order,
  key: string,
): Steps<Patched | undefined> {
  const record = readRecord(session, key);
  if (!record) return undefined;
  const noted = new Set(session.inputs.keys());
  try {
    return yield* buildPatch(session, order, key, record);
  } catch (error) {
    // Errors are left to the whole build. Only it finds them all, and it links no replaced code.
    if (!(error instanceof Unpatchable || error instanceof CompileError)) throw error;
    if (session.args.has('verbose')) {
      const reason = error instanceof Unpatchable ? error.message : 'there is an error';
      printOut(`# building all of the program: ${reason}\n`);
    }
    for (const file of session.inputs.keys()) if (!noted.has(file)) session.inputs.delete(file);
    session.timings.finished('attempt to patch');
    return undefined;
  }
}
