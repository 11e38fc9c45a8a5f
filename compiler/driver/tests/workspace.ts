// A temporary folder in which tests run the built compiler as a user does.

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder } from '../../system/cache.ts';

export const checkout = fileURLToPath(new URL('../../..', import.meta.url));
export const neat = path.join(checkout, 'dist', 'neat.cjs');

export type Files = Readonly<Record<string, string | Buffer | object>>;
export type Environment = Readonly<Record<string, string | undefined>>;

export interface Result {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function program(body: string, above = '', name = 'app'): string {
  return `module ${name};\nimport std.stdio; // allow: unused-import\n${above}\nvoid main(string[] args) { ${body} }\n`;
}

export const hello = program('print("hello");');

/** A process that a test talks to while it runs. */
export class Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<{ status: number | null; signal: string | null }>;
  output = '';

  constructor(child: ChildProcessWithoutNullStreams) {
    this.child = child;
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        this.output += chunk;
      });
    }
    this.ended = new Promise((resolve) => {
      child.on('close', (status, signal) => resolve({ status, signal }));
    });
  }

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) {
      if (this.child.exitCode !== null) throw new Error(`it ended early:\n${this.output}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }
}

export class Workspace {
  /** Holds the working folder `work`, the cache and the temporary files. */
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'neat-test-')));
  readonly folder = path.join(this.root, 'work');
  readonly cache = path.join(this.root, 'cache');
  readonly temporary = path.join(this.root, 'tmp');
  environment: Environment = { NEAT_CACHE_DIR: this.cache, TMPDIR: this.temporary, CC: undefined };

  constructor(t: { teardown(action: () => void): void }, files: Files = {}) {
    for (const folder of [this.folder, this.cache, this.temporary]) fs.mkdirSync(folder);
    // The compiled runtime is shared, since building it takes longer than most tests.
    const shared = path.join(cacheFolder(), 'build');
    fs.mkdirSync(shared, { recursive: true });
    fs.symlinkSync(shared, path.join(this.cache, 'build'));
    this.write(files);
    t.teardown(() => fs.rmSync(this.root, { recursive: true, force: true }));
  }

  path(file: string): string {
    return path.resolve(this.folder, file);
  }

  /** An object is written as JSON, and a script is made executable. */
  write(files: Files, folder = '.'): void {
    for (const [name, content] of Object.entries(files)) {
      const file = this.path(path.join(folder, name));
      const plain = typeof content === 'string' || Buffer.isBuffer(content);
      const mode = String(content).startsWith('#!') ? 0o755 : 0o644;
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, plain ? content : JSON.stringify(content, undefined, 2), { mode });
    }
  }

  read(file: string): string {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  list(folder = '.'): string[] {
    return fs.readdirSync(this.path(folder)).sort();
  }

  run(command: string, args: readonly string[] = [], env: Environment = {}, input = ''): Result {
    const options = { ...this.options(env), encoding: 'utf8', input } as const;
    const { status, stdout, stderr, error } = spawnSync(command, args, options);
    return { status, stdout: stdout ?? '', stderr: stderr ?? String(error) };
  }

  /** The words of `line` are separated by spaces. */
  neat(line: string, env: Environment = {}, input = ''): Result {
    return this.run(neat, line.split(' ').filter(Boolean), env, input);
  }

  start(line: string, env: Environment = {}): Running {
    return new Running(spawn(neat, line.split(' '), this.options(env)));
  }

  git(folder: string, ...args: string[]): void {
    const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org'];
    const { status, stderr } = this.run('git', ['-C', folder, ...identity, ...args]);
    if (status !== 0) throw new Error(stderr);
  }

  /** Adds a tagged commit to the repository `../name`. */
  release(name: string, version: string, files: Files): void {
    const folder = `../${name}`;
    this.write(files, folder);
    this.git(folder, 'init', '--quiet');
    this.git(folder, 'add', '--all');
    this.git(folder, 'commit', '--quiet', '--allow-empty', '--message', version);
    this.git(folder, 'tag', `v${version}`);
  }

  private options(env: Environment) {
    return { cwd: this.folder, env: { ...process.env, ...this.environment, ...env } };
  }
}

export function printed(stdout: string): Result {
  return { status: 0, stdout, stderr: '' };
}

/** For `t.match`: the command was refused, and standard error has `text`. */
export function refused(text: string | RegExp) {
  return { status: 1, stderr: text };
}
