// Integers wrap, which hides from GCC that `cells[row + x]` moves by one element in each round.
// This pass marks the additions that cannot wrap.

import type { Instruction } from '../instructions.ts';
import type { Func } from '../module.ts';
import type { Value } from '../values.ts';
import { type CountedLoop, findCountedLoops } from './loops.ts';

function markIn({
  header,
  entry,
  blocks,
  definitions,
  counter,
  step,
  bound,
  inclusive,
}: CountedLoop): void {
  const [variable, first] = [header.parameters[counter], entry.args[counter]];
  // Below a bound of its own type, the counter has room for one more step.
  if (inclusive || step !== 1n || bound.type !== variable.type) return;
  const addsToCounter = (it: Instruction | undefined) =>
    it?.op === 'binary' && it.operator === 'add' && it.operands.includes(variable) ? it : undefined;
  const isNatural = (value: Value): boolean => value.kind === 'int' && value.value >= 0n;
  for (const block of blocks) {
    for (const instruction of block === header ? [] : block.instructions) {
      const sum = addsToCounter(instruction);
      if (sum?.operands.some((it) => it.kind === 'int' && it.value === 1n)) sum.noSignedWrap = true;
      if (instruction.op !== 'address' || !instruction.inBounds || !isNatural(first)) continue;
      const widened = definitions.get(instruction.operands[1]);
      const index =
        widened?.op === 'convert' && addsToCounter(definitions.get(widened.operands[0]));
      // With no check in between, a sum that wrapped would be a negative index into an array.
      if (index && block.instructions.includes(index)) index.noSignedWrap = true;
    }
  }
}

export function markExactIndexes(func: Func): void {
  findCountedLoops(func).forEach(markIn);
}
