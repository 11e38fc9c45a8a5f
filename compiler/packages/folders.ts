// Dependencies that are built from a folder as it is, with no version and no pin.

import fs from 'node:fs';
import path from 'node:path';
import { fail } from '../source/diagnostic.ts';
import { isFile, readBytes, statOf } from '../system/files.ts';
import type { Runner } from '../system/processes.ts';
import { runGit } from './git.ts';
import type { Pins } from './lock-file.ts';
import { type Dependency, type Manifest, manifestName, parseManifest } from './manifest.ts';
import { isRemote } from './source-names.ts';
import { anyVersion, folderRequirement } from './versions.ts';

export interface FolderOptions {
  readonly runner: Runner;
  /** Hears of each file before it is read. */
  noteInput(file: string): void;
}

function holdsPackage(source: string): boolean {
  return !isRemote(source) && isFile(path.join(source, manifestName));
}

function isRepository(folder: string): boolean {
  // Git takes `shapes` for `shapes.git` too.
  return [path.join(folder, '.git'), `${folder}.git`].some((it) => statOf(it) !== undefined);
}

function hasVersionTags(folder: string, runner: Runner): boolean {
  const { status, stdout } = runGit(runner, ['ls-remote', '--tags', '--', path.resolve(folder)]);
  return status !== 0 || /\trefs\/tags\/v\d+\.\d+\.\d+$/m.test(stdout.toString());
}

/** A path in the manifest in `folder` becomes one that starts from the project. */
function seenFromProject(need: Dependency, folder: string): Dependency {
  if (isRemote(need.source) || path.isAbsolute(need.source)) return need;
  const inFolder = path.resolve(fs.realpathSync.native(folder), need.source);
  return { ...need, source: path.relative('.', inFolder) || '.' };
}

/** Only the project and other folders can name a folder: a fetched package cannot reach the disk. */
export class Folders {
  /** By source. */
  readonly manifests = new Map<string, Manifest>();
  /** From a real path to the first source that named it. */
  private readonly sources = new Map<string, string>();
  private readonly pins: Pins;
  private readonly options: FolderOptions;

  constructor(project: Manifest, pins: Pins, options: FolderOptions) {
    this.pins = pins;
    this.options = options;
    this.collect(project);
  }

  /** The source under which the folder `source` takes part in the build, if it does. */
  find(source: string): string | undefined {
    return holdsPackage(source) ? this.sources.get(fs.realpathSync.native(source)) : undefined;
  }

  /** A folder meets every requirement, whoever makes it and however its path is spelled. */
  applyTo(needs: readonly Dependency[]): Dependency[] {
    return needs.map((need) => {
      const source = this.find(need.source);
      return source === undefined ? need : { ...need, source, specification: anyVersion };
    });
  }

  private collect({ dependencies }: Manifest): void {
    for (const need of dependencies) {
      const { name, source, span } = need;
      if (this.find(source) !== undefined || !this.meansFolder(need)) continue;
      if (!holdsPackage(source)) {
        fail(span, `the source of \`${name}\` is not a folder with a ${manifestName}`);
      }
      const real = fs.realpathSync.native(source);
      if (real === fs.realpathSync.native('.')) {
        fail(span, `the source of \`${name}\` is the project that is being built`);
      }
      const file = path.join(source, manifestName);
      this.options.noteInput(file);
      const own = parseManifest(file, readBytes(file));
      const needs = own.dependencies.map((inner) => seenFromProject(inner, source));
      const manifest = { ...own, dependencies: needs };
      this.sources.set(real, source);
      this.manifests.set(source, manifest);
      this.collect(manifest);
    }
  }

  private meansFolder({ source, specification }: Dependency): boolean {
    if (specification.text === folderRequirement) return true;
    if (this.pins.has(source) || !holdsPackage(source)) return false;
    if (!isRepository(source)) return true;
    return specification.text === anyVersion.text && !hasVersionTags(source, this.options.runner);
  }
}
