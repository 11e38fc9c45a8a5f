// Finds what a file imports by looking at the disk alone: nothing is resolved, fetched or written.

import path from 'node:path';
import { decodeSource } from '../source/decode.ts';
import { CompileError } from '../source/diagnostic.ts';
import { isFile, readBytes } from '../system/files.ts';
import { lockName, readLock } from './lock-file.ts';
import { manifestName, parseManifest } from './manifest.ts';
import { cachedRepository } from './repository.ts';
import { memoized } from './resolver.ts';
import { isRemote } from './source-names.ts';

/** A file that is missing or faulty gives nothing. It is for a build to report. */
function ifSound<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

function manifestIn(folder: string) {
  const file = path.join(folder, manifestName);
  return isFile(file) ? ifSound(() => parseManifest(file, readBytes(file))) : undefined;
}

/** The source folders of the project in `folder`, if there is one, and of its dependencies. */
function packageFolders(folder: string): string[] {
  const manifest = manifestIn(folder);
  if (manifest === undefined) return [];
  const pins = ifSound(() => readLock(path.join(folder, lockName)));
  const homes = manifest.dependencies.map(({ source }) => {
    const commit = pins?.get(source)?.commit;
    const location = isRemote(source) ? source : path.resolve(folder, source);
    return commit ? path.join(cachedRepository(location), commit) : location;
  });
  return [folder, ...homes].map((home) => path.resolve(home, manifestIn(home)?.source ?? '.'));
}

function foldersAround(file: string): string[] {
  const folders: string[] = [];
  for (let folder = path.dirname(path.resolve(file)); ; folder = path.dirname(folder)) {
    const packages = packageFolders(folder);
    folders.push(folder, ...packages);
    if (packages.length > 0 || folder === path.dirname(folder)) return folders;
  }
}

/** Gives the text of a module in a folder above `file`, or in a dependency of its project. */
export function modulesNear(file: string): (module: string) => string | undefined {
  let folders: readonly string[] | undefined;
  return memoized((module) => {
    folders ??= foldersAround(file);
    const relative = `${module.replaceAll('.', '/')}.nt`;
    const found = folders.map((folder) => path.join(folder, relative)).find(isFile);
    return found && ifSound(() => decodeSource(0, found, readBytes(found)).text);
  });
}
