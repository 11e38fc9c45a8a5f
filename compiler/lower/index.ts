// From the typed tree to the IR: layouts, copies and drops, closures and run-time checks.

import type { Program } from '../check/typed/program.ts';
import type * as ir from '../ir/index.ts';
import { passNames, runPasses } from '../ir/passes/index.ts';
import { locateFault } from '../source/fault.ts';
import { movableBlocks } from './allocation.ts';
import { defineCensus, defineEntry } from './entry.ts';
import { lowerFunction } from './functions.ts';
import { defineMethodTables, defineObjectDestroyers } from './objects.ts';
import { type LowerOptions, loweringOptimizations } from './options.ts';
import { Unit } from './unit.ts';

export type { LowerOptions } from './options.ts';

/** All that `disabled` may name, in the order in which they apply. */
export const optimizationNames: readonly string[] = [...loweringOptimizations, ...passNames];

/** Lowers and optimizes all that `main` and the selected unittests reach. */
export function lowerProgram(program: Program, options: LowerOptions): ir.Module {
  const unit = new Unit(program, options);
  defineEntry(unit);
  defineObjectDestroyers(unit);
  const writeRoutines = (): void => {
    for (let write = unit.pending.pop(); write; write = unit.pending.pop()) write();
  };
  writeRoutines();
  for (const [fn, name] of unit.functions) {
    try {
      lowerFunction(unit, fn, name);
      writeRoutines();
    } catch (error) {
      throw locateFault(error, fn.span);
    }
  }
  defineMethodTables(unit);
  defineCensus(unit);
  options.afterPass?.('lower', unit.module);
  runPasses(unit.module, {
    ...options,
    literalCounts: unit.literalCounts,
    movableBlocks: movableBlocks(unit),
  });
  return unit.module;
}
