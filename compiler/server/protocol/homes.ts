// Which project a file belongs to.

import path from 'node:path';
import { isNeatManifest, manifestName, parseManifest } from '../../packages/manifest.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { contains, isFile, isFolder, readBytes } from '../../system/files.ts';
import type { Home } from '../messages.ts';
import { declaredPathOf, realPathOf } from '../paths.ts';

/** The folder of the modules, if `folder` is that of a project. */
function sourceFolderOf(folder: string): string | undefined {
  const manifest = path.join(folder, manifestName);
  if (!isFile(manifest)) return undefined;
  let bytes: Buffer = Buffer.alloc(0);
  try {
    bytes = readBytes(manifest);
    if (!isNeatManifest(bytes) && !looksNeat(bytes)) return undefined;
    const source = realPathOf(path.resolve(folder, parseManifest(manifest, bytes).source));
    return isFolder(source) ? source : folder;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    // The analyser reports the fault.
    return bytes.length > 0 ? folder : undefined;
  }
}

/** Even where it is no longer JSON. */
function looksNeat(bytes: Buffer): boolean {
  return (
    /"(binary|library)"|\.nt"/.test(bytes.toString()) &&
    !/"(scripts|devDependencies)"/.test(bytes.toString())
  );
}

export function homeOfFolder(folder: string): Home {
  return { folder, hasManifest: sourceFolderOf(folder) !== undefined, workspace: folder };
}

export function homeOfFile(file: string, text: string, workspace: string | undefined): Home {
  for (let folder = file; folder !== path.dirname(folder); ) {
    folder = path.dirname(folder);
    const source = sourceFolderOf(folder);
    if (source !== undefined && contains(source, file))
      return { folder, hasManifest: true, workspace: folder };
  }
  // `module a.b;` in /x/a/b.nt is built from /x.
  const declared = `/${declaredPathOf(text) ?? '\0'}`;
  let folder = file.endsWith(declared)
    ? file.slice(0, -declared.length) || '/'
    : path.dirname(file);
  while (!isFolder(folder)) folder = path.dirname(folder);
  const isInside = workspace !== undefined && contains(workspace, folder);
  return { folder, hasManifest: false, workspace: isInside ? workspace : undefined };
}
