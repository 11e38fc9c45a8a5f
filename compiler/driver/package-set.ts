// The packages of a build: their folders, and which can import from which.

import fs from 'node:fs';
import path from 'node:path';
import { libraryPackage, type Package } from '../check/core/host.ts';
import { refuse } from '../system/failure.ts';
import { contains, isFolder } from '../system/files.ts';
import type { Session } from './session.ts';

export const rootPackage = 'src';

/** The name of the current folder's package when `-Psrc:...` takes its usual one. */
const currentFolderPackage = '.';

export interface PackageFolder extends Package {
  /** Absolute, with links resolved. */
  readonly folder: string;
  /** What its package.json calls its dependencies, to their names in the build. */
  readonly aliases?: ReadonlyMap<string, string>;
}

export function realFolder(folder: string, packageName: string): string {
  if (isFolder(folder)) return fs.realpathSync.native(folder);
  return refuse(`the folder \`${folder}\` of package \`${packageName}\` does not exist`);
}

function parseDefinition(text: string, base: string): PackageFolder {
  const [name = '', ...rest] = text.split(':');
  const resolve = (parts: string[]) => path.resolve(base, parts.join(':'));
  // A folder can have a colon in its name, so the last part is only tried as the dependencies.
  const listed =
    rest.length > 1 && (isFolder(resolve(rest.slice(0, -1))) || !isFolder(resolve(rest)));
  const dependencies = listed ? (rest.pop()?.split(',').filter(Boolean) ?? []) : [];
  if (name === '' || rest.join(':') === '') {
    refuse(`cannot read the package \`${text}\``, 'write `-Pname:folder` or `-Pname:folder:a,b`');
  }
  return { name, folder: realFolder(resolve(rest), name), dependencies };
}

/** The library, then those of `-P` and `-S`. */
export function definedPackages({ args, installation, reporter }: Session): PackageFolder[] {
  const folder = realFolder(installation.library, libraryPackage);
  const defined = new Map<string, PackageFolder>();
  for (const definition of [
    { name: libraryPackage, folder, dependencies: [] },
    ...args.all('package').map((text) => parseDefinition(text, '.')),
    ...args.all('syspackage').map((text) => parseDefinition(text, installation.folder)),
  ]) {
    if (defined.delete(definition.name)) {
      reporter.warn(
        'packages',
        `package \`${definition.name}\` is defined twice; the newer definition counts`,
      );
    }
    defined.set(definition.name, definition);
  }
  return [...defined.values()];
}

export class PackageSet {
  /** A file belongs to the last one whose folder holds it. */
  readonly all: readonly PackageFolder[];
  private readonly byName: ReadonlyMap<string, PackageFolder>;

  constructor(all: readonly PackageFolder[]) {
    this.all = all;
    this.byName = new Map(all.map((member) => [member.name, member]));
    for (const { name, dependencies } of all) {
      const missing = dependencies.find((dependency) => !this.byName.has(dependency));
      if (missing === undefined) continue;
      refuse(
        `missing package dependency: \`${name}\` depends on \`${missing}\`, which is not defined`,
        `define it: \`-P${missing}:FOLDER\``,
      );
    }
  }

  named(name: string, importer?: string): PackageFolder | undefined {
    const aliasIn = (member?: PackageFolder) => member?.aliases?.get(name);
    const own = aliasIn(this.byName.get(importer ?? rootPackage));
    return this.byName.get(own ?? name) ?? this.byName.get(aliasIn(this.all.find(aliasIn)) ?? '');
  }

  holding(file: string): PackageFolder | undefined {
    return this.all.findLast(({ folder }) => contains(folder, file));
  }

  /** Differs if any import could lead elsewhere. */
  describe(): string {
    return JSON.stringify(this.all.map((it) => ({ ...it, aliases: [...(it.aliases ?? [])] })));
  }

  /** The names of the packages that a plain `-unittest` covers in any case. */
  roots(): string[] {
    return [rootPackage, currentFolderPackage].filter((name) => this.byName.has(name));
  }
}

/** For compiling a file: the current folder is a package that depends on all the others. */
export function packagesForFile(session: Session): PackageSet {
  const defined = definedPackages(session);
  const names = defined.map(({ name }) => name);
  const name = names.includes(rootPackage) ? currentFolderPackage : rootPackage;
  const others = names.filter((other) => other !== rootPackage);
  return new PackageSet([
    { name, folder: realFolder('.', name), dependencies: names },
    ...defined.map((member) =>
      member.name === rootPackage ? { ...member, dependencies: [name, ...others] } : member,
    ),
  ]);
}
