// The wait between two rounds of `-loop`.

import fs from 'node:fs';
import { systemErrorCode } from '../system/failure.ts';
import { pause, printOut, stampOf } from '../system/files.ts';
import type { Session } from './session.ts';
import { displayPath } from './sources.ts';

const pollMilliseconds = 100;

/** False at the end of standard input. */
function awaitReturn(): boolean {
  printOut('Press <return> to continue.\n');
  for (;;) {
    try {
      return fs.readSync(0, Buffer.alloc(1)) > 0;
    } catch (error) {
      if (systemErrorCode(error) !== 'EAGAIN') return false;
      pause(pollMilliseconds);
    }
  }
}

// Polling sees what notifications miss: editors that replace the file, and network folders.
function awaitChange(inputs: ReadonlyMap<string, string>): boolean {
  if (inputs.size === 0) return false;
  printOut('Change any file to continue.\n');
  for (;;) {
    const [changed] = [...inputs].find(([file, stamp]) => stampOf(file) !== stamp) ?? [];
    // After a change, the pause lets the editor finish writing.
    pause(pollMilliseconds);
    if (changed === undefined) continue;
    printOut(`File '${displayPath(changed)}' changed, continuing...\n`);
    return true;
  }
}

/** Whether to build again. */
export function awaitNextRound({ args, inputs }: Session): boolean {
  return args.has('watch') ? awaitChange(inputs) : awaitReturn();
}
