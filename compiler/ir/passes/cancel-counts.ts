// Drops a `retain` and a later `release` of the same value when nothing in between can lower or
// read any count. The value is then alive throughout for the reason that it was at the start.

import { predecessors } from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import type { Block, Func, Module } from '../module.ts';
import type { Value } from '../values.ts';
import { calleeName, callersOf, instructionsOf } from './calls.ts';

/** C functions of the runtime that lower no count. */
const harmless = /^(memcmp|neat_(allocate|array_(allocate|new)|copy|format|hash_bytes|fail.*))$/;

function mayRelease(instruction: Instruction, releasing: ReadonlySet<string>): boolean {
  if (instruction.op === 'release' || instruction.op === 'intrinsic') return true;
  if (instruction.op !== 'call' && instruction.op !== 'callC') return false;
  const name = calleeName(instruction);
  if (name === undefined) return true;
  return instruction.op === 'call' ? releasing.has(name) : !harmless.test(name);
}

function findReleasing(module: Module): Set<string> {
  const releasing = new Set<string>();
  const none = new Set<string>();
  for (const func of module.functions.values()) {
    for (const instruction of instructionsOf(func)) {
      if (mayRelease(instruction, none)) releasing.add(func.name);
    }
  }
  const callers = callersOf(module);
  for (const name of releasing) {
    for (const caller of callers.get(name) ?? []) releasing.add(caller.name);
  }
  return releasing;
}

function sameValues(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

/** The block that always follows `block` and only follows it, unless the program stops. */
function straightSuccessor(block: Block, sources: ReadonlyMap<Block, Block[]>): Block | undefined {
  const onward = block.terminator.edges.filter((it) => it.target.terminator.op !== 'unreachable');
  const next = onward.length === 1 ? onward[0].target : undefined;
  return next && sources.get(next)?.length === 1 ? next : undefined;
}

function cancelIn(func: Func, releasing: ReadonlySet<string>): void {
  const sources = predecessors(func);
  const inherited = new Map<Block, Instruction[]>();
  const cancelled = new Set<Instruction>();
  for (const block of func.blocks) {
    let open = inherited.get(block) ?? [];
    for (const instruction of block.instructions) {
      const { op, operands } = instruction;
      const match =
        op === 'release' ? open.findLastIndex((it) => sameValues(it.operands, operands)) : -1;
      if (op === 'retain') open.push(instruction);
      else if (match >= 0) cancelled.add(instruction).add(open.splice(match, 1)[0]);
      else if (mayRelease(instruction, releasing)) open = [];
    }
    const next = straightSuccessor(block, sources);
    if (next) inherited.set(next, open);
  }
  if (cancelled.size === 0) return;
  for (const block of func.blocks) {
    block.instructions = block.instructions.filter((it) => !cancelled.has(it));
  }
}

export function cancelCounts(module: Module): void {
  const releasing = findReleasing(module);
  for (const func of module.functions.values()) cancelIn(func, releasing);
}
