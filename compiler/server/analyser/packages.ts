// The packages of a project, found as a build finds them, but without fetching or writing anything.

import path from 'node:path';
import { PackageSet, packagesForFile, rootPackage } from '../../driver/package-set.ts';
import { packagesOf, readProjectManifest, resolveOptions } from '../../driver/project.ts';
import type { Session } from '../../driver/session.ts';
import { lockName } from '../../packages/lock-file.ts';
import type { Dependency, Manifest } from '../../packages/manifest.ts';
import { planProject } from '../../packages/resolve.ts';
import { CompileError, type Diagnostic } from '../../source/diagnostic.ts';
import { noSpan } from '../../source/file.ts';
import { type Command, type Outcome, Runner } from '../../system/processes.ts';
import type { Home } from '../messages.ts';

export interface Packages {
  /** The project's own comes first. */
  readonly set: PackageSet;
  readonly problems: readonly Diagnostic[];
}

/** Keeps git from the network, and from the settings of a repository that nobody has vouched for. */
class LocalRunner extends Runner {
  override runBlocking(command: Command): Outcome {
    const env = { ...command.env, GIT_ALLOW_PROTOCOL: 'file' };
    return super.runBlocking({ cwd: '/', ...command, env });
  }
}

export function findPackages(session: Session, home: Home): Packages {
  if (!home.hasManifest) return { set: loosePackages(session, home), problems: [] };
  session.noteInput(lockName);
  const manifest = outcomeOf(() => readProjectManifest(session));
  if (manifest instanceof CompileError) {
    return { set: packagesForFile(session), problems: manifest.diagnostics };
  }
  const resolveWith = (dependencies: readonly Dependency[]) =>
    outcomeOf(() => resolve(session, { ...manifest, dependencies }));
  const whole = resolveWith(manifest.dependencies);
  if (!(whole instanceof CompileError)) return { set: whole, problems: [] };

  // The dependencies that are at hand still serve.
  const problems: Diagnostic[] = [];
  const available = manifest.dependencies.filter((dependency) => {
    const alone = resolveWith([dependency]);
    if (!(alone instanceof CompileError)) return true;
    problems.push(...alone.diagnostics.map((problem) => blame(dependency, problem)));
    return false;
  });
  const rest = [resolveWith(available), resolveWith([])].find((it) => it instanceof PackageSet);
  if (!rest) return { set: packagesForFile(session), problems: whole.diagnostics };
  return { set: rest, problems: problems.length > 0 ? problems : whole.diagnostics };
}

function resolve(session: Session, manifest: Manifest): PackageSet {
  const runner = new LocalRunner({ verbose: false, jobs: 1 });
  const options = { ...resolveOptions(session), runner, offline: true, locked: false };
  return packagesOf(session, manifest, planProject(manifest, options));
}

function blame({ name, span }: Dependency, problem: Diagnostic): Diagnostic {
  if (problem.span !== noSpan) return problem;
  if (!problem.message.includes('`--offline`')) return { ...problem, span };
  const message = `the dependency \`${name}\` has not been fetched`;
  return { ...problem, span, message, help: ['run `neat check` once: the editor fetches nothing'] };
}

/** A loose file may be built from its own folder or from that of the workspace. */
function loosePackages(session: Session, { folder, workspace }: Home): PackageSet {
  const packages = packagesForFile(session);
  if (workspace === undefined || workspace === folder) return packages;
  const [own, ...defined] = packages.all;
  const name = path.relative(folder, workspace);
  const outer = { ...own, name, folder: workspace };
  const inner = { ...own, dependencies: [...own.dependencies, name] };
  return own.name === rootPackage ? new PackageSet([inner, outer, ...defined]) : packages;
}

function outcomeOf<Result>(work: () => Result): Result | CompileError {
  try {
    return work();
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}
