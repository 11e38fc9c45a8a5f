// From the project's package.json to folders on disk, and to the lock file that records them.

import path from 'node:path';
import { refuse } from '../system/failure.ts';
import { writeOutput } from '../system/files.ts';
import { type FolderOptions, Folders } from './folders.ts';
import {
  abbreviate,
  describeMove,
  formatLock,
  lockName,
  type Pin,
  type Pins,
  readLock,
} from './lock-file.ts';
import type { Dependency, Manifest } from './manifest.ts';
import { type FetchOptions, Repository } from './repository.ts';
import { memoized, Resolver } from './resolver.ts';
import { staysInside } from './tree.ts';
import type { Version } from './versions.ts';

export interface ResolveOptions extends FetchOptions, FolderOptions {
  readonly locked: boolean;
  /** Pins to choose afresh: all, or those with these names or sources. */
  readonly update?: 'all' | readonly string[];
  /** Drop the pins of packages that nothing uses. */
  readonly prune?: boolean;
}

export interface ResolvedPackage {
  readonly source: string;
  /** Absent for a folder. */
  readonly pin: Pin | undefined;
  /** What the lock file said before. */
  readonly previous: Pin | undefined;
  /** Where its modules are. */
  readonly folder: string;
  readonly dependencies: readonly Dependency[];
}

export interface Resolution {
  /** The project's own, with each folder under one spelling. */
  readonly dependencies: readonly Dependency[];
  /** In depth-first order. */
  readonly packages: readonly ResolvedPackage[];
  /** The new text of the lock file, if it is to be written. */
  readonly lock: string | undefined;
}

interface Chosen {
  readonly source: string;
  readonly version: Version;
  readonly manifest: Manifest;
}

/** Says so if the source no longer agrees with a pin that all its `demands` allow. */
function checkPin(
  demands: readonly Dependency[],
  { version, commit }: Pin,
  isAvailable: boolean,
  repository: Repository,
  options: FetchOptions,
): void {
  if (!demands.every(({ specification }) => specification.admits(version))) return;
  if (commit === undefined ? isAvailable : repository.isCheckedOut(commit)) return;
  const tagged = repository.tags().get(version);
  if (commit !== undefined && tagged === commit) return;
  const [{ name, source }] = demands;
  const fate = tagged === undefined ? 'has been deleted' : 'has moved';
  const news = `the tag v${version} of \`${source}\` ${fate}`;
  const help = `\`neat update ${name}\` takes what the source has now`;
  if (commit === undefined) options.warn(`${news}; choosing another version`);
  else if (isAvailable)
    options.warn(`${news}; using the pinned commit ${abbreviate(commit)}`, help);
  else refuse(`${news}, and the pinned commit ${abbreviate(commit)} is gone`, help);
}

function newLock(
  before: Pins | undefined,
  packages: readonly ResolvedPackage[],
  { locked, prune }: ResolveOptions,
): string | undefined {
  const pins = new Map(prune ? [] : before);
  const moves: string[] = [];
  for (const { source, pin, previous } of packages) {
    if (pin === undefined) continue;
    pins.set(source, pin);
    const move = describeMove(previous, pin);
    if (move !== undefined) moves.push(`  ${source}: ${move}`);
  }
  if (locked && moves.length > 0) {
    refuse(
      [`${lockName} would change, and \`--locked\` forbids that`, ...moves].join('\n'),
      'build once without `--locked`, and commit the lock file',
    );
  }
  const text = formatLock(pins);
  return locked || (before !== undefined && text === formatLock(before)) ? undefined : text;
}

/** For the project in the current folder. It fills the cache, but writes nothing else. */
export function planProject(project: Manifest, options: ResolveOptions): Resolution {
  const before = readLock(lockName);
  const folders = new Folders(project, before ?? new Map(), options);
  const dependencies = folders.applyTo(project.dependencies);
  const repository = memoized((source) => new Repository(source, options));
  const resolverFor = (pins: Pins) => new Resolver(dependencies, pins, folders, repository);

  const { update = [] } = options;
  const pins = new Map(update === 'all' ? [] : before);
  const names = update === 'all' ? [] : update;
  const freed = names.flatMap((name) => resolverFor(pins).sourcesNamed(name));
  for (const source of freed) pins.delete(source);
  const resolver = resolverFor(pins);
  const versions = freed.length > 0 ? resolver.chooseMovingPins() : resolver.choose();
  const chosen = Array.from(versions, ([source, version]): Chosen => {
    const manifest = resolver.manifest(source, version);
    if (typeof manifest === 'string') throw new Error(`chose a broken version: ${manifest}`);
    return { source, version, manifest };
  });
  const needs = [...dependencies, ...chosen.flatMap(({ manifest }) => manifest.dependencies)];

  const fetched = ({ source, version, manifest }: Chosen) => {
    const kept = pins.get(source);
    if (kept !== undefined) {
      const demands = needs.filter((need) => need.source === source);
      const isAvailable = resolver.pinnedCommit(source) !== undefined;
      checkPin(demands, kept, isAvailable, repository(source), options);
    }
    const commit = resolver.commit(source, version);
    const root = repository(source).checkout(commit, manifest.source);
    const folder = path.resolve(root, manifest.source);
    if (!staysInside(root, folder)) {
      refuse(
        `\`${source}\` ${version} is broken: its \`source\` folder \`${manifest.source}\` is ` +
          'missing, or a link leads it outside of the package',
      );
    }
    return { pin: { version, commit }, folder };
  };
  const packages = chosen.map((choice): ResolvedPackage => {
    const { source, manifest } = choice;
    const place = folders.manifests.has(source)
      ? { pin: undefined, folder: path.resolve(source, manifest.source) }
      : fetched(choice);
    return { ...place, source, previous: before?.get(source), dependencies: manifest.dependencies };
  });
  return { dependencies, packages, lock: newLock(before, packages, options) };
}

export function saveLock({ lock }: Resolution): void {
  if (lock !== undefined) writeOutput(lockName, lock);
}

export function resolveProject(project: Manifest, options: ResolveOptions): Resolution {
  const resolution = planProject(project, options);
  saveLock(resolution);
  return resolution;
}
