import type { Module } from './module.ts';
import { symbol } from './values.ts';

/** Turns each remaining `retain` and `release` into a call of its routine. */
export function expandCounts(module: Module): void {
  for (const func of module.functions.values()) {
    for (const { instructions } of func.blocks) {
      instructions.forEach((instruction, index) => {
        if (instruction.op !== 'retain' && instruction.op !== 'release') return;
        const operands = [symbol(instruction.routine), ...instruction.operands];
        instructions[index] = { op: 'call', operands, results: [], position: instruction.position };
      });
    }
  }
}
