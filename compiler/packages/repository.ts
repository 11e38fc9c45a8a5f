// One git source in the cache: a bare clone, and a folder for each version in use.

import fs from 'node:fs';
import path from 'node:path';
import tty from 'node:tty';
import { cacheFolder } from '../system/cache.ts';
import { exclusively, installFolder } from '../system/exclusive.ts';
import { refuse } from '../system/failure.ts';
import { isFile, isFolder, printError, readBytes } from '../system/files.ts';
import { type Command, findProgram, type Outcome, type Runner } from '../system/processes.ts';
import { manifestName } from './manifest.ts';
import { allowedTransports, cacheNameOf, locateSource } from './source-names.ts';
import { compareVersions, isVersion, type Version } from './versions.ts';

export interface FetchOptions {
  readonly runner: Runner;
  readonly offline: boolean;
}

// A build that a git hook starts inherits variables that point at the user's own repository.
const gitEnvironment = {
  GIT_ALLOW_PROTOCOL: allowedTransports.join(':'),
  GIT_COMMON_DIR: undefined,
  GIT_DIR: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_OBJECT_DIRECTORY: undefined,
  GIT_WORK_TREE: undefined,
};

/** Splits the answer of `git cat-file --batch`; an object that is missing is `undefined`. */
function splitBatch(output: Buffer): (Buffer | undefined)[] {
  const objects: (Buffer | undefined)[] = [];
  for (let at = 0; at < output.length; ) {
    const start = output.indexOf('\n', at) + 1;
    const [, type, size] = output.toString('latin1', at, start - 1).split(' ');
    objects.push(type === 'blob' ? output.subarray(start, start + Number(size)) : undefined);
    at = size === undefined ? start : start + Number(size) + 1;
  }
  return objects;
}

export class Repository {
  private readonly source: string;
  private readonly options: FetchOptions;
  private readonly folder: string;
  private readonly clone: string;
  private manifests: ReadonlyMap<Version, Buffer | undefined> | undefined;

  constructor(source: string, options: FetchOptions) {
    this.source = source;
    this.options = options;
    this.folder = path.join(cacheFolder(), 'git', cacheNameOf(source));
    this.clone = path.join(this.folder, 'repo');
  }

  /** Highest first. Fetches, once. */
  versions(): Version[] {
    return [...this.fetched().keys()];
  }

  /** Runs no git command if the version is checked out. */
  has(version: Version): boolean {
    return this.isCheckedOut(version) || this.fetched().has(version);
  }

  manifest(version: Version): Buffer | undefined {
    if (!this.isCheckedOut(version)) return this.fetched().get(version);
    return readBytes(path.join(this.checkoutFolder(version), manifestName));
  }

  /** The folder that holds the files of `version`. */
  checkout(version: Version): string {
    const folder = this.checkoutFolder(version);
    if (this.isCheckedOut(version)) return folder;
    this.fetched();
    exclusively(this.folder, () => {
      if (this.isCheckedOut(version)) return;
      installFolder(folder, (partial) => {
        fs.mkdirSync(partial);
        const args = [`--work-tree=${partial}`, 'read-tree', '--reset', '-u'];
        const env = { GIT_INDEX_FILE: `${partial}.index` };
        this.read([...args, `refs/tags/v${version}`], { env });
        fs.rmSync(env.GIT_INDEX_FILE);
      });
    });
    return folder;
  }

  private checkoutFolder(version: Version): string {
    return path.join(this.folder, `v${version}`);
  }

  private isCheckedOut(version: Version): boolean {
    return isFile(path.join(this.checkoutFolder(version), manifestName));
  }

  private fetched(): ReadonlyMap<Version, Buffer | undefined> {
    this.manifests ??= exclusively(this.folder, () => {
      this.synchronize();
      const versions = this.read(['tag', '--list', '--no-column', 'v*'])
        .toString()
        .split('\n')
        .map((tag) => tag.slice(1))
        .filter(isVersion)
        .sort((a, b) => compareVersions(b, a));
      const input = versions.map((version) => `refs/tags/v${version}:${manifestName}\n`).join('');
      const manifests = splitBatch(this.read(['cat-file', '--batch'], { input }));
      return new Map(versions.map((version, index) => [version, manifests[index]]));
    });
    return this.manifests;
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
    const from = [watched ? '--progress' : '--quiet', '--', locateSource(this.source)];
    if (cloned) {
      const fetch = [`--git-dir=${this.clone}`, '-c', 'gc.auto=0', 'fetch'];
      if (this.git([...fetch, ...from, '+refs/tags/*:refs/tags/*'], display).status === 0) return;
    }
    // A fresh clone also replaces one that an interrupted fetch has left unusable.
    installFolder(this.clone, (partial) => {
      const outcome = this.git(['clone', '--bare', '--no-local', ...from, partial], display);
      if (outcome.status === 0) return;
      refuse(
        `cannot fetch \`${this.source}\`\n${outcome.stderr}`.trim(),
        cloned ? '`--offline` uses the copy in the cache' : 'check the source and your connection',
      );
    });
  }

  private read(args: readonly string[], details: Partial<Command> = {}): Buffer {
    const { status, stdout, stderr } = this.git([`--git-dir=${this.clone}`, ...args], details);
    if (status === 0) return stdout;
    return refuse(
      `cannot read the cached copy of \`${this.source}\`\n${stderr}`.trim(),
      `delete \`${this.folder}\` and build again`,
    );
  }

  private git(args: readonly string[], details: Partial<Command>): Outcome {
    const program =
      findProgram('git') ??
      refuse('git is needed to fetch packages', 'install it: `sudo apt install git`');
    const env = { ...gitEnvironment, ...details.env };
    return this.options.runner.runBlocking({ ...details, program, args, env });
  }
}
