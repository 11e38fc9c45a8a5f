import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file and the bundle in dist/ both lie one folder below the root.
export const projectRoot = join(fileURLToPath(import.meta.url), '..', '..');

export const ownCorpus = join(projectRoot, 'conformance');
export const ownManual = join(projectRoot, 'docs');

export function cacheFolder(...parts: string[]): string {
  const base = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  return join(base, 'neat-conformance', ...parts);
}

/** A problem with the request or the machine, shown as one message without a stack trace. */
export class HarnessError extends Error {}
