// `neat add` and `neat remove`.

import { ManifestFile } from '../../packages/manifest-file.ts';
import { planProject, resolveProject, saveLock } from '../../packages/resolve.ts';
import { refuseUnknownName } from '../../packages/resolver.ts';
import { sourceProblem } from '../../packages/source-names.ts';
import { anyVersion, folderRequirement, parseSpecification } from '../../packages/versions.ts';
import { refuse } from '../../system/failure.ts';
import { printOut } from '../../system/files.ts';
import { requireProject, resolveOptions } from '../project.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import { refuseOperands } from './subject.ts';

/** `https://example.org/neat-shapes.git` gives `neat_shapes`, which an import can name. */
function nameFor(source: string): string {
  const parts = source.replace(/\/?\.git\/*$/, '').split(/[/:]/);
  const last = parts.findLast((part) => /\w/.test(part)) ?? 'library';
  return last.replace(/\W+/g, '_').replace(/^(?=\d)/, '_');
}

/** Nothing is written unless the project resolves with the new dependency. */
export function add(session: Session, operands: readonly string[]): number {
  const [typed = refuse('`neat add` needs a git URL or a path', 'see `neat add --help`')] =
    operands;
  refuseOperands('add', operands.slice(1));
  requireProject(session);
  // The shell completes a folder with a slash, and sources are compared as text.
  const source = typed.replace(/(?<=[^/:])\/+$/, '');
  const problem = sourceProblem(source);
  if (problem !== undefined) refuse(`the source ${problem}`);
  const wanted = session.args.last('require');
  if (wanted !== undefined && parseSpecification(wanted) === undefined) {
    refuse(
      `cannot parse the requirement \`${wanted}\``,
      'write it like `^1.2`, `=1.2.3` or `folder`',
    );
  }

  const file = new ManifestFile();
  const present = file.parse().dependencies;
  const name =
    session.args.last('as') ??
    present.find((need) => need.source === source)?.name ??
    nameFor(source);
  const rival = present.find((need) => need.name === name && need.source !== source);
  if (rival !== undefined) {
    refuse(
      `the dependency \`${name}\` exists already, with the source \`${rival.source}\``,
      `choose another name with \`--as NAME\`, or run \`neat remove ${name}\` first`,
    );
  }
  file.setDependency(name, wanted ?? anyVersion.text, source);
  const resolution = planProject(file.parse(), { ...resolveOptions(session), update: [name] });
  const version = resolution.packages.find((found) => found.source === source)?.pin?.version;
  const requirement = wanted ?? (version === undefined ? folderRequirement : `^${version}`);
  file.setDependency(name, requirement, source);
  file.save();
  saveLock(resolution);
  printOut(`Added ${name} ${version ?? 'as a folder'}\n`);
  return exitStatus.success;
}

export function remove(session: Session, names: readonly string[]): number {
  if (names.length === 0) refuse('`neat remove` needs the name of a dependency');
  requireProject(session);
  const file = new ManifestFile();
  const known = [...file.entries('dependencies').keys()];
  for (const name of names) {
    if (!known.includes(name)) refuseUnknownName(name, known);
    file.removeDependency(name);
  }
  // First, so that broken dependencies can be removed one by one.
  file.save();
  printOut(names.map((name) => `Removed ${name}\n`).join(''));
  resolveProject(file.parse(), { ...resolveOptions(session), prune: true });
  return exitStatus.success;
}
