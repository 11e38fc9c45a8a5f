// The C runtime, compiled once for each toolchain and target.

import path from 'node:path';
import { hashOf } from '../../system/cache.ts';
import { filesUnder, readBytes } from '../../system/files.ts';
import { type Steps, step } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { refuseFailed } from './tool-failure.ts';
import { findArchiver, identityOf, invoke, type Tool } from './toolchain.ts';

function runtimeFlags({ sanitize }: Settings): string[] {
  return [
    ...['-std=gnu11', '-O2', '-pipe', '-w', '-ffunction-sections', '-fdata-sections'],
    ...(sanitize ? [`-fsanitize=${sanitize}`, '-fno-omit-frame-pointer'] : []),
  ];
}

/** Gives the path of the archive. */
export function* runtimeArchive(session: Session, settings: Settings, cc: Tool): Steps<string> {
  const { cache, scratch } = session;
  const folder = session.installation.runtime;
  const files = filesUnder(folder).filter((file) => /\.[ch]$/.test(file));
  const flags = runtimeFlags(settings);
  const contents = files.flatMap((file) => [file, readBytes(path.join(folder, file))]);
  const key = hashOf(['runtime', identityOf(cc), ...flags, ...contents]);
  const cached = cache.read(key);
  if (cached !== undefined) return scratch.write('runtime.a', cached);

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
  cache.write(key, readBytes(archive));
  return archive;
}
