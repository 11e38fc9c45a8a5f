// The passes over the IR, in the order in which they run.

import type { Func, Module } from '../module.ts';
import { boundGrowth } from './bound-growth.ts';
import { cancelCounts } from './cancel-counts.ts';
import { deferCounts } from './defer-counts.ts';
import { markExactIndexes } from './exact-indexes.ts';
import { flattenPredicate } from './flat-predicates.ts';
import { inlineSmallFunctions } from './inline.ts';
import { readPayloadsLate } from './late-payloads.ts';
import { versionLoops } from './loop-checks.ts';
import { promoteSlots } from './promote-slots.ts';
import { removeProvedChecks } from './proved-checks.ts';
import { simplify } from './simplify.ts';
import { type MovableBlock, moveBlocksToStack } from './stack-blocks.ts';
import { removeUnusedFunctions } from './unused-functions.ts';

export interface PassOptions {
  readonly optimize: boolean;
  /** A debugger is to see each function, so none is inlined here. */
  readonly debugVariables: boolean;
  readonly disabled?: ReadonlySet<string> | undefined;
  readonly afterPass?: ((name: string, module: Module) => void) | undefined;
  /** The program reads reference counts, so none may change. */
  readonly literalCounts: boolean;
  /** The alias classes of the fields and captured variables that nothing overwrites. */
  readonly settledAliases?: ReadonlySet<string>;
  /** The blocks that could live on the stack, by the name of the routine that allocates each. */
  readonly movableBlocks: ReadonlyMap<string, MovableBlock>;
}

/** Promoting one slot can turn a pointer that was stored in it into the address of another. */
function promoteAll(func: Func): void {
  simplify(func);
  for (let round = 0; round < 4 && promoteSlots(func); round++) simplify(func);
}

const passes: Record<string, (module: Module, options: PassOptions) => void> = {
  'flat-predicates': (module) => module.functions.forEach(flattenPredicate),
  inline(module, { debugVariables, disabled }) {
    const tidy = disabled?.has('promote-slots') ? simplify : promoteAll;
    if (!debugVariables) inlineSmallFunctions(module, tidy);
  },
  'promote-slots': (module) => module.functions.forEach(promoteAll),
  'exact-indexes': (module) => module.functions.forEach(markExactIndexes),
  'proved-checks': removeProvedChecks,
  'cancel-counts'(module, { literalCounts, settledAliases = new Set() }) {
    if (!literalCounts) cancelCounts(module, settledAliases);
  },
  'defer-counts'(module, { literalCounts }) {
    if (!literalCounts) deferCounts(module);
  },
  'stack-blocks'(module, { literalCounts, movableBlocks }) {
    if (!literalCounts) moveBlocksToStack(module, movableBlocks);
  },
  'loop-checks'(module) {
    for (const func of module.functions.values()) if (versionLoops(func)) promoteAll(func);
  },
  'late-payloads': (module) => module.functions.forEach(readPayloadsLate),
  'unused-functions': removeUnusedFunctions,
  'bound-growth': boundGrowth,
};

export const passNames: readonly string[] = Object.keys(passes);

export function runPasses(module: Module, options: PassOptions): void {
  for (const [name, run] of options.optimize ? Object.entries(passes) : []) {
    if (options.disabled?.has(name)) continue;
    run(module, options);
    options.afterPass?.(name, module);
  }
}
