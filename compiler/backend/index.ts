import type * as ir from '../ir/index.ts';
import { printCUnit } from './c/unit.ts';
import { legalize } from './legalize.ts';
import { printLlvmUnit } from './llvm/unit.ts';
import { linkNames } from './names.ts';
import type { CodegenOptions } from './options.ts';
import { partition } from './units.ts';

export { linkNames } from './names.ts';
export * from './options.ts';
export * from './remarks.ts';

export interface GeneratedUnit {
  readonly name: string;
  readonly extension: '.ll' | '.c';
  readonly text: string;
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
  return partition(module, linkNames(module), split).map((unit) =>
    options.backend === 'llvm'
      ? { name: unit.name, extension: '.ll', text: printLlvmUnit(unit, options) }
      : { name: unit.name, extension: '.c', text: printCUnit(unit, options) },
  );
}
