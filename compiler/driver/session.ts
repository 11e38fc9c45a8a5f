import os from 'node:os';
import path from 'node:path';
import { BuildCache, cacheFolder } from '../system/cache.ts';
import { stampOf } from '../system/files.ts';
import { Runner } from '../system/processes.ts';
import { Scratch } from '../system/scratch.ts';
import type { Arguments } from './arguments/parse.ts';
import type { Installation } from './installation.ts';
import type { Reporter } from './reporter.ts';
import type { Timings } from './timings.ts';

/** What one build uses and leaves behind. `-loop` makes a new one for each round. */
export class Session {
  readonly args: Arguments;
  readonly installation: Installation;
  readonly reporter: Reporter;
  readonly timings: Timings;
  readonly scratch = new Scratch();
  readonly cache: BuildCache;
  /** What `npm run build` has compiled ahead, so that the first build is as quick as any. */
  readonly prebuilt: BuildCache;
  readonly runner: Runner;
  /** The stamps of the files that the build has read or has looked for, by absolute path. */
  readonly inputs = new Map<string, string>();
  /** Each settles when a process that `dispose` stops has been collected. */
  readonly endings: Promise<unknown>[] = [];
  private readonly cleanUps = [() => this.scratch.dispose()];

  constructor(args: Arguments, installation: Installation, reporter: Reporter, timings: Timings) {
    this.args = args;
    this.installation = installation;
    this.reporter = reporter;
    this.timings = timings;
    const warn = reporter.warn.bind(reporter, 'cache');
    const prebuilt = path.join(installation.folder, 'prebuilt');
    this.cache = new BuildCache(path.join(cacheFolder(), 'build'), !args.has('no-caching'), warn);
    this.prebuilt = new BuildCache(prebuilt, true, process.env.NEAT_PREPARE ? warn : undefined);
    this.runner = new Runner({
      verbose: args.has('verbose'),
      jobs: Math.max(1, Number(args.last('jobs') ?? os.availableParallelism())),
      cleanUp: () => this.dispose(),
    });
  }

  /** Gives the stamp. Call it before reading, so that `-watch` sees a change during the build. */
  noteInput(file: string): string {
    const stamp = stampOf(file);
    this.inputs.set(path.resolve(file), stamp);
    return stamp;
  }

  /** `cleanUp` runs when the build ends, however it does. */
  atEnd(cleanUp: () => void): void {
    this.cleanUps.unshift(cleanUp);
  }

  dispose(): void {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }
}
