// Source files on disk, as the checker sees them.

import fs from 'node:fs';
import path from 'node:path';
import { type CheckHost, libraryPackage, type SourceLocation } from '../check/core/host.ts';
import { decodeSource } from '../source/decode.ts';
import type { SourceFile } from '../source/file.ts';
import { refuse } from '../system/failure.ts';
import { contains, filesUnder, isFile, isFolder, readBytes } from '../system/files.ts';
import type { PackageFolder, PackageSet } from './package-set.ts';
import type { Session } from './session.ts';

/** Relative if the file is under the current folder. */
export function displayPath(file: string): string {
  return contains(process.cwd(), file) ? path.relative('.', file) || '.' : file;
}

/** The paths of the package's modules, without those of other projects inside its folder. */
export function modulePathsOf(
  { folder }: PackageFolder,
  enters = (_subfolder: string) => true,
): string[] {
  const belongs = (subfolder: string) =>
    path.basename(subfolder) !== 'node_modules' &&
    enters(subfolder) &&
    !isFile(path.join(subfolder, 'package.json'));
  return filesUnder(folder, belongs).filter((file) => /^([a-z_]\w*\/)*[a-z_]\w*\.nt$/i.test(file));
}

export function moduleNameOf(modulePath: string): string {
  return modulePath.replace(/\.nt$/, '').replaceAll('/', '.');
}

export class Sources implements CheckHost {
  readonly packages: PackageSet;
  /** Those whose modules a root from `importingAll` lists. */
  readonly listedFolders = new Set<string>();
  private readonly session: Session;
  /** By real path. */
  private readonly filesByPath = new Map<string, SourceFile>();

  constructor(session: Session, packages: PackageSet) {
    this.session = session;
    this.packages = packages;
  }

  get files(): SourceFile[] {
    return [...this.filesByPath.values()];
  }

  /** A fresh start that has only the root, which was read first. */
  withRootAlone(): Sources {
    const sources = new Sources(this.session, this.packages);
    for (const [key, root] of [...this.filesByPath].slice(0, 1)) sources.filesByPath.set(key, root);
    for (const folder of this.listedFolders) sources.listedFolders.add(folder);
    return sources;
  }

  isLibrary(file: SourceFile): boolean {
    return this.packages.holding(path.resolve(file.path))?.name === libraryPackage;
  }

  packageNamed(name: string, importer?: string): PackageFolder | undefined {
    return this.packages.named(name, importer);
  }

  readSource(packageName: string, relative: string): SourceFile | undefined {
    const home = this.packages.all.find(({ name }) => name === packageName);
    if (home === undefined) return undefined;
    const file = path.join(home.folder, relative);
    this.session.noteInput(file);
    return isFile(file) ? this.read(file, displayPath(file)) : undefined;
  }

  /** Reads a file by the path that an earlier build showed for it. */
  readShown(file: string): SourceFile {
    this.session.noteInput(file);
    return this.read(file, file);
  }

  /** The file that the user names. It belongs to `home` if that holds it. */
  locate(file: string, home?: PackageFolder): SourceLocation {
    this.session.noteInput(file);
    if (isFolder(file)) refuse(`\`${file}\` is a folder`, 'name a `.nt` file');
    if (!isFile(file)) {
      const help = isFile(`${file}.nt`) ? [`did you mean \`${file}.nt\`?`] : [];
      refuse(`file \`${file}\` could not be found`, ...help);
    }
    // A link in a package's folder can lead out of it.
    const linkItself = path.join(fs.realpathSync.native(path.dirname(file)), path.basename(file));
    for (const real of [fs.realpathSync.native(file), linkItself]) {
      const owner = home && contains(home.folder, real) ? home : this.packages.holding(real);
      if (owner === undefined) continue;
      const within = path.relative(owner.folder, real);
      return { file: this.read(file, file), packageName: owner.name, path: within };
    }
    const folders = this.packages.all.map(({ name, folder }) => `\n  ${name}: ${folder}`);
    return refuse(
      `file \`${file}\` is not in the folder of any package${folders.join('')}`,
      home
        ? '`main` in package.json must lie inside its `source` folder'
        : `run neat in its folder, or add \`-Papp:${path.dirname(file)}:compiler\``,
    );
  }

  /** A module that imports all those of a package, since a program has one root. */
  importingAll(home: PackageFolder, modulePaths = modulePathsOf(home)): SourceLocation {
    this.session.noteInput(home.folder);
    this.listedFolders.add(path.resolve(home.folder));
    const imports = modulePaths.map((file) => `import ${moduleNameOf(file)};\n`).join('');
    return this.synthesize(home.name, imports);
  }

  /** A root module that exists only in memory. */
  synthesize(packageName: string, entries: string): SourceLocation {
    const text = `module __root;\n${entries}`;
    const file = { id: this.filesByPath.size, path: `<${packageName}>`, text };
    this.filesByPath.set(file.path, file);
    return { file, packageName, path: '__root.nt' };
  }

  private read(file: string, shownAs: string): SourceFile {
    const real = fs.realpathSync.native(file);
    const source =
      this.filesByPath.get(real) ?? decodeSource(this.filesByPath.size, shownAs, readBytes(file));
    this.filesByPath.set(real, source);
    return source;
  }
}
