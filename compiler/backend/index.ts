import type * as ir from '../ir/index.ts';
import { printCUnit } from './c/unit.ts';
import { legalize, legalizeFunction } from './legalize.ts';
import { LlvmUnitPrinter } from './llvm/unit.ts';
import { partitionOptimized } from './optimized-units.ts';
import type { CodegenOptions } from './options.ts';
import { definedGlobals, partition, planUnits, streamOf, type Unit } from './units.ts';

export { linkNames } from './names.ts';
export { splitPass } from './optimized-units.ts';
export * from './options.ts';
export * from './remarks.ts';

export interface GeneratedUnit {
  readonly name: string;
  readonly extension: '.ll' | '.c';
  readonly text: string;
}

function printLlvmUnits(
  stream: ir.ModuleStream,
  options: CodegenOptions,
  split: boolean,
  prepare?: (func: ir.Func) => void,
): GeneratedUnit[] {
  const { heads, place } = planUnits(stream, split);
  const printers = heads.map((head) => new LlvmUnitPrinter(head, options));
  for (const func of stream.functions) {
    prepare?.(func);
    printers[place(func)].addFunction(func);
  }
  const used = printers.length === 1 ? printers : printers.filter(({ isEmpty }) => !isEmpty);
  const unplaced = definedGlobals(stream.module);
  return used.map((printer, index) => {
    printer.addGlobals(unplaced, index === used.length - 1);
    return { name: printer.name, extension: '.ll', text: printer.print() };
  });
}

function printUnit(unit: Unit, options: CodegenOptions): GeneratedUnit {
  const { name, functions, globals } = unit;
  if (options.backend === 'c') return { name, extension: '.c', text: printCUnit(unit, options) };
  const printer = new LlvmUnitPrinter(unit, options);
  for (const func of functions) printer.addFunction(func);
  printer.addGlobals(new Map(globals.map((global) => [global.name, global])), true);
  return { name, extension: '.ll', text: printer.print() };
}

/**
 * Prints a program as LLVM IR or C. With `split`, a large one becomes several units. The module
 * is rewritten for the target on the way, so it serves for one call only.
 */
export function generateUnits(
  module: ir.Module,
  options: CodegenOptions,
  split: boolean,
): GeneratedUnit[] {
  legalize(module, options);
  if (options.optimize) {
    // GCC can take minutes over a unit with borrowed functions, so it gets the whole program.
    const splits = split && options.backend === 'llvm';
    const units = (splits && partitionOptimized(module)) || partition(module, false);
    return units.map((unit) => printUnit(unit, options));
  }
  if (options.backend === 'llvm') return printLlvmUnits(streamOf(module), options, split);
  return partition(module, split).map((unit) => printUnit(unit, options));
}

/** As `generateUnits` for LLVM, but it is done with each function before it asks for the next. */
export function streamLlvmUnits(
  stream: ir.ModuleStream,
  options: CodegenOptions,
  split: boolean,
): GeneratedUnit[] {
  return printLlvmUnits(stream, options, split, (func) => legalizeFunction(func, options));
}
