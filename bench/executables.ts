/** Keeps the executables that other compilers make, since they take longer to build than to run. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { cacheFolder, hashOf } from '../compiler/system/cache.ts';

export type CommandLine = readonly [string, ...string[]];

const keptFolder = `${cacheFolder()}-bench`;
const versions = new Map<string, string>();

function versionOf(tool: string): string {
  const version = versions.get(tool) ?? execaSync(tool, ['--version']).stdout;
  versions.set(tool, version);
  return version;
}

/** The executable that `command` makes from `sources`, which are named from `folder`. */
export function buildOnce(
  folder: string,
  sources: readonly string[],
  command: (executable: string) => CommandLine,
): string {
  const general = command('');
  const contents = sources.map((source) => readFileSync(join(folder, source)));
  const kept = join(keptFolder, hashOf([versionOf(general[0]), ...general, ...contents]));
  if (existsSync(kept)) return kept;
  mkdirSync(keptFolder, { recursive: true });
  const scratch = mkdtempSync(join(keptFolder, 'partial-'));
  try {
    const executable = join(scratch, 'program');
    const [tool, ...args] = command(executable);
    execaSync(tool, args, { cwd: folder });
    renameSync(executable, kept);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return kept;
}
