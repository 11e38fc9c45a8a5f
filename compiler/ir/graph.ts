/** Questions about the control flow of a function. */
import type { Instruction } from './instructions.ts';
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

/** By the id of each reachable block, how many ways lead into it. The entry has one. */
function countEntries(func: Func): (number | undefined)[] {
  const counts = new Array<number | undefined>(func.nextId);
  const pending = [func.blocks[0]];
  counts[func.blocks[0].id] = 1;
  for (let block = pending.pop(); block; block = pending.pop()) {
    const { edges } = block.terminator;
    for (let index = 0; index < edges.length; index++) {
      const { target } = edges[index];
      const count = counts[target.id] ?? 0;
      if (count === 0) pending.push(target);
      counts[target.id] = count + 1;
    }
  }
  return counts;
}

function keepEnteredBlocks(func: Func, entries: readonly (number | undefined)[]): void {
  const { blocks } = func;
  let kept = 1;
  for (let index = 1; index < blocks.length; index++) {
    if (entries[blocks[index].id]) blocks[kept++] = blocks[index];
  }
  if (kept < blocks.length) blocks.length = kept;
}

export function removeUnreachableBlocks(func: Func): void {
  if (func.blocks.length > 1) keepEnteredBlocks(func, countEntries(func));
}

/** Joins each block to the one that jumps to it, if no other leads there. Unreachable ones go. */
export function mergeBlocks(func: Func): void {
  const { blocks } = func;
  const entries = countEntries(func);
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index];
    while (entries[block.id] && block.terminator.op === 'jump') {
      const { target } = block.terminator.edges[0];
      if (entries[target.id] !== 1 || target.parameters.length > 0) break;
      for (const instruction of target.instructions) block.instructions.push(instruction);
      block.terminator = target.terminator;
      entries[target.id] = 0;
    }
  }
  keepEnteredBlocks(func, entries);
}

export function someInstruction(func: Func, test: (instruction: Instruction) => unknown): boolean {
  const { blocks } = func;
  for (let index = 0; index < blocks.length; index++) {
    if (blocks[index].instructions.some(test)) return true;
  }
  return false;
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

/** Replaces each list of values that the function reads by what `change` gives for it. */
function changeUseLists(func: Func, change: (values: readonly Value[]) => readonly Value[]): void {
  const { blocks } = func;
  for (let at = 0; at < blocks.length; at++) {
    const { instructions, terminator } = blocks[at];
    for (let index = 0; index < instructions.length; index++) {
      instructions[index].operands = change(instructions[index].operands);
    }
    terminator.operands = change(terminator.operands);
    const { edges } = terminator;
    for (let index = 0; index < edges.length; index++)
      edges[index].args = change(edges[index].args);
  }
}

/** Visits every list of values that the function reads. */
export function forEachUseList(func: Func, visit: (values: readonly Value[]) => void): void {
  changeUseLists(func, (values) => {
    if (values.length > 0) visit(values);
    return values;
  });
}

/** Replaces every use of a key by its value, following chains of replacements. */
export function replaceUses(func: Func, replacements: ReadonlyMap<Value, Value>): void {
  if (replacements.size === 0) return;
  const isReplaced = (value: Value): boolean => replacements.has(value);
  const replace = (value: Value): Value => {
    let last = value;
    for (let next = replacements.get(last); next; next = replacements.get(last)) last = next;
    return last;
  };
  changeUseLists(func, (values) => (values.some(isReplaced) ? values.map(replace) : values));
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
