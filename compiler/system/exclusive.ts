// Keeps two compilers from changing one folder of the cache at the same time.

import fs from 'node:fs';
import path from 'node:path';
import { systemErrorCode, trying } from './failure.ts';
import { makeFolder, pause, printError, remove } from './files.ts';

const pollMilliseconds = 50;
const pollsBeforeNotice = 60;

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return systemErrorCode(error) === 'EPERM';
  }
}

/**
 * The lock is a folder that holds one file, named after its owner. A rename onto a folder succeeds
 * only if that is empty, so a dead owner's file can be removed with no risk to a newer owner's.
 */
function tryLock(lock: string, claim: string): boolean {
  try {
    fs.renameSync(claim, lock);
    return true;
  } catch (error) {
    if (!['ENOTEMPTY', 'EEXIST'].includes(systemErrorCode(error) ?? '')) throw error;
    for (const owner of fs.readdirSync(lock)) {
      if (!isRunning(Number(owner))) remove(path.join(lock, owner));
    }
    return false;
  }
}

export function exclusively<T>(folder: string, action: () => T): T {
  const lock = path.join(folder, 'lock');
  const claim = `${lock}-${process.pid}`;
  makeFolder(claim);
  trying(`lock \`${folder}\``, () => {
    fs.writeFileSync(path.join(claim, String(process.pid)), '');
    for (let polls = 1; !tryLock(lock, claim); polls++) {
      if (polls === pollsBeforeNotice) printError(`Waiting for another build to release ${lock}\n`);
      pause(pollMilliseconds);
    }
  });
  try {
    return action();
  } finally {
    remove(path.join(lock, String(process.pid)));
  }
}

/** Has `fill` make a folder that then becomes `target` in one step. Call it holding the lock. */
export function installFolder(target: string, fill: (partial: string) => void): void {
  const parent = path.dirname(target);
  const partial = path.join(parent, `partial-${process.pid}`);
  trying(`write \`${target}\``, () => {
    for (const name of fs.readdirSync(parent)) {
      if (name.startsWith('partial-')) remove(path.join(parent, name));
    }
    try {
      fill(partial);
      remove(target);
      fs.renameSync(partial, target);
    } finally {
      remove(partial);
    }
  });
}
