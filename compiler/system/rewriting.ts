// Reading a user's text from a pipe, and changing a user's file in place.

import fs from 'node:fs';
import path from 'node:path';
import { refuse, systemErrorCode, trying } from './failure.ts';
import { pause, remove } from './files.ts';

export function readStandardInput(): Buffer {
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(1 << 16);
  return trying('read standard input', () => {
    for (;;) {
      try {
        const length = fs.readSync(0, buffer);
        if (length === 0) return Buffer.concat(chunks);
        chunks.push(Buffer.from(buffer.subarray(0, length)));
      } catch (error) {
        // A pipe that does not block has nothing yet.
        if (systemErrorCode(error) !== 'EAGAIN') throw error;
        pause(2);
      }
    }
  });
}

/** Whole or not at all. A link stays a link, and the file keeps its mode and, if it can, its owner. */
export function rewriteFile(file: string, content: Uint8Array): void {
  trying(`write \`${file}\``, () => {
    const target = fs.realpathSync.native(file);
    const { mode, uid, gid } = fs.statSync(target);
    // A rename asks only for the right to change the folder.
    if ((mode & 0o222) === 0) refuse(`cannot write \`${file}\`: it is read-only`);
    fs.accessSync(target, fs.constants.W_OK);
    const scratch = fs.mkdtempSync(path.join(path.dirname(target), '.neat-'));
    try {
      const partial = path.join(scratch, 'partial');
      fs.writeFileSync(partial, content, { flush: true });
      keepOwner(partial, uid, gid);
      fs.chmodSync(partial, mode);
      fs.renameSync(partial, target);
    } finally {
      remove(scratch);
    }
  });
}

function keepOwner(file: string, uid: number, gid: number): void {
  try {
    fs.chownSync(file, uid, gid);
  } catch (error) {
    // Only root can give a file away.
    if (systemErrorCode(error) === undefined) throw error;
  }
}
