// One git source in the cache: a bare clone, and a folder for each commit in use.

import fs from 'node:fs';
import path from 'node:path';
import tty from 'node:tty';
import { CompileError } from '../source/diagnostic.ts';
import { cacheFolder } from '../system/cache.ts';
import { exclusively, installFolder } from '../system/exclusive.ts';
import { refuse } from '../system/failure.ts';
import { isFile, isFolder, printError, readBytes } from '../system/files.ts';
import type { Command, Outcome, Runner } from '../system/processes.ts';
import { runGit, splitBatch } from './git.ts';
import { abbreviate, type Commit } from './lock-file.ts';
import { manifestName } from './manifest.ts';
import { cacheNameOf, locateSource, sourceProblem } from './source-names.ts';
import {
  declaredSubmodules,
  overlap,
  removeStrayLinks,
  type Submodule,
  specialEntries,
  staysInside,
  type TreeEntry,
} from './tree.ts';
import { compareVersions, isVersion, type Version } from './versions.ts';

export interface FetchOptions {
  readonly runner: Runner;
  readonly offline: boolean;
  warn(message: string, ...help: string[]): void;
}

/** The folder that holds the clone of `source`, and a checkout under the hash of each commit. */
export function cachedRepository(source: string): string {
  return path.join(cacheFolder(), 'git', cacheNameOf(source));
}

export class Repository {
  private readonly source: string;
  private readonly options: FetchOptions;
  private readonly folder: string;
  private readonly clone: string;
  private readonly manifests = new Map<Commit, Buffer | undefined>();
  private fetchedTags: ReadonlyMap<Version, Commit> | undefined;

  constructor(source: string, options: FetchOptions) {
    this.source = source;
    this.options = options;
    this.folder = cachedRepository(source);
    this.clone = path.join(this.folder, 'repo');
  }

  /** Highest first. Fetches, once. */
  tags(): ReadonlyMap<Version, Commit> {
    this.fetchedTags ??= exclusively(this.folder, () => {
      this.synchronize();
      const versions = this.read(['tag', '--list', '--no-column', 'v*'])
        .toString()
        .split('\n')
        .map((tag) => tag.slice(1))
        .filter(isVersion)
        .sort((a, b) => compareVersions(b, a));
      const commits = this.lookUp(versions.map((version) => `refs/tags/v${version}`));
      return new Map(
        versions.flatMap((version, index) => (commits[index] ? [[version, commits[index]]] : [])),
      );
    });
    return this.fetchedTags;
  }

  /** What the tag was at the last fetch, if that knew it. A warm cache thus needs no network. */
  commitOf(version: Version): Commit | undefined {
    if (this.fetchedTags !== undefined || !isFolder(this.clone)) return this.tags().get(version);
    const { status, stdout } = this.git([
      'rev-parse',
      '--verify',
      `refs/tags/v${version}^{commit}`,
    ]);
    return status === 0 ? stdout.toString().trim() : this.tags().get(version);
  }

  isCheckedOut(commit: Commit): boolean {
    return isFolder(path.join(this.folder, commit));
  }

  /** Gets a commit that may have no tag. False if the source does not have it. */
  obtain(commit: Commit): boolean {
    if (this.isCheckedOut(commit) || [...this.tags().values()].includes(commit)) return true;
    return exclusively(this.folder, () => {
      const isHere = () => this.lookUp([commit])[0] === commit;
      if (isHere() || this.options.offline) return isHere();
      // Not every server hands out a commit by its hash.
      return [commit, '+refs/heads/*:refs/heads/*'].some((wanted) => {
        this.fetch(wanted, {});
        return isHere();
      });
    });
  }

  manifest(commit: Commit): Buffer | undefined {
    const file = path.join(this.folder, commit, manifestName);
    if (isFile(file)) return readBytes(file);
    if (!this.manifests.has(commit)) this.lookUp([commit]);
    return this.manifests.get(commit);
  }

  /**
   * The folder that holds the files of `commit`, with those of its submodules. One that has nothing
   * to do with the folder `needed`, such as private test data, may be out of reach.
   */
  checkout(commit: Commit, needed = '.'): string {
    const folder = path.join(this.folder, commit);
    if (this.isCheckedOut(commit)) return folder;
    const entries = specialEntries(this.read(['ls-tree', '-r', '-z', commit]).toString());
    // Before the lock is taken: two repositories can be submodules of each other.
    const inner = this.submodules(commit, entries.submodules).flatMap((submodule) => {
      const files = this.checkoutSubmodule(submodule, overlap(submodule.path, needed));
      return files === undefined ? [] : [{ within: submodule.path, files }];
    });
    exclusively(this.folder, () => {
      if (this.isCheckedOut(commit)) return;
      installFolder(folder, (partial) => {
        this.writeTree(commit, partial);
        for (const { within, files } of inner) {
          const target = path.join(partial, within);
          if (!staysInside(partial, target)) refuse(`the submodule \`${within}\` is behind a link`);
          fs.cpSync(files, target, { recursive: true, verbatimSymlinks: true });
        }
        for (const link of removeStrayLinks(partial, entries.links)) {
          this.options.warn(
            `the link \`${link}\` of \`${this.source}\` is left out: its target is not in the package`,
          );
        }
      });
    });
    return folder;
  }

