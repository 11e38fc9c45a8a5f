/** Questions about the control flow of a function. */
import type { Block, Func } from './module.ts';
import type { Value } from './values.ts';

/** The reachable blocks, each before its successors except along back edges. */
export function reversePostorder(func: Func): Block[] {
  const order: Block[] = [];
  const seen = new Set<Block>([func.blocks[0]]);
  // An explicit stack, because a long `else if` chain is deeper than the call stack.
  const stack = [{ block: func.blocks[0], next: func.blocks[0].terminator.edges.length }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const target = top.next > 0 ? top.block.terminator.edges[--top.next]?.target : undefined;
    if (!target) {
      order.push(top.block);
      stack.pop();
    } else if (!seen.has(target)) {
      seen.add(target);
      stack.push({ block: target, next: target.terminator.edges.length });
    }
  }
  return order.reverse();
}

export function removeUnreachableBlocks(func: Func): void {
  const reachable = new Set(reversePostorder(func));
  if (reachable.size === func.blocks.length) return;
  const [entry, ...rest] = func.blocks;
  func.blocks = [entry, ...rest.filter((block) => reachable.has(block))];
}

/** For each block, the block at the start of each edge into it. */
export function predecessors(func: Func): Map<Block, Block[]> {
  const result = new Map<Block, Block[]>(func.blocks.map((block) => [block, []]));
  for (const block of func.blocks) {
    for (const edge of block.terminator.edges) result.get(edge.target)?.push(block);
  }
  return result;
}

/** The immediate dominator of each reachable block but the entry (Cooper, Harvey and Kennedy). */
export function immediateDominators(func: Func): Map<Block, Block> {
  const order = reversePostorder(func);
  const rank = new Map(order.map((block, index) => [block, index]));
  const sources = predecessors(func);
  const parent = new Int32Array(order.length).fill(-1);
  parent[0] = 0;
  const meet = (first: number, second: number): number => {
    let [a, b] = [first, second];
    while (a !== b) {
      if (a > b) a = parent[a];
      else b = parent[b];
    }
    return a;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (let index = 1; index < order.length; index++) {
      const known = (sources.get(order[index]) ?? [])
        .map((source) => rank.get(source) ?? -1)
        .filter((source) => source >= 0 && parent[source] >= 0);
      // From the latest source up, so that a join of many arms walks their chain only once.
      const found = known.sort((a, b) => b - a).reduce(meet);
      changed ||= parent[index] !== found;
      parent[index] = found;
    }
  }
  return new Map(order.slice(1).map((block, index) => [block, order[parent[index + 1]]]));
}

/** Visits every list of values that the function reads. The visitor may assign to its elements. */
export function forEachUseList(func: Func, visit: (values: Value[]) => void): void {
  for (const { instructions, terminator } of func.blocks) {
    for (const instruction of instructions) visit(instruction.operands);
    visit(terminator.operands);
    for (const edge of terminator.edges) visit(edge.args);
  }
}

/** Replaces every use of a key by its value, following chains of replacements. */
export function replaceUses(func: Func, replacements: ReadonlyMap<Value, Value>): void {
  if (replacements.size === 0) return;
  forEachUseList(func, (values) => {
    for (let index = 0; index < values.length; index++) {
      for (let next = replacements.get(values[index]); next; next = replacements.get(next)) {
        values[index] = next;
      }
    }
  });
}

/** Answers in constant time whether every path to `block` passes `dominator`, or is it. */
export function dominance(func: Func): (dominator: Block, block: Block) => boolean {
  const parents = [...immediateDominators(func)];
  const size = new Map<Block, number>();
  for (const [block, parent] of parents.toReversed()) {
    size.set(parent, (size.get(parent) ?? 1) + (size.get(block) ?? 1));
  }
  // Each subtree of the dominator tree gets a range of numbers that starts with its root.
  const first = new Map<Block, number>([[func.blocks[0], 0]]);
  const next = new Map<Block, number>([[func.blocks[0], 1]]);
  for (const [block, parent] of parents) {
    const start = next.get(parent) ?? 0;
    first.set(block, start);
    next.set(block, start + 1);
    next.set(parent, start + (size.get(block) ?? 1));
  }
  return (dominator, block) => {
    const distance = (first.get(block) ?? Number.NaN) - (first.get(dominator) ?? Number.NaN);
    return distance >= 0 && distance < (size.get(dominator) ?? 1);
  };
}

/** The blocks of each loop, its header included, by header. */
export function naturalLoops(func: Func): Map<Block, Set<Block>> {
  const dominates = dominance(func);
  const sources = predecessors(func);
  const loops = new Map<Block, Set<Block>>();
  for (const [header, entries] of sources) {
    const work = entries.filter((source) => dominates(header, source));
    if (work.length === 0) continue;
    const body = new Set([header]);
    for (let block = work.pop(); block; block = work.pop()) {
      if (body.has(block)) continue;
      body.add(block);
      for (const source of sources.get(block) ?? []) work.push(source);
    }
    loops.set(header, body);
  }
  return loops;
}
