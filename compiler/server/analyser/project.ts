// What there is to check: the packages, their modules, and the roots among those.

import fs from 'node:fs';
import path from 'node:path';
import { libraryPackage, type SourceLocation } from '../../check/core/host.ts';
import { parseArguments } from '../../driver/arguments/parse.ts';
import { installationOf } from '../../driver/installation.ts';
import type { PackageFolder, PackageSet } from '../../driver/package-set.ts';
import { Reporter } from '../../driver/reporter.ts';
import { Session } from '../../driver/session.ts';
import { modulePathsOf } from '../../driver/sources.ts';
import { Timings } from '../../driver/timings.ts';
import { CompileError, type Diagnostic } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import { contains, stampOf } from '../../system/files.ts';
import type { Setup, Update } from '../messages.ts';
import { declaredPathOf } from '../paths.ts';
import { Files } from './files.ts';
import { connectedTo } from './neighbours.ts';
import { findPackages, type Packages } from './packages.ts';

/** A folder without a package.json may be anything, such as a home folder. */
const looseLimits = { folders: 300, modules: 2000 };

/** In milliseconds: how often a missing dependency is looked for. */
const retryInterval = 5000;

type Stamps = ReadonlyMap<string, string>;

interface Listing {
  readonly paths: readonly string[];
  readonly folders: Stamps;
}

export interface Roots {
  readonly locations: readonly SourceLocation[];
  /** Of the files that are no text. */
  readonly problems: readonly Diagnostic[];
}

export function isOutdated(stamps: Stamps): boolean {
  for (const [file, stamp] of stamps) if (stampOf(file) !== stamp) return true;
  return false;
}

export class Project {
  readonly setup: Setup;
  readonly files = new Files();
  private found: Packages & { readonly inputs: Stamps; readonly time: number };
  /** By the folder of the package. */
  private readonly listings = new Map<string, Listing>();
  private knownRoots: Roots | undefined;

  constructor(setup: Setup) {
    this.setup = setup;
    this.found = this.findPackages();
  }

  get packages(): PackageSet {
    return this.found.set;
  }

  get problems(): readonly Diagnostic[] {
    return this.found.problems;
  }

  get own(): PackageFolder {
    return this.packages.all[0];
  }

  newSession(): Session {
    const { flags, executable } = this.setup;
    const installation = installationOf(executable);
    return new Session(
      parseArguments(flags),
      installation,
      new Reporter(false),
      new Timings('now'),
    );
  }

  /** Tells whether a check could now find something else. */
  update(update: Update): boolean {
    const before = this.openRoots().join('\0');
    const hasChanged = this.files.update(update);
    if (!hasChanged && before === this.openRoots().join('\0')) return false;
    const roots = this.knownRoots?.locations;
    this.knownRoots = undefined;
    return hasChanged || !isSameSet(roots, this.roots().locations);
  }

  /** Looks at the disk, and tells the same. */
  refresh(suspects?: readonly string[]): boolean {
    const changes = [this.refreshPackages(), this.refreshListings(), this.files.refresh(suspects)];
    if (changes.includes(true)) this.knownRoots = undefined;
    return changes.includes(true);
  }

  roots(): Roots {
    this.knownRoots ??= this.findRoots();
    return this.knownRoots;
  }

  /** The paths of a package's modules, within its folder. */
  modulesOf(member: PackageFolder): readonly string[] {
    const listing = this.listings.get(member.folder) ?? this.list(member);
    this.listings.set(member.folder, listing);
    return listing.paths;
  }

  /** Absent for a text that is outdated, or that no file has. */
  locationOf(file: SourceFile): SourceLocation | undefined {
    if (!this.files.isCurrent(file)) return undefined;
    const root = this.roots().locations.find((location) => location.file === file);
    return root ?? this.locate(path.resolve(file.path));
  }

  /** `real` need not lie in a package: a link may lead out of one, and a buffer may have no file. */
  private locate(real: string): SourceLocation | undefined {
    const file = this.files.readable(real);
    if (!file) return undefined;
    const holders = this.packages.all.filter(({ folder }) => contains(folder, real));
    const { name, folder } =
      holders.sort((a, b) => a.folder.length - b.folder.length).at(-1) ?? this.own;
    const declared = this.files.open.get(real)?.isUntitled && declaredPathOf(file.text);
    return { file, packageName: name, path: declared || path.relative(folder, real) };
  }

  private openRoots(): string[] {
    return [...this.files.open.values()].filter(({ isRoot }) => isRoot).map(({ path }) => path);
  }

  private findRoots(): Roots {
    const { own, files } = this;
    const problems: Diagnostic[] = [];
    const listed = this.modulesOf(own).flatMap((within): SourceLocation[] => {
      try {
        const file = files.read(path.join(own.folder, within));
        return file ? [{ file, packageName: own.name, path: within }] : [];
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        problems.push(...error.diagnostics);
        return [];
      }
    });
    const listedFiles = new Set(listed.map(({ file }) => file));
    const open = this.openRoots()
      .flatMap((real) => this.locate(real) ?? [])
      .filter(({ packageName }) => packageName !== libraryPackage);
    const all = [...listed, ...open.filter(({ file }) => !listedFiles.has(file))];
    if (this.setup.home.hasManifest) return { locations: all, problems };
    return { locations: connectedTo(open, all), problems: [] };
  }

  private list(member: PackageFolder): Listing {
    const { hasManifest, workspace } = this.setup.home;
    const isLoose = !hasManifest && member.name !== libraryPackage;
    const folders = new Map([[member.folder, stampOf(member.folder)]]);
    if (isLoose && workspace === undefined) return { paths: [], folders: new Map() };
    if (!isReadable(member.folder)) return { paths: [], folders };
    const paths = modulePathsOf(member, (folder) => {
      if (isLoose && folders.size >= looseLimits.folders) return false;
      folders.set(folder, stampOf(folder));
      return isReadable(folder);
    });
    return { paths: isLoose ? paths.slice(0, looseLimits.modules) : paths, folders };
  }

  private refreshListings(): boolean {
    let hasChanged = false;
    for (const member of this.packages.all) {
      const before = this.listings.get(member.folder);
      if (!before || !isOutdated(before.folders)) continue;
      this.listings.delete(member.folder);
      hasChanged = String(this.modulesOf(member)) !== String(before.paths) || hasChanged;
    }
    return hasChanged;
  }

  private findPackages(): Project['found'] {
    const session = this.newSession();
    return { ...findPackages(session, this.setup.home), inputs: session.inputs, time: Date.now() };
  }

  private refreshPackages(): boolean {
    const { inputs, problems, time, set } = this.found;
    const isEdited = isOutdated(inputs);
    if (!isEdited && (problems.length === 0 || Date.now() < time + retryInterval)) return false;
    const found = this.findPackages();
    const isSame =
      !isEdited &&
      found.set.describe() === set.describe() &&
      found.problems.length === problems.length;
    this.found = isSame ? { ...found, set } : found;
    return !isSame;
  }
}

function isSameSet(
  before: readonly SourceLocation[] | undefined,
  after: readonly SourceLocation[],
) {
  const files = new Set(before?.map(({ file }) => file));
  return before?.length === after.length && after.every(({ file }) => files.has(file));
}

function isReadable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.R_OK | fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
