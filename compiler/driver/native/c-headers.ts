// What `import c_header(...)` needs of the C compiler.

import path from 'node:path';
import type { CHeaderHost, Preprocessed } from '../../macro/cimport/host.ts';
import { hashOf } from '../../system/cache.ts';
import { readBytes } from '../../system/files.ts';
import { type Steps, step } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { refuseFailed, refuseIfStopped } from './tool-failure.ts';
import { findToolchain, identityOf, invoke, type Tool } from './toolchain.ts';

export function headerSearchPaths(): string[] {
  return ['CPATH', 'C_INCLUDE_PATH'].map((name) => process.env[name] ?? '');
}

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

interface Wrappers {
  readonly header: string;
  readonly flags: readonly string[];
  readonly code: Set<string>;
}

/** The calls of `linkWith` so far, and what stands for the headers' contents. */
export interface HeaderWork {
  readonly wrappers: readonly Parameters<CHeaderHost['linkWith']>[];
  readonly stamps: readonly string[];
}

export class CHeaders implements CHeaderHost {
  readonly system: 'linux' | 'windows';
  private readonly session: Session;
  private readonly settings: Settings;
  private readonly wrappers = new Map<string, Wrappers>();
  /** Stands for the contents of all the headers that have been read. */
  private readonly stamps = new Set<string>();

  constructor(session: Session, settings: Settings) {
    this.system = settings.target.system;
    this.session = session;
    this.settings = settings;
  }

  preprocess(header: string, own: readonly string[]): Preprocessed {
    const { cache, runner } = this.session;
    const cc = this.compiler();
    const flags = this.flags(own);
    const place = flags.length > 0 ? process.cwd() : '';
    const key = hashOf(['header', identityOf(cc), header, place, ...headerSearchPaths(), ...flags]);
    const [, stamp, cached] = /^(\w+)\n(.*)$/s.exec(cache.read(key)?.toString() ?? '') ?? [];
    if (cached !== undefined && stamp === this.stamp(cached, flags, header))
      return { text: cached };

    const command = invoke(cc, [...flags, '-dD', '-E', '-x', 'c', '-'], `#include <${header}>\n`);
    const outcome = runner.runBlocking({ ...command, env: { LC_ALL: 'C' } });
    refuseIfStopped(cc, outcome);
    if (outcome.status !== 0) return { failure: outcome.stderr };
    const text = outcome.stdout.toString();
    cache.write(key, Buffer.from(`${this.stamp(text, flags, header)}\n${text}`));
    return { text };
  }

  linkWith(header: string, flags: readonly string[], code: string): void {
    const key = JSON.stringify([header, ...flags]);
    const wrappers = this.wrappers.get(key) ?? { header, flags, code: new Set() };
    wrappers.code.add(code);
    this.wrappers.set(key, wrappers);
  }

  get work(): HeaderWork {
    const wrappers = [...this.wrappers.values()].flatMap(({ header, flags, code }) =>
      [...code].map((each): HeaderWork['wrappers'][number] => [header, flags, each]),
    );
    return { wrappers, stamps: [...this.stamps] };
  }

  /** Adds the work of an earlier build, whose headers are unchanged. */
  resume({ wrappers, stamps }: HeaderWork): void {
    for (const wrapper of wrappers) this.linkWith(...wrapper);
    for (const stamp of stamps) this.stamps.add(stamp);
  }

  /** Compiles the code given to `linkWith`, and gives the paths of the objects. */
  *objects(): Steps<string[]> {
    const { cache, scratch } = this.session;
    const objects: string[] = [];
    for (const { header, flags, code } of this.wrappers.values()) {
      const cc = this.compiler();
      const text = [`#include <${header}>`, ...code, ''].join('\n');
      const args = [...this.flags(flags), '-O2', '-w', '-c', '-x', 'c', '-'];
      const key = hashOf(['wrappers', identityOf(cc), ...args, text, ...[...this.stamps].sort()]);
      const cached = cache.read(key);
      const object = cached ? scratch.write('header.o', cached) : scratch.path('header.o');
      objects.push(object);
      if (cached) continue;
      const outcome = yield* step(invoke(cc, [...args, '-o', object], text));
      if (outcome.status !== 0)
        refuseFailed(cc, outcome, `compile the inline functions of ${header}`);
      cache.write(key, readBytes(object));
    }
    return objects;
  }

  /** Headers are written for the compiler that links them, and gcc starts sooner than clang. */
  private compiler(): Tool {
    return findToolchain(this.session, { ...this.settings, sanitize: undefined }).linker;
  }

  private flags(own: readonly string[]): string[] {
    return [...this.settings.includeFolders.map((folder) => `-I${folder}`), ...own];
  }

  private stamp(text: string, flags: readonly string[], header: string): string {
    const files = dependenciesOf(text, flags, header);
    const stamp = hashOf(files.map((file) => this.session.noteInput(file)));
    this.stamps.add(stamp);
    return stamp;
  }
}
