// What `import c_header(...)` needs of the C compiler.

import { isUtf8 } from 'node:buffer';
import type { CHeaderHost, Preprocessed } from '../../macro/cimport/host.ts';
import { hashOf } from '../../system/cache.ts';
import { readBytes } from '../../system/files.ts';
import { type Outcome, type Steps, step } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { headerInputs, listFolders, withoutFolderList } from './header-inputs.ts';
import { refuseFailed, refuseIfStopped } from './tool-failure.ts';
import { findToolchain, identityOf, invoke, type Tool } from './toolchain.ts';

export function headerSearchPaths(): string[] {
  return ['CPATH', 'C_INCLUDE_PATH'].map((name) => process.env[name] ?? '');
}

/** A line that is not UTF-8 gets escapes for its bytes, so that its string literals keep them. */
function decoded(output: Buffer): string {
  if (isUtf8(output)) return output.toString();
  const escaped = (byte: string) => `\\${byte.charCodeAt(0).toString(8)}`;
  return output.toString('latin1').replace(/.+/g, (line) => {
    const bytes = Buffer.from(line, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : line.replace(/[\x80-\xff]/g, escaped);
  });
}

/** The last definitions, out of the output of `-dM`, of the macros that `text` undefines. */
function restoredDefinitions(text: string, finalDefinitions: string): string {
  const undefinedOnce = new Set(Array.from(text.matchAll(/^#undef (\w+)/gm), (match) => match[1]));
  return Array.from(finalDefinitions.matchAll(/^#define (\w+).*\n/gm))
    .filter(([, name]) => undefinedOnce.has(name))
    .map(([line]) => line)
    .join('');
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
    const { cache } = this.session;
    const key = this.keyOf('preprocessed', header, own);
    // An entry is a line with the stamp, a line with the files that it stands for, and the text.
    const [, stamp, list, cached] =
      /^(\w+)\n(\[[^\n]*)\n(.*)$/s.exec(cache.read(key)?.toString() ?? '') ?? [];
    if (cached !== undefined && stamp === this.stamp(JSON.parse(list))) return { text: cached };

    const outcome = this.runOn(header, own, '', ['-dD', '-E', listFolders]);
    if (outcome.status !== 0) return { failure: withoutFolderList(outcome.stderr) };
    let text = decoded(outcome.stdout);
    const { files, restoresMacros } = headerInputs(text, outcome.stderr);
    if (restoresMacros) {
      const { stdout } = this.runOn(header, own, '', ['-dM', '-E']);
      text += restoredDefinitions(text, decoded(stdout));
    }
    cache.write(key, Buffer.from(`${this.stamp(files)}\n${JSON.stringify(files)}\n${text}`));
    return { text };
  }

  complaints(header: string, own: readonly string[], code: string): string {
    const { cache } = this.session;
    const key = hashOf([this.keyOf('complaints', header, own), code, ...[...this.stamps].sort()]);
    const cached = cache.read(key);
    if (cached) return cached.toString();
    const { stderr } = this.runOn(header, own, code, [
      '-fsyntax-only',
      '-fdiagnostics-color=never',
    ]);
    cache.write(key, Buffer.from(stderr));
    return stderr;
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
        refuseFailed(cc, outcome, `compile the inline functions and macros of ${header}`);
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

  private keyOf(purpose: string, header: string, own: readonly string[]): string {
    const flags = this.flags(own);
    const paths = headerSearchPaths();
    const place = [...flags, ...paths].some(Boolean) ? process.cwd() : '';
    return hashOf([purpose, identityOf(this.compiler()), header, place, ...paths, ...flags]);
  }

  /** Runs the C compiler on `code`, after an `#include` of the header. */
  private runOn(
    header: string,
    own: readonly string[],
    code: string,
    action: readonly string[],
  ): Outcome {
    const cc = this.compiler();
    const args = [...this.flags(own), ...action, '-x', 'c', '-'];
    const command = invoke(cc, args, `#include <${header}>\n${code}`);
    const outcome = this.session.runner.runBlocking({ ...command, env: { LC_ALL: 'C' } });
    refuseIfStopped(cc, outcome);
    return outcome;
  }

  private stamp(files: readonly string[]): string {
    const stamp = hashOf(files.map((file) => this.session.noteInput(file)));
    this.stamps.add(stamp);
    return stamp;
  }
}
