// Runs the C preprocessor for `import c_header(...)`.

import path from 'node:path';
import type { CHeaderHost, Preprocessed } from '../../macro/cimport/host.ts';
import { hashOf } from '../../system/cache.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { refuseIfStopped } from './tool-failure.ts';
import { findToolchain, identityOf, invoke } from './toolchain.ts';

const searchVariables = ['CPATH', 'C_INCLUDE_PATH'];

/** The files that were read, and the folders where a new file could come to hide one of them. */
function dependenciesOf(text: string, flags: readonly string[], header: string): string[] {
  const markers = text.matchAll(/^# \d+ "([^<].*)"/gm);
  const files = Array.from(markers, (match) => (match[1] ?? '').replace(/\\(.)/g, '$1'));
  const folders = flags.flatMap((flag, at) =>
    flag.startsWith('-I') ? [flag.slice(2) || (flags[at + 1] ?? '')] : [],
  );
  const names = [header, ...files.map((file) => path.basename(file))];
  const rivals = folders.flatMap((folder) => names.map((name) => path.join(folder, name)));
  return [...new Set([...files, ...rivals])];
}

function preprocess(session: Session, settings: Settings, header: string, own: readonly string[]) {
  const { cache, runner } = session;
  // Headers are written for the compiler that links them, and gcc also starts sooner than clang.
  const { linker: cc } = findToolchain(session, { ...settings, sanitize: undefined });
  const flags = [...settings.includeFolders.map((folder) => `-I${folder}`), ...own];
  const place = flags.length > 0 ? process.cwd() : '';
  const search = searchVariables.map((name) => process.env[name] ?? '');
  const key = hashOf(['header', identityOf(cc), header, place, ...search, ...flags]);
  const stamps = (text: string) =>
    hashOf(dependenciesOf(text, flags, header).map((file) => session.noteInput(file)));

  const [, stamp, cached] = /^(\w+)\n(.*)$/s.exec(cache.read(key)?.toString() ?? '') ?? [];
  if (cached !== undefined && stamp === stamps(cached)) return { text: cached };
  const command = invoke(cc, [...flags, '-dD', '-E', '-x', 'c', '-'], `#include <${header}>\n`);
  const outcome = runner.runBlocking({ ...command, env: { LC_ALL: 'C' } });
  refuseIfStopped(cc, outcome);
  if (outcome.status !== 0) return { failure: outcome.stderr };
  const text = outcome.stdout.toString();
  cache.write(key, Buffer.from(`${stamps(text)}\n${text}`));
  return { text };
}

export function cHeaderHost(session: Session, settings: Settings): CHeaderHost {
  return {
    system: settings.target.system,
    preprocess: (header, flags): Preprocessed => preprocess(session, settings, header, flags),
  };
}
