// The C runtime, compiled once for each toolchain and target.

import path from 'node:path';
import tty from 'node:tty';
import { hashOf } from '../../system/cache.ts';
import { filesUnder, printError, readBytes } from '../../system/files.ts';
import { type Steps, step } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { refuseFailed } from './tool-failure.ts';
import { findArchiver, identityOf, invoke, type Tool } from './toolchain.ts';

function runtimeFlags({ sanitize }: Settings): string[] {
  return [
    '-std=gnu11',
    '-O2',
    '-pipe',
    '-w',
    '-ffunction-sections',
    '-fdata-sections',
    ...(sanitize ? [`-fsanitize=${sanitize}`, '-fno-omit-frame-pointer'] : []),
  ];
}

function* compileRuntime(
  session: Session,
  settings: Settings,
  cc: Tool,
  files: readonly string[],
): Steps<Buffer> {
  const { scratch } = session;
  const folder = session.installation.runtime;
  const flags = runtimeFlags(settings);
  if (tty.isatty(2))
    printError('Compiling the runtime for this toolchain; this is needed only once\n');
  const units = files
    .filter((file) => file.endsWith('.c'))
    .map((file) => ({ file, object: scratch.path(`${path.basename(file, '.c')}.o`) }));
  const outcomes = yield units.map(({ file, object }) =>
    invoke(cc, [...flags, '-I', folder, '-c', path.join(folder, file), '-o', object]),
  );
  const failed = outcomes.find(({ status }) => status !== 0);
  if (failed !== undefined) {
    const headers = settings.target.system === 'windows' ? 'gcc-mingw-w64-x86-64' : 'libc6-dev';
    const help = `it needs the C library's headers: \`sudo apt install ${headers}\``;
    refuseFailed(cc, failed, 'compile the runtime', help);
  }
  const archiver = findArchiver(settings.target);
  const archive = scratch.path('runtime.a');
  const outcome = yield* step(invoke(archiver, ['rcs', archive, ...units.map((u) => u.object)]));
  if (outcome.status !== 0) refuseFailed(archiver, outcome, 'pack the runtime');
  return readBytes(archive);
}

/** Gives the path of the archive. */
export function* runtimeArchive(session: Session, settings: Settings, cc: Tool): Steps<string> {
  const { cache, prebuilt, scratch } = session;
  const folder = session.installation.runtime;
  const files = filesUnder(folder).filter((file) => /\.[ch]$/.test(file));
  const contents = files.flatMap((file) => [file, readBytes(path.join(folder, file))]);
  const key = hashOf(['runtime', identityOf(cc), ...runtimeFlags(settings), ...contents]);
  let archive = prebuilt.read(key) ?? cache.read(key);
  if (archive === undefined) {
    archive = yield* compileRuntime(session, settings, cc, files);
    cache.write(key, archive);
  }
  prebuilt.write(key, archive);
  return scratch.write('runtime.a', archive);
}
