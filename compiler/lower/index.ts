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
import { Base, type Revision } from './patches/base.ts';
import { reviewPatch } from './patches/review.ts';
import { canBePatched, isNested, summarize } from './patches/summarize.ts';
import type { Summary } from './patches/summary.ts';
import { Unit } from './unit.ts';

export type { LowerOptions } from './options.ts';
export { type Revision, Unpatchable } from './patches/base.ts';
export type { Place, Summary } from './patches/summary.ts';

/** All that `disabled` may name, in the order in which they apply. */
export const optimizationNames: readonly string[] = [...loweringOptimizations, ...passNames];

function lowerFunctions(unit: Unit): void {
  const writeRoutines = (): void => {
    for (let write = unit.pending.pop(); write; write = unit.pending.pop()) write();
  };
  writeRoutines();
  for (const [fn, name] of unit.functions) {
    try {
      const { attributes } = lowerFunction(unit, fn, name);
      if (unit.options.patchable && !isNested(fn)) attributes.replaceable = true;
      if (unit.base?.replaced.has(fn)) attributes.exported = true;
      writeRoutines();
    } catch (error) {
      throw locateFault(error, fn.span);
    }
  }
}

function optimize(unit: Unit): ir.Module {
  const { module, options, literalCounts } = unit;
  options.afterPass?.('lower', module);
  runPasses(module, { ...options, literalCounts, movableBlocks: movableBlocks(unit) });
  return module;
}

export interface Lowered {
  readonly module: ir.Module;
  /** Gives what `lowerPatch` needs, unless the program cannot be patched. */
  summarize(linkName: (name: string) => string): Summary | undefined;
}

/** Lowers and optimizes all that `main` and the selected unittests reach. */
export function lowerProgram(program: Program, options: LowerOptions): Lowered {
  const unit = new Unit(program, options);
  defineEntry(unit);
  defineObjectDestroyers(unit);
  lowerFunctions(unit);
  defineMethodTables(unit);
  defineCensus(unit);
  return {
    module: optimize(unit),
    summarize: (linkName) =>
      options.patchable && canBePatched(unit) ? summarize(unit, linkName) : undefined,
  };
}

/** Lowers what has changed since a build, to be linked with its objects. Throws `Unpatchable`. */
export function lowerPatch(
  program: Program,
  options: LowerOptions,
  summary: Summary,
  revision: Revision,
): ir.Module {
  const base = new Base(summary, revision);
  const unit = new Unit(program, options, base);
  reviewPatch(base, unit.survey, unit.writes);
  for (const fn of base.replaced.keys()) unit.functionSymbol(fn);
  lowerFunctions(unit);
  return optimize(unit);
}
