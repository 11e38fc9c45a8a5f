// Removes a check whose condition an earlier branch has settled: the index of a loop that counts
// up to the array's length, or a second test of the same index or reference.

import { immediateDominators, predecessors, removeUnreachableBlocks } from '../graph.ts';
import type { Instruction, Predicate } from '../instructions.ts';
import type { Block, Func, Module } from '../module.ts';
import type { Value } from '../values.ts';
import { instructionsOf } from './calls.ts';
import { isCheck } from './loops.ts';

function nameOf(value: Value): string {
  if (value.kind === 'register' || value.kind === 'slot') return `%${value.id}`;
  if (value.kind === 'symbol') return `@${value.name}+${value.offset}`;
  return value.kind === 'zero' ? '0' : String(value.value);
}

function factOf(predicate: Predicate, [left, right]: readonly Value[]): string {
  return `${predicate} ${nameOf(left)} ${nameOf(right)}`;
}

/** The block parameters that start at 0 or more, and only rise by steps that cannot overflow. */
function findCounters(func: Func, definitions: ReadonlyMap<Value, Instruction>): Set<Value> {
  const counters = new Set<Value>(func.blocks.slice(1).flatMap((block) => block.parameters));
  const isNatural = (value: Value): boolean => value.kind === 'int' && value.value >= 0n;
  for (const { terminator } of func.blocks) {
    for (const { target, args } of terminator.edges) {
      for (const [index, arg] of args.entries()) {
        const step = definitions.get(arg);
        const rises =
          step?.op === 'binary' &&
          step.operator === 'add' &&
          step.noSignedWrap &&
          step.operands[0] === target.parameters[index] &&
          isNatural(step.operands[1]);
        if (!rises && !isNatural(arg)) counters.delete(target.parameters[index]);
      }
    }
  }
  return counters;
}

function removeIn(func: Func): void {
  if (!func.blocks.some(isCheck)) return;
  const definitions = new Map<Value, Instruction>();
  for (const instruction of instructionsOf(func)) {
    if (instruction.results.length === 1) definitions.set(instruction.results[0], instruction);
  }
  const counters = findCounters(func, definitions);
  const sources = predecessors(func);
  const dominated = new Map<Block, Block[]>(func.blocks.map((block) => [block, []]));
  for (const [block, parent] of immediateDominators(func)) dominated.get(parent)?.push(block);

  /** What the branch at the end of `block` shows, if it is taken. */
  const factAfter = ({ terminator }: Block): string | undefined => {
    const test = terminator.op === 'branch' ? definitions.get(terminator.operands[0]) : undefined;
    if (test?.op !== 'compare') return undefined;
    const counts = test.predicate === 'slt' && counters.has(test.operands[0]);
    return factOf(counts ? 'ult' : test.predicate, test.operands);
  };

  const known = new Set<string>();
  const pending: (string | { block: Block; fact?: string | undefined })[] = [
    { block: func.blocks[0] },
  ];
  for (let step = pending.pop(); step; step = pending.pop()) {
    if (typeof step === 'string') {
      known.delete(step);
      continue;
    }
    const { block, fact } = step;
    if (fact && !known.has(fact)) {
      known.add(fact);
      pending.push(fact);
    }
    const shown = factAfter(block);
    const [taken] = block.terminator.edges;
    for (const child of dominated.get(block) ?? []) {
      const follows = child === taken?.target && sources.get(child)?.length === 1;
      pending.push({ block: child, fact: follows ? shown : undefined });
    }
    if (shown && known.has(shown) && isCheck(block)) {
      const { position } = block.terminator;
      block.terminator = { op: 'jump', operands: [], edges: [taken], position };
    }
  }
  removeUnreachableBlocks(func);
}

export function removeProvedChecks(module: Module): void {
  for (const func of module.functions.values()) removeIn(func);
}
