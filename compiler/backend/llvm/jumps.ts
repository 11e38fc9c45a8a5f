/** Without optimization LLVM keeps every block, and each costs it as much as a few instructions. */
import * as ir from '../../ir/index.ts';

function onlyJumps({ parameters, instructions, terminator }: ir.Block): boolean {
  return instructions.length === 0 && parameters.length === 0 && terminator.op === 'jump';
}

/** Leads each edge past the blocks that only jump, and then joins the blocks that it can. */
export function removeJumps(func: ir.Func): void {
  const { blocks } = func;
  if (blocks.length === 1) return;
  // From the end, one step passes a whole chain of forward jumps, and an empty loop does no harm.
  for (let at = blocks.length - 1; at >= 0; at--) {
    const { edges } = blocks[at].terminator;
    for (let index = 0; index < edges.length; index++) {
      const edge = edges[index];
      if (!onlyJumps(edge.target)) continue;
      const onward = edge.target.terminator.edges[0];
      edge.target = onward.target;
      edge.args = onward.args;
    }
  }
  ir.mergeBlocks(func);
}
