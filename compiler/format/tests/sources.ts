// The Neat files of this project.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { CompileError } from '../../source/diagnostic.ts';
import { filesUnder } from '../../system/files.ts';
import { read } from '../reading.ts';

export const checkout = fileURLToPath(new URL('../../..', import.meta.url));

export interface Source {
  readonly path: string;
  readonly text: string;
}

/** `folder` is absolute, or relative to the checkout. */
export function sourcesIn(folder: string): Source[] {
  const root = path.resolve(checkout, folder);
  return filesUnder(root)
    .filter((file) => file.endsWith('.nt'))
    .map((file) => ({
      path: path.join(folder, file),
      text: fs.readFileSync(path.join(root, file), 'utf8'),
    }));
}

export function parses(source: Source): boolean {
  try {
    read({ id: 0, ...source });
    return true;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}
