// `neat FILE.nt`, `neat build`, `neat run` and `neat check`.

import fs from 'node:fs';
import path from 'node:path';
import type { Program } from '../../check/typed/program.ts';
import { refuse, trying } from '../../system/failure.ts';
import {
  isFolder,
  makeFolder,
  printOut,
  readBytes,
  statOf,
  writeOutput,
} from '../../system/files.ts';
import type { Steps } from '../../system/processes.ts';
import { type Settings, settingsOf } from '../arguments/settings.ts';
import type { BuildJob } from '../back-end.ts';
import { execute } from '../execute.ts';
import { type Checked, checkSubject, type Subject, testedPackages } from '../front-end.ts';
import { patchExecutable } from '../rebuild/patch.ts';
import { type Order, recordKey } from '../rebuild/record.ts';
import { startWholeBuild } from '../rebuild/whole.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import {
  fileInProject,
  fileSubject,
  type ProgramSubject,
  projectProgram,
  refuseOperands,
  wholeProject,
} from './subject.ts';

const renaming = 'choose another name with `-o`, or with `binary` in package.json';

function checkOutput({ inputs }: Session, output: string): void {
  const folder = path.dirname(output);
  if (output === '') refuse('the name of the output is empty');
  if (isFolder(output) || output.endsWith('/')) {
    refuse(`cannot write \`${output}\`: it is a folder`, renaming);
  }
  if (!isFolder(folder))
    refuse(`cannot write \`${output}\`: the folder \`${folder}\` does not exist`);
  const existing = statOf(output);
  if (existing === undefined || existing.isFile()) {
    trying(`write \`${output}\``, () => fs.accessSync(folder, fs.constants.W_OK));
  }
  const isSameFile = (input: string) => {
    const stats = statOf(input);
    return stats?.ino === existing?.ino && stats?.dev === existing?.dev;
  };
  const precious = /\.nt$|(^|\/)package(-lock)?\.json$/.test(output);
  if (existing?.isFile() && (precious || [...inputs.keys()].some(isSameFile))) {
    refuse(`the output \`${output}\` would overwrite a source file`, renaming);
  }
}

function executableName(output: string, { target }: Settings): string {
  const bare = path.extname(output) === '' && !output.startsWith('/dev/');
  return target.system === 'windows' && bare ? `${output}.exe` : output;
}

async function writeDocuments(session: Session, program: Program): Promise<void> {
  const { args } = session;
  const [graph, folder] = [args.last('uml'), args.last('docgen')];
  if (graph !== undefined) {
    const { inheritanceGraph } = await import('../documentation/uml.ts');
    checkOutput(session, graph);
    writeOutput(graph, inheritanceGraph(program));
  }
  if (folder !== undefined) {
    const { outlineOf } = await import('../documentation/outline.ts');
    const { sphinxPage } = await import('../documentation/sphinx.ts');
    const outline = outlineOf(program.mainModule.tree);
    const file = `${path.join(folder, ...outline.name.split('.'))}.rst`;
    makeFolder(path.dirname(file));
    writeOutput(file, sphinxPage(outline));
  }
}

async function prepare(
  session: Session,
  subject: Subject,
  needsMain: boolean,
  diagnosticsOnly = false,
): Promise<BuildJob & Checked> {
  const { args } = session;
  const settings = settingsOf(args);
  const unittestPackages = testedPackages(subject, args.all('unittest'));
  const checked = checkSubject(session, subject, settings, {
    needsMain,
    unittestPackages,
    diagnosticsOnly,
  });
  await writeDocuments(session, checked.program);
  return { ...checked, entry: needsMain ? 'main' : 'no-main' };
}

async function emit(session: Session, subject: ProgramSubject, stage: string): Promise<number> {
  const { args } = session;
  const { emitStage } = await import('../emit.ts');
  const needsMain = !args.has('no-main') && !args.has('no-link') && !/^(ast|expanded)$/.test(stage);
  const content = await emitStage(session, await prepare(session, subject, needsMain), stage);
  const output = args.last('output') ?? (stage === 'obj' ? `${subject.output}.o` : '-');
  if (output === '-') printOut(content);
  else {
    checkOutput(session, output);
    writeOutput(output, content);
  }
  return exitStatus.success;
}

/** As a part of the steps, the copy is finished before a signal is acted on. */
function* deliver<Built extends string | undefined>(
  session: Session,
  steps: Steps<Built>,
  file: string | undefined,
): Steps<Built | string> {
  const built = yield* steps;
  if (built === undefined || file === undefined) return built;
  checkOutput(session, file);
  writeOutput(file, readBytes(built), 0o777);
  return file;
}

function* patch(session: Session, order: Order, key: string): Steps<string | undefined> {
  return (yield* patchExecutable(session, order, key))?.executable;
}

/** Gives the path of the executable, which is `file` if there is one. */
export async function produce(session: Session, subject: Subject, file: string | undefined) {
  const { args, runner } = session;
  const order: Order = {
    subject,
    settings: settingsOf(args),
    entry: args.has('no-main') ? 'no-main' : 'main',
    unittestPackages: testedPackages(subject, args.all('unittest')),
  };
  const key = recordKey(session, order);
  const patched = key && (await runner.perform(deliver(session, patch(session, order, key), file)));
  if (patched) return patched;
  const { checked, steps } = startWholeBuild(session, order, key);
  await writeDocuments(session, checked.program);
  // A bad name should not cost a whole build.
  if (file !== undefined) checkOutput(session, file);
  return runner.perform(deliver(session, steps(), file));
}

/** With no `output`, the executable is only run. */
async function make(session: Session, subject: ProgramSubject, output: string | undefined) {
  const { args } = session;
  const stage = args.last('emit');
  if (stage !== undefined) return emit(session, subject, stage);
  if (args.has('no-link')) {
    await prepare(session, subject, false, true);
    return exitStatus.success;
  }
  const settings = settingsOf(args);
  const file = output === undefined ? undefined : executableName(output, settings);
  const executable = await produce(session, subject, file);
  const runs = file === undefined || args.has('run');
  return runs ? execute(session, executable, settings.target) : exitStatus.success;
}

export function compileFile(session: Session, operands: readonly string[]): Promise<number> {
  const subject = fileSubject(session, operands);
  return make(session, subject, session.args.last('output') ?? subject.output);
}

export function build(session: Session, operands: readonly string[]): Promise<number> {
  refuseOperands('build', operands);
  const subject = projectProgram(session);
  // git keeps no empty folder, so a fresh clone lacks that of `"binary": "build/app"`.
  makeFolder(path.dirname(subject.output));
  return make(session, subject, subject.output);
}

export function run(session: Session, operands: readonly string[]): Promise<number> {
  const subject = operands.length > 0 ? fileInProject(session, operands) : projectProgram(session);
  return make(session, subject, undefined);
}

export async function check(session: Session, operands: readonly string[]): Promise<number> {
  const subject = operands.length > 0 ? fileInProject(session, operands) : wholeProject(session);
  await prepare(session, subject, false, true);
  return exitStatus.success;
}
