// From the typed tree to the IR: layouts, copies and drops, closures and run-time checks.

import type { Fn } from '../check/typed/declarations.ts';
import type { Program } from '../check/typed/program.ts';
import type * as ir from '../ir/index.ts';
import { passNames, runPasses } from '../ir/passes/index.ts';
import { locateFault } from '../source/fault.ts';
import { defineEntry } from './code/entry.ts';
import { lowerFunction } from './code/functions.ts';
import { Lowering } from './emit/lowering.ts';
import { type LowerOptions, loweringOptimizations } from './options.ts';
import { movableBlocks } from './ownership/allocation.ts';
import { limitInterference, settledAliases } from './ownership/threads.ts';
import { Base } from './patches/base.ts';
import { isNested, type Keys } from './patches/keys.ts';
import { reviewPatch } from './patches/review.ts';
import type { Revision } from './patches/revision.ts';
import { canBePatched, summarize } from './patches/summarize.ts';
import { demand, type Summary } from './patches/summary.ts';
import { defineMethodTables, tablesOf } from './values/method-tables.ts';
import { defineObjectDestroyers } from './values/objects.ts';

export type { LowerOptions } from './options.ts';
export { Keys, type Site, type Sites } from './patches/keys.ts';
export type { Fate, Revision } from './patches/revision.ts';
export { demand, type Summary, Unpatchable } from './patches/summary.ts';

/** All that `disabled` may name, in the order in which they apply. */
export const optimizationNames: readonly string[] = [...loweringOptimizations, ...passNames];

function writeRoutines({ pending }: Lowering): void {
  for (let write = pending.pop(); write; write = pending.pop()) write();
}

/** Lowers `fn`, and the routines that it is the first to need. */
function lowerReached(lowering: Lowering, fn: Fn, name: string): void {
  try {
    const { options, writes, base } = lowering;
    if (options.patchable) writes.asker = fn;
    const { attributes } = lowerFunction(lowering, fn, name);
    writes.asker = undefined;
    if (options.patchable && !isNested(fn)) attributes.replaceable = true;
    if (base?.graph.replaced.has(fn)) attributes.exported = true;
    writeRoutines(lowering);
  } catch (error) {
    throw locateFault(error, fn.span);
  }
}

function lowerFunctions(lowering: Lowering): void {
  for (const [fn, name] of lowering.functions) lowerReached(lowering, fn, name);
}

function startProgram(program: Program, options: LowerOptions): Lowering {
  const lowering = new Lowering(program, options);
  limitInterference(lowering);
  defineEntry(lowering);
  defineObjectDestroyers(lowering);
  writeRoutines(lowering);
  return lowering;
}

function finishProgram(lowering: Lowering): void {
  defineMethodTables(lowering);
}

function optimize(lowering: Lowering): ir.Module {
  const { module, options, literalCounts } = lowering;
  options.afterPass?.('lower', module);
  if (options.plain) return module;
  runPasses(module, {
    ...options,
    literalCounts,
    settledAliases: settledAliases(lowering),
    movableBlocks: movableBlocks(lowering),
  });
  return module;
}

export interface Lowered {
  readonly module: ir.Module;
  /** Gives what `lowerPatch` needs, unless the program cannot be patched. */
  summarize(keys: Keys, linkName: (name: string) => string): Summary | undefined;
}

function summarizer(lowering: Lowering): Lowered['summarize'] {
  return (keys, linkName) =>
    lowering.options.patchable && canBePatched(lowering)
      ? summarize(lowering, tablesOf(lowering), keys, linkName)
      : undefined;
}

/** Lowers and optimizes all that `main` and the selected unittests reach. */
export function lowerProgram(program: Program, options: LowerOptions): Lowered {
  const lowering = startProgram(program, options);
  lowerFunctions(lowering);
  finishProgram(lowering);
  return { module: optimize(lowering), summarize: summarizer(lowering) };
}

/** The characters of source for each instruction, in code of simple statements. */
const charactersPerInstruction = 8;

function estimateSizes({ survey }: Lowering): Map<string, number> {
  const sizes = new Map<string, number>();
  survey.functions.forEach(({ body }, fn) => {
    if (!body || isNested(fn)) return;
    const { start, end } = body.code.span;
    const { path } = fn.span.file;
    sizes.set(path, (sizes.get(path) ?? 0) + (end - start) / charactersPerInstruction);
  });
  return sizes;
}

/** `clear` would leave them in V8's old table, which keeps them alive until a full collection. */
function takeWritten({ functions }: ir.Module): ir.Func[] {
  const written = [...functions.values()];
  for (const { name } of written) functions.delete(name);
  return written;
}

function* takeFunctions(lowering: Lowering): Generator<ir.Func> {
  yield* takeWritten(lowering.module);
  for (const [fn, name] of lowering.functions) {
    lowerReached(lowering, fn, name);
    yield* takeWritten(lowering.module);
  }
  finishProgram(lowering);
}

/**
 * As `lowerProgram` without the passes, but a function is lowered only when it is asked for, and is
 * then forgotten. The garbage collector pays for what stays alive, so this is much the cheaper.
 */
export function streamProgram(program: Program, options: LowerOptions): Lowered & ir.ModuleStream {
  const lowering = startProgram(program, options);
  return {
    module: lowering.module,
    sizes: estimateSizes(lowering),
    hasReplaceable: options.patchable === true,
    functions: takeFunctions(lowering),
    summarize: summarizer(lowering),
  };
}

/** Lowers what has changed since a build, to be linked with its objects. Throws `Unpatchable`. */
export function lowerPatch(
  program: Program,
  options: LowerOptions,
  summary: Summary,
  revision: Revision,
): Lowered {
  const base = new Base(summary, program, revision);
  const analyze = () => new Lowering(program, { ...options, patchable: true }, base);
  let lowering = analyze();
  while (!reviewPatch(base, lowering)) lowering = analyze();
  for (const fn of base.graph.replaced.keys()) lowering.functionSymbol(fn);
  const unittests = lowering.unittests().map(({ name }) => name);
  if (unittests.join() !== summary.unittests.join()) {
    demand(options.entry !== 'main' || program.main !== undefined, 'other tests are to run');
    defineEntry(lowering);
  }
  // Filling the tables asks for the methods of new classes.
  tablesOf(lowering);
  defineObjectDestroyers(lowering);
  writeRoutines(lowering);
  lowerFunctions(lowering);
  finishProgram(lowering);
  return { module: optimize(lowering), summarize: summarizer(lowering) };
}
