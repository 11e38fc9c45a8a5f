// Copies a part of a function, for inlining it or for making a second version of a loop.

import type { Position } from '../debug.ts';
import { type Block, type Func, newBlock, newRegister } from '../module.ts';
import type { Register, Value } from '../values.ts';

/**
 * The copies, by their originals, are not yet in `into.blocks`. Edges that lead elsewhere stay as
 * they are. `values` gains the copy of each register, and may start with other replacements.
 */
export function copyBlocks(
  into: Func,
  originals: Iterable<Block>,
  values: Map<Value, Value>,
  positionOf = (position: Position | undefined) => position,
): Map<Block, Block> {
  const blocks = new Map<Block, Block>();
  const rename = (original: Value): Register => {
    const copy = newRegister(into, original.type);
    values.set(original, copy);
    return copy;
  };
  for (const block of originals) {
    const copy = newBlock(into);
    copy.parameters = block.parameters.map(rename);
    copy.instructions = block.instructions.map((instruction) => ({
      ...instruction,
      results: instruction.results.map(rename),
      position: positionOf(instruction.position),
    }));
    copy.loop = block.loop;
    blocks.set(block, copy);
  }
  const translate = (list: readonly Value[]): Value[] => list.map((it) => values.get(it) ?? it);
  for (const [{ terminator }, copy] of blocks) {
    for (const instruction of copy.instructions) {
      instruction.operands = translate(instruction.operands);
    }
    copy.terminator = {
      ...terminator,
      operands: translate(terminator.operands),
      edges: terminator.edges.map(({ target, args }) => ({
        target: blocks.get(target) ?? target,
        args: translate(args),
      })),
      position: positionOf(terminator.position),
    };
  }
  return blocks;
}
