// From the project's package.json to folders on disk, keeping the lock file up to date.

import path from 'node:path';
import { CompileError } from '../source/diagnostic.ts';
import { refuse } from '../system/failure.ts';
import { contains, writeOutput } from '../system/files.ts';
import { explainConflict } from './explain-conflict.ts';
import { formatLock, lockName, type Pins, readLock } from './lock-file.ts';
import { type Dependency, type Manifest, manifestName, parseManifest } from './manifest.ts';
import { type FetchOptions, Repository } from './repository.ts';
import { type Catalogue, solve } from './solver.ts';
import type { Version } from './versions.ts';

export interface ResolveOptions extends FetchOptions {
  readonly locked: boolean;
  /** Pins to choose afresh: all, or those with these names or sources. */
  readonly update?: 'all' | readonly string[];
}

export interface ResolvedPackage {
  readonly source: string;
  readonly version: Version;
  /** What the lock file said before. */
  readonly previous: Version | undefined;
  /** Where its modules are. */
  readonly folder: string;
  readonly dependencies: readonly Dependency[];
}

function memoized<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}

function readManifest(repository: Repository, version: Version): Manifest | string {
  const bytes = repository.manifest(version);
  if (bytes === undefined) return `it has no ${manifestName}`;
  try {
    const manifest = parseManifest(manifestName, bytes);
    const inside = contains('/package', path.resolve('/package', manifest.source));
    return inside ? manifest : 'its `source` folder is outside of it';
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}

class Resolver {
  readonly repository: (source: string) => Repository;
  private readonly manifests: (source: string) => (version: Version) => Manifest | string;
  private readonly project: Manifest;

  constructor(project: Manifest, options: FetchOptions) {
    this.project = project;
    this.repository = memoized((source) => new Repository(source, options));
    this.manifests = memoized((source) =>
      memoized((version) => readManifest(this.repository(source), version)),
    );
  }

  manifest(source: string, version: Version): Manifest | string {
    return this.manifests(source)(version);
  }

  /** Keeps all the pins if it can, and else moves only those that are in the way. */
  choose(pins: Pins): Pins {
    const strict = solve(this.project.dependencies, this.catalogue(pins, true));
    return 'chosen' in strict ? strict.chosen : this.chooseMovingPins(pins);
  }

  chooseMovingPins(pins: Pins): Pins {
    const needs = this.project.dependencies;
    const catalogue = this.catalogue(pins, false);
    const relaxed = solve(needs, catalogue);
    if ('chosen' in relaxed) return relaxed.chosen;
    const chain = explainConflict(relaxed.conflict, catalogue);
    return refuse(
      ['package resolution failed: these requirements cannot all be met', ...chain].join('\n'),
      `a build has one version of each package; change a requirement in ${manifestName}`,
    );
  }

  /** The sources that go by `name` anywhere in the build. */
  sourcesNamed(name: string, pins: Pins): string[] {
    const named = (manifest: Manifest | string) =>
      typeof manifest === 'string'
        ? []
        : manifest.dependencies.filter((need) => need.name === name || need.source === name);
    const direct = named(this.project);
    const found =
      direct.length > 0
        ? direct
        : [...this.choose(pins)].flatMap((choice) => named(this.manifest(...choice)));
    if (found.length > 0) return found.map(({ source }) => source);
    const names = this.project.dependencies.map((need) => `\`${need.name}\``).join(', ');
    return refuse(`no dependency is called \`${name}\``, `the project has ${names || 'none'}`);
  }

  private catalogue(pins: Pins, strict: boolean): Catalogue {
    const preferred = (source: string) => {
      const pin = pins.get(source);
      return pin !== undefined && this.repository(source).has(pin) ? pin : undefined;
    };
    return {
      preferred,
      versions: memoized((source) => {
        const pin = preferred(source);
        if (pin !== undefined && strict) return [pin];
        const tagged = this.repository(source).versions();
        return pin === undefined || tagged.includes(pin) ? tagged : [...tagged, pin];
      }),
      release: (source, version) => {
        const manifest = this.manifest(source, version);
        return typeof manifest === 'string' ? manifest : manifest.dependencies;
      },
    };
  }
}

function saveLock(before: Pins | undefined, chosen: Pins, locked: boolean): void {
  const changes = [...chosen].filter(([source, version]) => before?.get(source) !== version);
  if (locked && changes.length > 0) {
    const lines = changes.map(
      ([source, version]) => `  ${source}: ${before?.get(source) ?? 'not pinned'} -> ${version}`,
    );
    refuse(
      [`${lockName} would change, and \`--locked\` forbids that`, ...lines].join('\n'),
      'build once without `--locked`, and commit the lock file',
    );
  }
  if (locked || (before !== undefined && changes.length === 0)) return;
  writeOutput(lockName, formatLock(new Map([...(before ?? []), ...chosen])));
}

/** For the project in the current folder. The packages are in depth-first order. */
export function resolveProject(project: Manifest, options: ResolveOptions): ResolvedPackage[] {
  const resolver = new Resolver(project, options);
  const before = readLock(lockName);
  const { update = [] } = options;
  const pins = new Map(update === 'all' ? [] : before);
  const freed = update === 'all' ? [] : update.flatMap((name) => resolver.sourcesNamed(name, pins));
  for (const source of freed) pins.delete(source);
  const chosen = freed.length > 0 ? resolver.chooseMovingPins(pins) : resolver.choose(pins);
  saveLock(before, chosen, options.locked);
  return Array.from(chosen, ([source, version]) => {
    const manifest = resolver.manifest(source, version);
    if (typeof manifest === 'string') throw new Error(`chose a broken version: ${manifest}`);
    const folder = path.resolve(resolver.repository(source).checkout(version), manifest.source);
    const previous = before?.get(source);
    return { source, version, previous, folder, dependencies: manifest.dependencies };
  });
}
