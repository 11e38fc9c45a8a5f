// Tells a tool that was stopped by its surroundings from one that refused its input.

import os from 'node:os';
import path from 'node:path';
import { refuse } from '../../system/failure.ts';
import type { Outcome } from '../../system/processes.ts';
import type { Tool } from './toolchain.ts';

/** Throws if the cause of the failure is not the input. */
export function refuseIfStopped({ program }: Tool, { signal, stderr }: Outcome): void {
  const name = path.basename(program);
  if (/No space left on device|Disk quota exceeded/.test(stderr)) {
    refuse(
      `\`${name}\` cannot write its output: the disk is full`,
      `free some space in \`${os.tmpdir()}\`, or set TMPDIR to another folder`,
    );
  }
  if (signal === 'SIGXFSZ' || /File size limit exceeded|File too large/.test(stderr)) {
    refuse(`\`${name}\` cannot write its output: the file is larger than the system allows`);
  }
  const killed = signal ?? /\b(Killed|Terminated)\b/.exec(stderr)?.[1];
  if (killed !== undefined) {
    refuse(
      `\`${name}\` was killed (${killed}) before it finished`,
      'if memory ran out, try again with `-j1`',
    );
  }
}

export function refuseFailed(tool: Tool, outcome: Outcome, task: string, ...help: string[]): never {
  refuseIfStopped(tool, outcome);
  const headline = `\`${path.basename(tool.program)}\` failed to ${task}`;
  return refuse(`${headline} (status ${outcome.status})\n${outcome.stderr}`.trim(), ...help);
}
