// The first thread of an analyser. The checker blocks its own thread, on a macro perhaps for long,
// so this one stays free to end a macro whose text is stale, and to end all when the editor is gone.

import { Worker } from 'node:worker_threads';
import { remove } from '../../system/files.ts';
import type { FromAnalyser, Setup, ToAnalyser } from '../messages.ts';

export type FromChecker =
  FromAnalyser | { readonly kind: 'started' | 'ended'; readonly processId: number };

export interface CheckerData {
  readonly setup: Setup;
  readonly shared: Int32Array;
}

/** The places in `shared`: the last epoch that the checker has read, and how many macros were ended. */
export const slots = { epoch: 0, endedMacros: 1 } as const;

/** In milliseconds after an edit: for a macro to return, and for anything at all. */
const patience = { macro: 250, checker: 90_000 };

/** Most of what a keystroke allocates then dies before it is copied once. */
const resourceLimits = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96 };

export function guardAnalyser(script: string): void {
  process.once('disconnect', endAll);
  process.once('message', (setup: Setup) => new Guard(script, setup));
}

/** The process leads a group, which has the C compilers and the supervisors of the macros. */
function endAll(): void {
  if (process.env.NEAT_ANALYSER_FOLDER) remove(process.env.NEAT_ANALYSER_FOLDER);
  process.kill(-process.pid, 'SIGTERM');
}

class Guard {
  private readonly shared = new Int32Array(new SharedArrayBuffer(8));
  private readonly macros = new Set<number>();
  private epoch = 0;
  private watch: NodeJS.Timeout | undefined;

  constructor(script: string, setup: Setup) {
    const workerData: CheckerData = { setup, shared: this.shared };
    const checker = new Worker(script, { workerData, resourceLimits });
    checker.on('error', (error) => console.error(error));
    checker.on('exit', endAll);
    checker.on('message', (message: FromChecker) => {
      if (message.kind === 'started') this.macros.add(message.processId);
      else if (message.kind === 'ended') this.macros.delete(message.processId);
      else if (process.connected) process.send?.(message, undefined, undefined, () => {});
    });
    process.on('message', (message: ToAnalyser) => {
      checker.postMessage(message);
      if (message.kind !== 'update') return;
      this.epoch = message.epoch;
      if (!this.watch) this.awaitReading(this.epoch, 0);
    });
  }

  private awaitReading(epoch: number, waited: number): void {
    this.watch = setTimeout(() => {
      const read = Atomics.load(this.shared, slots.epoch);
      this.watch = undefined;
      if (read >= this.epoch) return;
      if (read >= epoch) return this.awaitReading(this.epoch, 0);
      if (waited > patience.checker) return endAll();
      this.endMacros();
      this.awaitReading(epoch, waited + patience.macro);
    }, patience.macro);
  }

  private endMacros(): void {
    for (const processId of this.macros) {
      Atomics.add(this.shared, slots.endedMacros, 1);
      try {
        process.kill(processId, 'SIGTERM');
      } catch {
        // It has ended just now.
      }
    }
    this.macros.clear();
  }
}
