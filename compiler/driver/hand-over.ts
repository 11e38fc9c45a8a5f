// Keeps a project on the release of the compiler that it names.

import { manifestName, pinnedCompilerOf } from '../packages/manifest.ts';
import { installCompiler, isEarlierRelease } from '../packages/pinned-compiler.ts';
import { isVersion } from '../packages/versions.ts';
import { refuse } from '../system/failure.ts';
import { isFile, readBytes } from '../system/files.ts';
import { statusOf } from './execute.ts';
import { compilerVersion } from './installation.ts';
import { resolveOptions } from './project.ts';
import type { Session } from './session.ts';

const firstOwnVersion = '0.8.0';

/** These build nothing of a project, and the release that it names may lack them. */
const ownCommands = ['init', 'add', 'remove', 'fmt', 'doctor'];

function wantedVersion({ args }: Session): string | undefined {
  const [command, operand] = args.positional;
  // Opening a folder in an editor must not fetch and run what that folder asks for.
  if (command === 'lsp') return undefined;
  const aboutProject = !ownCommands.includes(command) && !operand?.endsWith('.nt');
  if (args.has('compiler-version') || !aboutProject) return args.last('compiler-version');
  return isFile(manifestName) ? pinnedCompilerOf(readBytes(manifestName)) : undefined;
}

/** The exit status of the other release, if one is wanted. */
export async function handOver(session: Session, words: readonly string[]) {
  const { args, reporter, runner } = session;
  const version = wantedVersion(session)?.replace(/^v/, '');
  if (version === undefined || version === compilerVersion) return undefined;
  if (isEarlierRelease(version, firstOwnVersion)) {
    reporter.note(`this was written for Neat ${version}; building it with ${compilerVersion}`);
    return undefined;
  }
  if (!isVersion(version)) {
    refuse(`\`${version}\` is no version of the compiler`, `write it like \`${compilerVersion}\``);
  }
  const source = args.last('compiler-source') || process.env.NEAT_COMPILER_SOURCE;
  if (!source) {
    if (isEarlierRelease(version, compilerVersion)) return undefined;
    refuse(
      `Neat ${version} is asked for, but this is ${compilerVersion}`,
      'set NEAT_COMPILER_SOURCE to the git repository of the compiler, to fetch that release',
      `or build with this one: \`-compiler-version ${compilerVersion}\``,
    );
  }
  const script = installCompiler(version, source, resolveOptions(session));
  const command = { program: process.execPath, args: [script, ...words] };
  return statusOf(await runner.runInForeground(command));
}
