// Finds out what works by trying it.

import { libraryPackage } from '../../check/core/host.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { cacheFolder } from '../../system/cache.ts';
import { refuse } from '../../system/failure.ts';
import { printOut } from '../../system/files.ts';
import { findProgram, step } from '../../system/processes.ts';
import { type Settings, settingsOf } from '../arguments/settings.ts';
import { buildExecutable } from '../back-end.ts';
import { commandFor, describeExit } from '../execute.ts';
import { checkSubject } from '../front-end.ts';
import { compilerVersion } from '../installation.ts';
import { findToolchain } from '../native/toolchain.ts';
import { packagesForFile } from '../package-set.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import { Sources } from '../sources.ts';
import { refuseOperands } from './subject.ts';

const probe = 'import std.stdio; void main() { print("$(6 * 7)"); }';

const windows = { system: 'windows' } as const;
const configurations: readonly (readonly [string, Partial<Settings>])[] = [
  ['Linux, -backend llvm', { backend: 'llvm' }],
  ['Linux, -backend c', { backend: 'c' }],
  ['Windows, -backend llvm', { backend: 'llvm', target: windows }],
  ['Windows, -backend c', { backend: 'c', target: windows }],
  ['--sanitize=address', { sanitize: 'address' }],
];

/** Gives the compiler that it used. */
async function tryConfiguration(session: Session, settings: Settings): Promise<string> {
  const { compiler } = findToolchain(session, settings);
  const sources = new Sources(session, packagesForFile(session));
  const subject = { sources, root: sources.synthesize(libraryPackage, probe) };
  const checked = checkSubject(session, subject, settings, { needsMain: true });
  const steps = buildExecutable(session, { ...checked, entry: 'main' });
  const executable = await session.runner.perform(steps);
  const outcome = await session.runner.perform(step(commandFor(executable, [], settings.target)));
  if (outcome.stdout.toString() !== '42\n' || outcome.status !== 0) {
    refuse(`a test program builds, but does not run: ${describeExit(outcome)}\n${outcome.stderr}`);
  }
  return compiler.program;
}

async function report(title: string, attempt: () => Promise<string> | string): Promise<boolean> {
  const row = (mark: string, [first, ...rest]: readonly string[]) =>
    printOut(
      `${[`${mark.padEnd(5)}${title.padEnd(24)}${first}`, ...rest].join(`\n${' '.repeat(29)}`)}\n`,
    );
  try {
    row('ok', [await attempt()]);
    return true;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    row(
      'no',
      error.diagnostics.flatMap(({ message, help }) => [...message.trim().split('\n'), ...help]),
    );
    return false;
  }
}

/** Fails only if nothing at all can be built. */
export async function doctor(session: Session, operands: readonly string[]): Promise<number> {
  refuseOperands('doctor', operands);
  printOut(`Neat ${compilerVersion} on Node ${process.versions.node}; cache: ${cacheFolder()}\n`);
  const works: boolean[] = [];
  for (const [title, changes] of configurations) {
    const settings = { ...settingsOf(session.args), ...changes };
    works.push(await report(title, () => tryConfiguration(session, settings)));
  }
  for (const [tool, purpose] of [
    ['git', 'packages'],
    ['gdb', 'debugging'],
  ]) {
    const missing = () =>
      refuse(`${tool} was not found`, `install it: \`sudo apt install ${tool}\``);
    await report(`${tool}, for ${purpose}`, () => findProgram(tool) ?? missing());
  }
  return works.includes(true) ? exitStatus.success : exitStatus.failure;
}
