// `code[next].case { ... }` reads the whole sum and then switches on its tag. This moves each read of
// the payload into the arms that use it, so that an interpreter's dispatch reads only the tag.

import { dominance, predecessors } from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import { type Block, type Func, newRegister } from '../module.ts';
import type { Value } from '../values.ts';

const writesNothing = new Set(['binary', 'compare', 'convert', 'select', 'address', 'load']);

/** The loads from beside the tag that `block` switches on, after which nothing is written. */
function payloadLoads({ instructions, terminator }: Block): Instruction[] {
  if (terminator.op !== 'switch') return [];
  const start = instructions.findLastIndex(({ op }) => !writesNothing.has(op)) + 1;
  const loads = instructions.slice(start).filter(({ op }) => op === 'load');
  const tag = loads.find(({ results }) => results[0] === terminator.operands[0]);
  return loads.filter((load) => load !== tag && load.operands[0] === tag?.operands[0]);
}

/** For each of `values`, the blocks that read it. */
function readersOf(func: Func, values: readonly Value[]): Map<Value, Set<Block>> {
  const readers = new Map(values.map((value) => [value, new Set<Block>()]));
  for (const block of func.blocks) {
    const { instructions, terminator } = block;
    const note = (value: Value): unknown => readers.get(value)?.add(block);
    for (const { operands } of instructions) operands.forEach(note);
    terminator.operands.forEach(note);
    for (const { args } of terminator.edges) args.forEach(note);
  }
  return readers;
}

function replaceIn({ instructions, terminator }: Block, old: Value, replacement: Value): void {
  const replace = (values: readonly Value[]): Value[] =>
    values.map((value) => (value === old ? replacement : value));
  for (const instruction of instructions) instruction.operands = replace(instruction.operands);
  terminator.operands = replace(terminator.operands);
  for (const edge of terminator.edges) edge.args = replace(edge.args);
}

function repeatIn(func: Func, arm: Block, load: Instruction, readers: readonly Block[]): void {
  if (readers.length === 0) return;
  const [old] = load.results;
  const result = newRegister(func, old.type);
  arm.instructions.unshift({ ...load, results: [result] });
  for (const reader of readers) replaceIn(reader, old, result);
}

export function readPayloadsLate(func: Func): void {
  const found = func.blocks.flatMap((block) =>
    payloadLoads(block).map((load) => ({ block, load })),
  );
  if (found.length === 0) return;
  const dominates = dominance(func);
  const sources = predecessors(func);
  const readers = readersOf(
    func,
    found.map(({ load }) => load.results[0]),
  );
  for (const { block, load } of found) {
    const targets = new Set(block.terminator.edges.map(({ target }) => target));
    const arms = [...targets].filter(
      (arm) => arm !== block && sources.get(arm)?.every((source) => source === block),
    );
    const all = [...(readers.get(load.results[0]) ?? [])];
    const byArm = arms.map((arm) => all.filter((reader) => dominates(arm, reader)));
    if (byArm.flat().length < all.length) continue;
    for (const [index, arm] of arms.entries()) repeatIn(func, arm, load, byArm[index]);
    block.instructions = block.instructions.filter((instruction) => instruction !== load);
    // The copies read the address, which may be the payload of an outer sum.
    for (const arm of arms) readers.get(load.operands[0])?.add(arm);
  }
}
