// The passes over the IR, in the order in which they run.

import { expandCounts } from '../counts.ts';
import type { Module } from '../module.ts';
import { cancelCounts } from './cancel-counts.ts';
import { removeProvedChecks } from './proved-checks.ts';
import { type MovableBlock, moveBlocksToStack } from './stack-blocks.ts';
import { removeUnusedFunctions } from './unused-functions.ts';

export interface PassOptions {
  readonly optimize: boolean;
  readonly disabled?: ReadonlySet<string> | undefined;
  readonly afterPass?: ((name: string, module: Module) => void) | undefined;
  /** The program reads reference counts, so none may change. */
  readonly literalCounts: boolean;
  /** The blocks that could live on the stack, by the name of the routine that allocates each. */
  readonly movableBlocks: ReadonlyMap<string, MovableBlock>;
}

const passes: Record<string, (module: Module, options: PassOptions) => void> = {
  'proved-checks': removeProvedChecks,
  'cancel-counts': (module, { literalCounts }) => literalCounts || cancelCounts(module),
  'stack-blocks': (module, options) =>
    options.literalCounts || moveBlocksToStack(module, options.movableBlocks),
  'unused-functions': removeUnusedFunctions,
};

export const passNames: readonly string[] = Object.keys(passes);

export function runPasses(module: Module, options: PassOptions): void {
  for (const [name, run] of options.optimize ? Object.entries(passes) : []) {
    if (options.disabled?.has(name)) continue;
    run(module, options);
    options.afterPass?.(name, module);
  }
  expandCounts(module);
}
