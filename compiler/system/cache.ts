// Results of earlier builds, by the hash of everything that went into them.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describeSystemError } from './failure.ts';
import { remove, replaceFile, statOf } from './files.ts';

/** A container's user may have none. Builds then go on without a cache, and say so. */
function homeFolder(): string {
  try {
    return os.homedir();
  } catch {
    return '/nonexistent';
  }
}

export function cacheFolder(): string {
  const { NEAT_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  const shared = () => XDG_CACHE_HOME || path.join(homeFolder(), '.cache');
  return path.resolve(NEAT_CACHE_DIR || path.join(shared(), 'neat'));
}

/** Differs for different lists, wherever their parts are cut. */
export function hashOf(parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

type Warn = (message: string, help: string) => void;

const checksumLength = 64;
const hour = 60 * 60 * 1000;
const maxBytes = 2 ** 30;
const maxAge = 30 * 24 * hour;

/** An entry starts with its checksum, so a damaged one is only a miss. No failure here is fatal. */
export class BuildCache {
  private readonly folder: string;
  private readonly reuse: boolean;
  private readonly warn: Warn | undefined;
  private writable: boolean;

  /** Without `warn`, the folder is only read. */
  constructor(folder: string, reuse: boolean, warn?: Warn) {
    this.folder = folder;
    this.reuse = reuse;
    this.warn = warn;
    this.writable = warn !== undefined;
  }

  read(key: string): Buffer | undefined {
    if (!this.reuse) return undefined;
    const file = path.join(this.folder, key);
    let content: Buffer | undefined;
    try {
      const entry = fs.readFileSync(file);
      const body = entry.subarray(checksumLength);
      if (entry.toString('latin1', 0, checksumLength) === hashOf([key, body])) content = body;
      if (this.writable) fs.utimesSync(file, new Date(), new Date());
    } catch {
      // An entry that is absent or unreadable is made again; one that is read-only still serves.
    }
    return content;
  }

  write(key: string, content: Uint8Array): void {
    if (!this.writable) return;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      const entry = Buffer.concat([Buffer.from(hashOf([key, content])), content]);
      replaceFile(path.join(this.folder, key), entry);
      this.trim();
    } catch (error) {
      this.writable = false;
      this.warn?.(
        `cannot write to the cache \`${this.folder}\`: ${describeSystemError(error)}`,
        'builds are slower without it; set NEAT_CACHE_DIR to a folder that you can write to',
      );
    }
  }

  /** Once an hour at most, drops the entries that have gone unused the longest. */
  private trim(): void {
    const stamp = `${this.folder}.trimmed`;
    const now = Date.now();
    if (now - (statOf(stamp)?.mtimeMs ?? 0) < hour) return;
    replaceFile(stamp, '');
    const entries = fs.readdirSync(this.folder).flatMap((name) => {
      const file = path.join(this.folder, name);
      const stats = statOf(file);
      return stats === undefined ? [] : [{ file, size: stats.size, used: stats.mtimeMs }];
    });
    let total = 0;
    for (const { file, size, used } of entries.sort((a, b) => b.used - a.used)) {
      total += size;
      if (total > maxBytes || now - used > maxAge) remove(file);
    }
  }
}
