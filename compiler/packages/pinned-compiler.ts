// Another release of this compiler, fetched and built once into the cache.

import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../system/cache.ts';
import { exclusively, installFolder } from '../system/exclusive.ts';
import { refuse } from '../system/failure.ts';
import { isFile, printError, readBytes } from '../system/files.ts';
import { findProgram, type Runner } from '../system/processes.ts';
import { parseJsonFile } from './json-file.ts';
import { manifestName } from './manifest.ts';
import { type FetchOptions, Repository } from './repository.ts';
import { cacheNameOf, sourceProblem } from './source-names.ts';
import { compareVersions, type Version } from './versions.ts';

/** A compiler builds what the releases before it built. */
export function isEarlierRelease(version: string, than: string): boolean {
  return /^\d+(\.\d+)*$/.test(version) && compareVersions(version, than.replace(/-.*/, '')) < 0;
}

/** Where every release has its command after `npm run build`. */
const entryPoint = 'dist/neat.cjs';

function build(folder: string, version: Version, runner: Runner): void {
  const manifest = path.join(folder, manifestName);
  const own = parseJsonFile(manifest, readBytes(manifest)).object(manifestName).get('version');
  // A release that took itself for another version would hand over again, for ever.
  if (own?.text !== version)
    refuse(`the tag v${version} holds version ${own?.text} of the compiler`);
  const program = findProgram('npm') ?? refuse(`npm is needed to build Neat ${version}`);
  for (const args of [
    ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'],
    ['run', 'build'],
  ]) {
    const { status, stdout, stderr } = runner.runBlocking({ program, args, cwd: folder });
    if (status !== 0) refuse(`cannot build Neat ${version}\n${stdout}${stderr}`.trim());
  }
  if (!isFile(path.join(folder, entryPoint))) refuse(`Neat ${version} built no ${entryPoint}`);
}

/** The script that runs release `version` from the git repository `source`. */
export function installCompiler(version: Version, source: string, options: FetchOptions): string {
  const problem = sourceProblem(source);
  if (problem !== undefined) refuse(`the source of the compiler ${problem}`);
  const releases = path.join(cacheFolder(), 'compilers', cacheNameOf(source));
  const folder = path.join(releases, `v${version}`);
  const script = path.join(folder, entryPoint);
  if (isFile(script)) return script;
  if (options.offline) {
    refuse(`Neat ${version} is not in the cache, and \`--offline\` forbids fetching it`);
  }
  const repository = new Repository(source, options);
  const commit = repository.tags().get(version);
  if (commit === undefined) {
    const known = [...repository.tags().keys()].join(', ') || 'none';
    refuse(`\`${source}\` has no release ${version} of the compiler`, `its releases: ${known}`);
  }
  const checkout = repository.checkout(commit);
  exclusively(releases, () => {
    if (isFile(script)) return;
    printError(`Building Neat ${version}; this is needed only once\n`);
    installFolder(folder, (partial) => {
      fs.cpSync(checkout, partial, { recursive: true, verbatimSymlinks: true });
      build(partial, version, options.runner);
    });
  });
  return script;
}
