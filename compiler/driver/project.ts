// The project in the current folder, with its dependencies fetched.

import {
  type Dependency,
  type Manifest,
  manifestName,
  parseManifest,
} from '../packages/manifest.ts';
import { type Resolution, type ResolveOptions, resolveProject } from '../packages/resolve.ts';
import { refuse } from '../system/failure.ts';
import { isFile, readBytes } from '../system/files.ts';
import {
  definedPackages,
  type PackageFolder,
  PackageSet,
  realFolder,
  rootPackage,
} from './package-set.ts';
import type { Session } from './session.ts';

export interface Project {
  readonly manifest: Manifest;
  readonly packages: PackageSet;
}

export function requireProject(session: Session): void {
  session.noteInput(manifestName);
  if (!isFile(manifestName)) {
    refuse(
      `${manifestName} not found in the current folder`,
      'start a project with `neat init`, or name a file: `neat hello.nt`',
    );
  }
}

export function readProjectManifest(session: Session): Manifest {
  requireProject(session);
  return parseManifest(manifestName, readBytes(manifestName));
}

export function resolveOptions(session: Session): ResolveOptions {
  const { args, runner, reporter } = session;
  return {
    runner,
    offline: args.has('offline'),
    locked: args.has('locked'),
    warn: (message, ...help) => reporter.warn('packages', message, ...help),
    noteInput: (file) => session.noteInput(file),
  };
}

/** By source. A package is called what its first importer calls it, numbered if that is taken. */
function uniqueNames(dependencies: readonly Dependency[], reserved: readonly string[]) {
  const names = new Map<string, string>();
  const taken = new Set(reserved);
  for (const { name, source } of dependencies) {
    if (names.has(source)) continue;
    let unique = name;
    for (let number = 2; taken.has(unique); number++) unique = `${name}#${number}`;
    taken.add(unique);
    names.set(source, unique);
  }
  return names;
}

export function packagesOf(session: Session, manifest: Manifest, resolution: Resolution) {
  const resolved = resolution.packages;
  const defined = definedPackages(session);
  if (defined.some(({ name }) => name === rootPackage)) {
    refuse(`the project's own package is called \`${rootPackage}\``, 'give `-P` another name');
  }
  const common = defined.map(({ name }) => name);
  const needs = [resolution, ...resolved].flatMap(({ dependencies }) => dependencies);
  const names = uniqueNames(needs, [rootPackage, ...common]);
  const nameOf = (source: string) => names.get(source) ?? source;
  const member = (name: string, folder: string, own: readonly Dependency[]): PackageFolder => ({
    name,
    folder: realFolder(folder, name),
    dependencies: [...common, ...own.map(({ source }) => nameOf(source))],
    aliases: new Map(
      own
        .filter((need) => !common.includes(need.name))
        .map((need) => [need.name, nameOf(need.source)]),
    ),
  });
  return new PackageSet([
    member(rootPackage, manifest.source, resolution.dependencies),
    ...defined,
    ...resolved.map((found) => member(nameOf(found.source), found.folder, found.dependencies)),
  ]);
}

export function loadProject(session: Session, manifest = readProjectManifest(session)): Project {
  const resolution = resolveProject(manifest, resolveOptions(session));
  session.timings.finished('packages');
  return { manifest, packages: packagesOf(session, manifest, resolution) };
}
