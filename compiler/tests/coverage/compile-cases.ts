// Takes cases as far as LLVM text or C, all in one process. `main.ts` bundles it with the compiler
// and runs it under V8's coverage, as `node BUNDLE PART PARTS [PATTERN...]`.

import { join } from 'node:path';
import { type Case, checksCode, mustBeRefused } from '../../../harness/corpus/case.ts';
import {
  appliesTo,
  compilerFlags,
  excuse,
  pickConfigurations,
} from '../../../harness/corpus/configurations.ts';
import { findCases } from '../../../harness/corpus/find.ts';
import { systems } from '../../../harness/corpus/header.ts';
import { ownCorpus, projectRoot } from '../../../harness/project.ts';
import { type Arguments, parseArguments } from '../../driver/arguments/parse.ts';
import { settingsOf } from '../../driver/arguments/settings.ts';
import { type BuildJob, codegenOptions, generateJob } from '../../driver/back-end.ts';
import { fileSubject } from '../../driver/commands/subject.ts';
import { emitStage } from '../../driver/emit.ts';
import { checkQuietly, testedPackages } from '../../driver/front-end.ts';
import { installationOf } from '../../driver/installation.ts';
import { Reporter } from '../../driver/reporter.ts';
import { Session } from '../../driver/session.ts';
import { Timings } from '../../driver/timings.ts';
import { CompileError } from '../../source/diagnostic.ts';

const installation = installationOf(join(projectRoot, 'dist', 'neat.cjs'));

/** Each pair of backend, system and level is among them, and each backend with and without `-g`. */
const variants = [
  { name: 'llvm-linux', flags: [] },
  { name: 'c-linux-O', flags: [], verifies: true },
  { name: 'llvm-linux-O-asan', flags: ['-g'] },
  { name: 'llvm-linux-tsan', flags: [] },
  { name: 'llvm-windows-O', flags: [] },
  { name: 'c-windows', flags: ['-g'] },
].map((variant) => ({ ...variant, configuration: pickConfigurations([variant.name])[0] }));

type Variant = (typeof variants)[number];

/** What `neat` does with a command line, up to the checked program. */
function check(session: Session) {
  const { args } = session;
  const subject = fileSubject(session, args.positional);
  const needsMain = !args.has('no-main');
  const unittestPackages = testedPackages(subject, args.all('unittest'));
  const checked = checkQuietly(session, subject, settingsOf(args), { needsMain, unittestPackages });
  const entry: BuildJob['entry'] = needsMain ? 'main' : 'no-main';
  return { ...checked, entry };
}

function argumentsFor(testCase: Case, flags: readonly string[]): Arguments {
  return parseArguments([
    `-Pcase:${testCase.folder}:compiler`,
    ...flags,
    ...(testCase.header.flags ?? []),
    `${testCase.name}.nt`,
  ]);
}

function flagsOf({ configuration, flags }: Variant): string[] {
  return [...compilerFlags(configuration), ...flags];
}

async function inSession(args: Arguments, work: (session: Session) => unknown): Promise<void> {
  const session = new Session(args, installation, new Reporter(false), new Timings('now'));
  try {
    await work(session);
  } finally {
    session.dispose();
    await Promise.all(session.endings);
  }
}

/** Builds up to where the C compiler would start. The variants share one check, so one system. */
function generate(testCase: Case, chosen: readonly Variant[]): Promise<void> {
  return inSession(argumentsFor(testCase, flagsOf(chosen[0])), (session) => {
    const checked = check(session);
    for (const variant of chosen) {
      const job = { ...checked, settings: settingsOf(argumentsFor(testCase, flagsOf(variant))) };
      const options = codegenOptions(job.settings, variant.configuration);
      process.env.NEAT_VERIFY = variant.verifies ? '1' : '';
      generateJob(session, job, options, { split: !options.optimize });
    }
  });
}

async function expectRefusal(testCase: Case, variant: Variant): Promise<void> {
  try {
    await generate(testCase, [variant]);
  } catch (error) {
    if (error instanceof CompileError) return;
    throw error;
  }
  throw new Error('it is accepted');
}

function printCheckedCode(testCase: Case): Promise<void> {
  const { emit = 'ir', 'print-after': pass } = testCase.header;
  const args = argumentsFor(testCase, [pass ? `--print-after=${pass}` : `--emit=${emit}`]);
  return inSession(args, (session) => emitStage(session, check(session), emit));
}

async function compileCase(testCase: Case): Promise<void> {
  process.chdir(testCase.folder);
  const fitting = variants.filter(
    ({ configuration }) =>
      appliesTo(configuration, testCase) &&
      !excuse('skip', testCase, configuration) &&
      !excuse('known-failure', testCase, configuration),
  );
  if (fitting.length === 0) return;
  if (mustBeRefused(testCase)) return expectRefusal(testCase, fitting[0]);
  for (const system of systems) {
    const chosen = fitting.filter(({ configuration }) => configuration.system === system);
    if (chosen.length > 0) await generate(testCase, chosen);
  }
  if (checksCode(testCase)) await printCheckedCode(testCase);
}

function describe(error: unknown): string {
  return error instanceof CompileError ? error.diagnostics[0].message : String(error);
}

async function main([part, parts, ...patterns]: readonly string[]): Promise<void> {
  const cases = findCases(ownCorpus, patterns);
  for (const testCase of cases.filter((_, index) => index % Number(parts) === Number(part))) {
    await compileCase(testCase).catch((error) => {
      console.error(`${testCase.id}: ${describe(error)}`);
      process.exitCode = 1;
    });
  }
}

main(process.argv.slice(2));
