// Tells the solver which versions there are, given the pins.

import path from 'node:path';
import { CompileError } from '../source/diagnostic.ts';
import { refuse } from '../system/failure.ts';
import { contains } from '../system/files.ts';
import { explainConflict } from './explain-conflict.ts';
import type { Folders } from './folders.ts';
import type { Commit, Pins } from './lock-file.ts';
import { type Dependency, type Manifest, manifestName, parseManifest } from './manifest.ts';
import type { Repository } from './repository.ts';
import { type Catalogue, solve } from './solver.ts';
import { folderRequirement, type Version } from './versions.ts';

/** What a folder has in the place of a version. */
const folderVersion = '(folder)';

export function memoized<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, { readonly value: T }>();
  return (key) => {
    const entry = known.get(key) ?? { value: compute(key) };
    known.set(key, entry);
    return entry.value;
  };
}

/** A string says why the package cannot be used. */
function fetchedManifest(bytes: Buffer | undefined, folders: Folders): Manifest | string {
  if (bytes === undefined) return `it has no ${manifestName}`;
  try {
    const manifest = parseManifest(manifestName, bytes);
    const unreleased = folders
      .applyTo(manifest.dependencies)
      .find(({ specification }) => specification.text === folderRequirement);
    if (unreleased) return `it needs \`${unreleased.name}\` as a folder, not as a version`;
    const inside = contains('/package', path.resolve('/package', manifest.source));
    return inside ? manifest : 'its `source` folder is outside of it';
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}

export class Resolver {
  /** The commit that a source's pin stands for, if it can be had. */
  readonly pinnedCommit = memoized((source): Commit | undefined => {
    const pin = this.pins.get(source);
    if (pin === undefined) return undefined;
    if (pin.commit === undefined) return this.repository(source).commitOf(pin.version);
    return this.repository(source).obtain(pin.commit) ? pin.commit : undefined;
  });

  private readonly manifests = memoized((source) =>
    memoized((version): Manifest | string => {
      const manifest =
        this.folders.manifests.get(source) ??
        fetchedManifest(
          this.repository(source).manifest(this.commit(source, version)),
          this.folders,
        );
      if (typeof manifest === 'string') return manifest;
      return { ...manifest, dependencies: this.folders.applyTo(manifest.dependencies) };
    }),
  );

  private readonly needs: readonly Dependency[];
  private readonly pins: Pins;
  private readonly folders: Folders;
  private readonly repository: (source: string) => Repository;

  constructor(
    needs: readonly Dependency[],
    pins: Pins,
    folders: Folders,
    repository: (source: string) => Repository,
  ) {
    this.needs = needs;
    this.pins = pins;
    this.folders = folders;
    this.repository = repository;
  }

  manifest(source: string, version: Version): Manifest | string {
    return this.manifests(source)(version);
  }

  /** A pinned version means its pinned commit, wherever the tag is now. */
  commit(source: string, version: Version): Commit {
    const isPinned = this.pins.get(source)?.version === version;
    const pinned = isPinned ? this.pinnedCommit(source) : undefined;
    const commit = pinned ?? this.repository(source).tags().get(version);
    if (commit === undefined) throw new Error(`${source} has no version ${version}`);
    return commit;
  }

  /** Keeps all the pins if it can, and else moves only those that are in the way. */
  choose(): ReadonlyMap<string, Version> {
    const strict = solve(this.needs, this.catalogue(true));
    return 'chosen' in strict ? strict.chosen : this.chooseMovingPins();
  }

  chooseMovingPins(): ReadonlyMap<string, Version> {
    const catalogue = this.catalogue(false);
    const relaxed = solve(this.needs, catalogue);
    if ('chosen' in relaxed) return relaxed.chosen;
    const chain = explainConflict(relaxed.conflict, catalogue);
    return refuse(
      ['package resolution failed: these requirements cannot all be met', ...chain].join('\n'),
      `a build has one version of each package; change a requirement in ${manifestName}`,
    );
  }

  /** The sources that go by `name` anywhere in the build. */
  sourcesNamed(name: string): string[] {
    const isNamed = (need: Dependency) => need.name === name || need.source === name;
    const needsOf = (choice: [string, Version]) => {
      const manifest = this.manifest(...choice);
      return typeof manifest === 'string' ? [] : manifest.dependencies;
    };
    const needs = this.needs.some(isNamed) ? this.needs : [...this.choose()].flatMap(needsOf);
    const found = needs.filter(isNamed);
    if (found.length > 0) return found.map(({ source }) => source);
    return refuseUnknownName(
      name,
      this.needs.map((need) => need.name),
    );
  }

  private catalogue(strict: boolean): Catalogue {
    const isFolder = (source: string) => this.folders.manifests.has(source);
    const preferred = (source: string) => {
      if (isFolder(source)) return folderVersion;
      return this.pinnedCommit(source) && this.pins.get(source)?.version;
    };
    return {
      preferred,
      versions: memoized((source) => {
        const pin = preferred(source);
        if (pin !== undefined && (strict || isFolder(source))) return [pin];
        const tagged = [...this.repository(source).tags().keys()];
        return pin === undefined || tagged.includes(pin) ? tagged : [...tagged, pin];
      }),
      release: (source, version) => {
        const manifest = this.manifest(source, version);
        return typeof manifest === 'string' ? manifest : manifest.dependencies;
      },
    };
  }
}

export function refuseUnknownName(name: string, known: readonly string[]): never {
  const names = known.map((other) => `\`${other}\``).join(', ');
  return refuse(`no dependency is called \`${name}\``, `the project has ${names || 'none'}`);
}