  private writeTree(commit: Commit, folder: string): void {
    fs.mkdirSync(folder);
    const env = { GIT_INDEX_FILE: `${folder}.index` };
    const readTree = ['read-tree', '--reset', '-u', '--no-recurse-submodules', commit];
    this.read([`--work-tree=${folder}`, ...readTree], { env });
    fs.rmSync(env.GIT_INDEX_FILE);
  }

  private submodules(commit: Commit, entries: readonly TreeEntry[]): Submodule[] {
    if (entries.length === 0) return [];
    const blob = `${commit}:.gitmodules`;
    const { stdout } = this.git(['config', '--no-includes', '--blob', blob, '-z', '--list']);
    return declaredSubmodules(locateSource(this.source), entries, stdout.toString());
  }

  private checkoutSubmodule({ path, source, commit }: Submodule, isNeeded: boolean) {
    try {
      const problem = sourceProblem(source);
      if (problem !== undefined) refuse(`its source ${problem}`);
      const repository = new Repository(source, this.options);
      if (!repository.obtain(commit)) refuse(`\`${source}\` has no commit ${abbreviate(commit)}`);
      return repository.checkout(commit);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const message = `cannot get the submodule \`${path}\` of \`${this.source}\`: ${error.message}`;
      if (isNeeded) refuse(message);
      this.options.warn(message, "it holds none of the package's modules, and is left out");
      return undefined;
    }
  }

  /** The commits that `names` stand for in the clone. It notes their manifests on the way. */
  private lookUp(names: readonly string[]): (Commit | undefined)[] {
    const input = names.map((name) => `${name}^{commit}\n${name}:${manifestName}\n`).join('');
    const objects = splitBatch(this.read(['cat-file', '--batch'], { input }));
    return names.map((_name, index) => {
      const [commit, manifest] = objects.slice(2 * index, 2 * index + 2);
      if (commit === undefined) return undefined;
      this.manifests.set(commit.hash, manifest?.type === 'blob' ? manifest.content : undefined);
      return commit.hash;
    });
  }

  private synchronize(): void {
    const cloned = isFolder(this.clone);
    if (this.options.offline) {
      if (cloned) return;
      refuse(
        `\`${this.source}\` is not in the cache, and \`--offline\` forbids fetching it`,
        'build once without `--offline`',
      );
    }
    const watched = tty.isatty(2);
    if (watched) printError(`Fetching ${this.source}\n`);
    const display = watched ? ({ shares: 'stderr' } as const) : {};
    if (cloned && this.fetch('+refs/tags/*:refs/tags/*', display)) return;
    // A fresh clone also replaces one that an interrupted fetch has left unusable.
    installFolder(this.clone, (partial) => {
      const args = ['clone', '--bare', '--no-local', ...this.origin(display), partial];
      const outcome = runGit(this.options.runner, args, display);
      if (outcome.status === 0) return;
      refuse(
        `cannot fetch \`${this.source}\`\n${outcome.stderr}`.trim(),
        cloned ? '`--offline` uses the copy in the cache' : 'check the source and your connection',
      );
    });
  }

  private fetch(wanted: string, display: Partial<Command>): boolean {
    const args = ['-c', 'gc.auto=0', 'fetch', '--prune', ...this.origin(display), wanted];
    return this.git(args, display).status === 0;
  }

  private origin({ shares }: Partial<Command>): string[] {
    return [shares ? '--progress' : '--quiet', '--', locateSource(this.source)];
  }

  private read(args: readonly string[], details: Partial<Command> = {}): Buffer {
    const { status, stdout, stderr } = this.git(args, details);
    if (status === 0) return stdout;
    return refuse(
      `cannot read the cached copy of \`${this.source}\`\n${stderr}`.trim(),
      `delete \`${this.folder}\` and build again`,
    );
  }

  private git(args: readonly string[], details: Partial<Command> = {}): Outcome {
    return runGit(this.options.runner, [`--git-dir=${this.clone}`, ...args], details);
  }
}
