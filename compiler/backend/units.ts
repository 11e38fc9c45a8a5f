/** Splits a program into units that an edit elsewhere leaves unchanged, so they stay cached. */

import * as ir from '../ir/index.ts';
import { sizeOf } from '../ir/passes/calls.ts';
import { hashText, linkNames } from './names.ts';

/**
 * Of a definition in a unit:
 * - `private`: no other unit refers to it.
 * - `shared`: others may.
 * - `borrowed`: another unit defines it, and this copy is only for inlining.
 */
export type Linkage = 'private' | 'shared' | 'borrowed';

/** What a printer must know of a unit before its first function. */
export interface UnitHead {
  readonly module: ir.Module;
  readonly name: string;
  readonly linkageOf: (name: string) => Linkage;
  readonly linkName: (name: string) => string;
}

export interface Unit extends UnitHead {
  readonly functions: ir.Func[];
  readonly globals: ir.Global[];
}

/** Starting a compiler costs about as much as 25,000 instructions, so units are large. */
const instructionsPerUnit = 40_000;
const maximumUnits = 16;

/** A power of two, so that the count changes only when the program doubles or halves. */
function unitCount(weight: number): number {
  const wanted = Math.max(1, weight / instructionsPerUnit);
  return Math.min(maximumUnits, 2 ** Math.floor(Math.log2(wanted)));
}

export function streamOf(module: ir.Module): ir.ModuleStream {
  const functions = [...module.functions.values()];
  const sizes = new Map<string, number>();
  for (const func of functions) {
    sizes.set(func.group ?? '', (sizes.get(func.group ?? '') ?? 0) + sizeOf(func));
  }
  const hasReplaceable = functions.some(({ attributes }) => attributes.replaceable);
  return { module, sizes, hasReplaceable, functions };
}

export interface Plan {
  readonly heads: readonly UnitHead[];
  /** The index of the unit that a function belongs in. */
  readonly place: (func: ir.Func) => number;
}

export function planUnits(
  { module, sizes, hasReplaceable }: ir.ModuleStream,
  split: boolean,
): Plan {
  const linkName = linkNames(module);
  const count = split ? unitCount([...sizes.values()].reduce((sum, size) => sum + size, 0)) : 1;
  const linkageOf = (): Linkage => (count > 1 || hasReplaceable ? 'shared' : 'private');
  if (count === 1) {
    const head = { module, name: 'program', linkageOf, linkName };
    return { heads: [head], place: () => 0 };
  }
  const head = (index: number) => ({ module, name: `unit${index}`, linkageOf, linkName });
  return {
    heads: Array.from({ length: count }, (_, index) => head(index)),
    place({ group = '', name }) {
      const spread = Math.min(count, unitCount(sizes.get(group) ?? 0));
      return (hashText(group) + (hashText(name) % spread)) % count;
    },
  };
}

/** The globals that some unit must define, by name. */
export function definedGlobals(module: ir.Module): Map<string, ir.Global> {
  const defined = new Map<string, ir.Global>();
  module.globals.forEach((global, name) => {
    if (global.data) defined.set(name, global);
  });
  return defined;
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}

/** Takes from `unplaced` the globals that the functions reach. */
function takeGlobals(functions: ir.Func[], unplaced: Map<string, ir.Global>): ir.Global[] {
  const taken: ir.Global[] = [];
  const take = (values: readonly (ir.Value | ir.Datum)[]) => {
    for (const value of values) {
      const global = value.kind === 'symbol' && unplaced.get(value.name);
      if (!global) continue;
      unplaced.delete(global.name);
      taken.push(global);
    }
  };
  for (const func of functions) ir.forEachUseList(func, take);
  for (const global of taken) take(global.data ?? []);
  return taken;
}

/** For a printer that needs all the functions of a unit at once. */
export function partition(module: ir.Module, split: boolean): Unit[] {
  const { heads, place } = planUnits(streamOf(module), split);
  const all = [...module.functions.values()];
  const unplaced = definedGlobals(module);
  if (heads.length === 1) return [{ ...heads[0], functions: all, globals: [...unplaced.values()] }];
  const parts = heads
    .map((head, index) => ({ ...head, functions: all.filter((func) => place(func) === index) }))
    .filter(({ functions }) => functions.length > 0);
  return parts.map((part, index) => {
    const reached = takeGlobals(part.functions, unplaced);
    const globals = index === parts.length - 1 ? reached.concat([...unplaced.values()]) : reached;
    // Sorted, because the order in which functions are reached changes with any edit.
    part.functions.sort(byName);
    return { ...part, globals: globals.sort(byName) };
  });
}
