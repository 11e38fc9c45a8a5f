// The compiler recurses over the program's trees. Node's own stack of 1 MB holds nearly every
// program, and a thread with a larger one costs as much to start as Node itself, so only a build
// that overflows is done again in one.

import { refuse } from '../system/failure.ts';

const stackSizeMb = 1024;

/** Gives the exit status. */
export async function runWithDeepStack(words: readonly string[], script: string): Promise<number> {
  const { isMainThread, Worker } = await import('node:worker_threads');
  if (!isMainThread) {
    refuse(
      'the program is nested too deeply to compile',
      'look for a template or a macro that expands without end',
    );
  }
  const worker = new Worker(script, { argv: [...words], resourceLimits: { stackSizeMb } });
  return new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
}
