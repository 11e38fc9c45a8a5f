// Finds the innermost loops that count a variable up to a bound.

import { immediateDominators, predecessors, reversePostorder } from '../graph.ts';
import type { Edge, Instruction } from '../instructions.ts';
import type { Block, Func } from '../module.ts';
import type { Value } from '../values.ts';

export interface CountedLoop {
  readonly header: Block;
  /** The only way in. */
  readonly entry: Edge;
  readonly blocks: ReadonlySet<Block>;
  /** The blocks that every complete round passes, in order. */
  readonly spine: readonly Block[];
  readonly definitions: ReadonlyMap<Value, Instruction>;
  /** The index of the counter among the header's parameters. */
  readonly counter: number;
  readonly step: bigint;
  readonly bound: Value;
  /** Whether the counter also takes the value of the bound. */
  readonly inclusive: boolean;
}

const mostBlocks = 60;

/** A branch whose second edge ends the program. */
export function isCheck({ terminator }: Block): boolean {
  return terminator.op === 'branch' && terminator.edges[1].target.terminator.op === 'unreachable';
}

function describe(
  header: Block,
  [before, latch]: readonly [Block, Block],
  blocks: ReadonlySet<Block>,
  dominators: ReadonlyMap<Block, Block>,
): CountedLoop | undefined {
  const definitions = new Map<Value, Instruction>();
  for (const block of blocks) {
    for (const it of block.instructions)
      for (const result of it.results) definitions.set(result, it);
  }
  const { op, operands, edges } = header.terminator;
  const test = op === 'branch' ? definitions.get(operands[0]) : undefined;
  if (test?.op !== 'compare') return undefined;
  const staysIfTrue = test.predicate === 'slt' || test.predicate === 'sle';
  if (!staysIfTrue && test.predicate !== 'sge' && test.predicate !== 'sgt') return undefined;
  if (blocks.has(edges[staysIfTrue ? 1 : 0].target)) return undefined;
  const [tested, bound] = test.operands;
  const widening = definitions.get(tested);
  const widens = widening?.op === 'convert' && widening.conversion === 'sext';
  const variable = widens ? widening.operands[0] : tested;
  const counter = variable.kind === 'register' ? header.parameters.indexOf(variable) : -1;
  const [entry, back] = [before, latch].map((block) =>
    block.terminator.edges.find((edge) => edge.target === header),
  );
  const next = back && definitions.get(back.args[counter]);
  if (!entry || next?.op !== 'binary' || next.operator !== 'add') return undefined;
  const [from, step] = next.operands;
  if (from !== variable || step.kind !== 'int' || step.value <= 0n) return undefined;
  const spine = [latch];
  while (spine[0] !== header) spine.unshift(dominators.get(spine[0]) ?? header);
  const inclusive = test.predicate === 'sle' || test.predicate === 'sgt';
  return { header, entry, blocks, spine, definitions, counter, step: step.value, bound, inclusive };
}

/** Each comes before those that it leads to. */
export function findCountedLoops(func: Func): CountedLoop[] {
  const rank = new Map(reversePostorder(func).map((block, index) => [block, index]));
  const sources = predecessors(func);
  const comesBack = (to: Block) => (from: Block) => (rank.get(from) ?? 0) >= (rank.get(to) ?? 0);
  const headers = new Set([...rank.keys()].filter((it) => sources.get(it)?.some(comesBack(it))));
  if (headers.size === 0) return [];
  const dominators = immediateDominators(func);
  return [...headers].flatMap((header) => {
    const ways = sources.get(header) ?? [];
    const latch = ways.find(comesBack(header));
    const before = ways.find((way) => !comesBack(header)(way));
    if (!latch || !before || ways.length !== 2) return [];
    const blocks = new Set([header, latch]);
    for (const block of blocks) {
      if (block === header) continue;
      if (headers.has(block) || blocks.size > mostBlocks) return [];
      for (const source of sources.get(block) ?? []) blocks.add(source);
    }
    return describe(header, [before, latch], blocks, dominators) ?? [];
  });
}
