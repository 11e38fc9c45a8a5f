// Reading and writing files so that nobody ever sees half of one.

import fs from 'node:fs';
import path from 'node:path';
import { systemErrorCode, trying } from './failure.ts';

/** Follows links. A path that cannot be reached counts as absent. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function isFolder(file: string): boolean {
  return statOf(file)?.isDirectory() ?? false;
}

/** Changes whenever the file does. It is empty for a file that is absent. */
export function stampOf(file: string): string {
  const stats = statOf(file);
  return stats === undefined ? '' : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

export function readBytes(file: string): Buffer {
  return trying(`read \`${file}\``, () => fs.readFileSync(file));
}

export function makeFolder(folder: string): void {
  trying(`create the folder \`${folder}\``, () => fs.mkdirSync(folder, { recursive: true }));
}

export function remove(fileOrFolder: string): void {
  fs.rmSync(fileOrFolder, { recursive: true, force: true });
}

/** Writes beside `file` and renames. Throws the system's own error. */
export function replaceFile(file: string, content: string | Uint8Array, mode = 0o666): void {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const partial = path.join(path.dirname(file), `.neat-${unique}.partial`);
  try {
    fs.writeFileSync(partial, content, { mode, flag: 'wx' });
    fs.renameSync(partial, file);
  } catch (error) {
    if (isFile(partial)) remove(partial);
    throw error;
  }
}

/** Writes a file that the user asked for, whole or not at all. */
export function writeOutput(file: string, content: string | Uint8Array, mode?: number): void {
  trying(`write \`${file}\``, () => {
    // A rename would put a plain file in the place of a device such as /dev/null.
    if (statOf(file) !== undefined && !isFile(file)) fs.writeFileSync(file, content);
    else replaceFile(file, content, mode);
  });
}

/** Whether `file` is `folder` or lies in it, by whole components. Both are absolute. */
export function contains(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** The files under `folder`, relative to it and sorted. Links to folders are not followed. */
export function filesUnder(folder: string, enters = (_subfolder: string) => true): string[] {
  const entries = trying(`read \`${folder}\``, () =>
    fs.readdirSync(folder, { withFileTypes: true }),
  );
  const found = entries.flatMap((entry) => {
    if (entry.name.startsWith('.')) return [];
    if (!entry.isDirectory()) return [entry.name];
    const subfolder = path.join(folder, entry.name);
    if (!enters(subfolder)) return [];
    return filesUnder(subfolder, enters).map((file) => `${entry.name}/${file}`);
  });
  return found.sort();
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Writes at once, so that the text stays in order with that of child processes. */
function writeStream(descriptor: number, content: string | Uint8Array): void {
  let rest = typeof content === 'string' ? Buffer.from(content) : content;
  while (rest.length > 0) {
    try {
      rest = rest.subarray(fs.writeSync(descriptor, rest));
    } catch (error) {
      const code = systemErrorCode(error);
      // A reader such as `head` has seen enough, and a failure of standard error cannot be told.
      if (code === 'EPIPE' || (descriptor === 2 && code !== 'EAGAIN')) return;
      if (code !== 'EAGAIN') throw error;
      pause(2);
    }
  }
}

export function printOut(content: string | Uint8Array): void {
  trying('write to standard output', () => writeStream(1, content));
}

export function printError(text: string): void {
  writeStream(2, text);
}
