// package-lock.json, in the format of Neat 0.7: one object from source to version.
//
// The commit of a pin is a second entry, so that older compilers still open the file. To them it is
// the pin of a package that nothing uses, which they keep:
//
//     {"../shapes": "1.2.0", "../shapes#4f2a…": "1.2.0"}

import { fail } from '../source/diagnostic.ts';
import { isFile, readBytes } from '../system/files.ts';
import { parseJsonFile } from './json-file.ts';
import { isVersion, type Version } from './versions.ts';

export const lockName = 'package-lock.json';

/** The full hash of a git commit. */
export type Commit = string;

export interface Pin {
  readonly version: Version;
  /** Absent in the files of Neat 0.7 and 0.8.0. */
  readonly commit?: Commit;
}

/** By source, in the order of the file. */
export type Pins = ReadonlyMap<string, Pin>;

export function readLock(path: string): Pins | undefined {
  if (!isFile(path)) return undefined;
  const help = `delete ${lockName} to choose all versions afresh`;
  const pins = new Map<string, Pin>();
  const commits: [string, Pin][] = [];
  for (const [key, value] of parseJsonFile(path, readBytes(path), help).object(lockName)) {
    const version = value.text ?? '';
    if (!isVersion(version)) fail(value.span, 'expected a version like "1.2.3"', { help: [help] });
    const [, source, commit] = /^(.+)#([0-9a-f]{40}|[0-9a-f]{64})$/.exec(key) ?? [];
    if (source === undefined) pins.set(key, { version });
    else commits.push([source, { version, commit }]);
  }
  for (const [source, pin] of commits) {
    // An older compiler moves a version and leaves the entry of its commit behind.
    if (pins.get(source)?.version === pin.version) pins.set(source, pin);
  }
  return pins;
}

export function formatLock(pins: Pins): string {
  const entries = Array.from(pins).flatMap(([source, { version, commit }]) => {
    const keys = commit === undefined ? [source] : [source, `${source}#${commit}`];
    return keys.map((key) => `${JSON.stringify(key)}: "${version}"`);
  });
  return `{${entries.join(', ')}}`;
}

export function abbreviate(commit: Commit): string {
  return commit.slice(0, 10);
}

/** `1.0.0 -> 1.1.0`, or nothing if both stand for the same code. */
export function describeMove(from: Pin | undefined, to: Pin): string | undefined {
  if (from?.version !== to.version) return `${from?.version ?? '(new)'} -> ${to.version}`;
  if (from.commit === undefined || to.commit === undefined) return undefined;
  if (from.commit === to.commit) return undefined;
  return `${to.version}, commit ${abbreviate(from.commit)} -> ${abbreviate(to.commit)}`;
}
