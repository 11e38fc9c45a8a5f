// Bundles a program, runs it under V8's coverage and says which lines ran.

import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { execa } from 'execa';
import { type Lines, linesReached } from './lines.ts';

export interface Experiment {
  /** Absolute paths. All are loaded, so that a file that nothing imports counts too. */
  readonly files: readonly string[];
  /** The arguments of each process. They run side by side. */
  readonly runs: readonly (readonly string[])[];
  readonly scratch: string;
  readonly environment?: NodeJS.ProcessEnv;
  readonly define?: BuildOptions['define'];
}

export interface Measurement {
  /** By absolute path. */
  readonly lines: Lines;
  /** What each process that failed had to say. */
  readonly failures: readonly string[];
}

/** Nearly all of the usual 8 MB, in kilobytes: some cases nest as deeply as the language allows. */
const stackSize = 7600;

/**
 * esbuild drops a file that has no effect and no user, even without tree shaking. It takes an index
 * into an empty array for an effect, and a line of brackets is not counted.
 */
function keeping(files: readonly string[]): Plugin {
  return {
    name: 'keep-files',
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) =>
        files.includes(path)
          ? { contents: `${readFileSync(path, 'utf8')}\n;[][[]];`, loader: 'ts' }
          : undefined,
      ),
  };
}

export async function measure(experiment: Experiment): Promise<Measurement> {
  const { files, runs, scratch, environment, define } = experiment;
  const bundle = join(scratch, 'bundle.cjs');
  await build({
    stdin: {
      contents: files.map((file) => `import ${JSON.stringify(file)};`).join('\n'),
      resolveDir: scratch,
    },
    outfile: bundle,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    sourcemap: 'external',
    // A function that nothing calls must stay, to count as missed. Comments must go.
    treeShaking: false,
    minifyWhitespace: true,
    plugins: [keeping(files)],
    define,
  });

  const counts = join(scratch, 'counts');
  mkdirSync(counts);
  const endings = await Promise.all(
    runs.map((words) =>
      execa(process.execPath, [`--stack-size=${stackSize}`, bundle, ...words], {
        env: { ...environment, NODE_V8_COVERAGE: counts },
        stdin: 'ignore',
        stdout: 'ignore',
        reject: false,
      }),
    ),
  );
  const failures = endings
    .filter(({ failed }) => failed)
    .map(({ stderr, shortMessage }) => `${stderr}\n${shortMessage}`);

  const scripts = readdirSync(counts)
    .flatMap((name): Profiler.ScriptCoverage[] => readJson(join(counts, name)).result)
    .filter(({ url }) => url === pathToFileURL(bundle).href);
  const lines = linesReached(readFileSync(bundle, 'utf8'), readJson(`${bundle}.map`), scripts);
  const byPath = [...lines].map(([source, its]) => [resolve(scratch, source), its] as const);
  return { lines: new Map(byPath), failures };
}

function readJson(path: string) {
  return JSON.parse(readFileSync(path, 'utf8'));
}
