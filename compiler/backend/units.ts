/** Splits a program into units that an edit elsewhere leaves unchanged, so they stay cached. */
import * as ir from '../ir/index.ts';
import { hashText } from './names.ts';

export interface Unit {
  readonly module: ir.Module;
  readonly name: string;
  readonly functions: ir.Func[];
  readonly globals: ir.Global[];
  /** Whether other units may refer to what this one defines. */
  readonly isShared: boolean;
  readonly linkName: (name: string) => string;
}

/** Starting a compiler costs about as much as a few thousand instructions, so units are large. */
const instructionsPerUnit = 12_000;
const maximumUnits = 16;

function weigh(func: ir.Func): number {
  return func.blocks.reduce((sum, block) => sum + block.instructions.length + 1, 0);
}

/** A power of two, so that the count changes only when the program doubles or halves. */
function unitCount(weight: number): number {
  const wanted = Math.max(1, weight / instructionsPerUnit);
  return Math.min(maximumUnits, 2 ** Math.floor(Math.log2(wanted)));
}

function placeFunctions(module: ir.Module): ir.Func[][] {
  const weights = new Map<string, number>();
  let total = 0;
  for (const func of module.functions.values()) {
    const weight = weigh(func);
    weights.set(func.group ?? '', (weights.get(func.group ?? '') ?? 0) + weight);
    total += weight;
  }
  const parts = Array.from({ length: unitCount(total) }, (): ir.Func[] => []);
  for (const func of module.functions.values()) {
    const group = func.group ?? '';
    const spread = Math.min(parts.length, unitCount(weights.get(group) ?? 0));
    parts[(hashText(group) + (hashText(func.name) % spread)) % parts.length].push(func);
  }
  return parts.filter((part) => part.length > 0);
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

export function partition(module: ir.Module, linkName: Unit['linkName'], split: boolean): Unit[] {
  const defined = [...module.globals.values()].filter(({ data }) => data);
  const parts = split ? placeFunctions(module) : [];
  if (parts.length < 2) {
    const functions = [...module.functions.values()];
    const isShared = functions.some(({ attributes }) => attributes.replaceable);
    return [{ module, name: 'program', functions, globals: defined, isShared, linkName }];
  }
  const unplaced = new Map(defined.map((global) => [global.name, global]));
  return parts.map((functions, index) => {
    const reached = takeGlobals(functions, unplaced);
    const globals = index === parts.length - 1 ? reached.concat([...unplaced.values()]) : reached;
    // Sorted, because the order in which functions are reached changes with any edit.
    functions.sort(byName);
    globals.sort(byName);
    return { module, name: `unit${index}`, functions, globals, isShared: true, linkName };
  });
}
