// package-lock.json, byte for byte as Neat 0.7 writes it.

import { fail } from '../source/diagnostic.ts';
import { isFile, readBytes } from '../system/files.ts';
import { parseJsonFile } from './json-file.ts';
import { isVersion, type Version } from './versions.ts';

export const lockName = 'package-lock.json';

/** From source to version, in the order of the file. */
export type Pins = ReadonlyMap<string, Version>;

export function readLock(path: string): Pins | undefined {
  if (!isFile(path)) return undefined;
  const help = `delete ${lockName} to choose all versions afresh`;
  const pins = new Map<string, Version>();
  for (const [source, value] of parseJsonFile(path, readBytes(path), help).object(lockName)) {
    const version = value.text ?? '';
    if (!isVersion(version)) fail(value.span, 'expected a version like "1.2.3"', { help: [help] });
    pins.set(source, version);
  }
  return pins;
}

export function formatLock(pins: Pins): string {
  const entries = Array.from(pins, (entry) => entry.map((text) => JSON.stringify(text)).join(': '));
  return `{${entries.join(', ')}}`;
}
