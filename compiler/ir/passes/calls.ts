// The direct calls between the functions of a module.

import type { Instruction } from '../instructions.ts';
import type { Func, Module } from '../module.ts';

/** The name that a `call` or `callC` goes to, if it is direct. */
export function calleeName(instruction: Instruction): string | undefined {
  if (instruction.op !== 'call' && instruction.op !== 'callC') return undefined;
  const [callee] = instruction.operands;
  return callee.kind === 'symbol' ? callee.name : undefined;
}

export function* instructionsOf(func: Func): Generator<Instruction> {
  for (const block of func.blocks) yield* block.instructions;
}

/** For each name, the functions that call it directly. */
export function callersOf(module: Module): Map<string, Set<Func>> {
  const callers = new Map<string, Set<Func>>();
  for (const func of module.functions.values()) {
    for (const instruction of instructionsOf(func)) {
      const name = calleeName(instruction);
      if (name !== undefined) callers.set(name, (callers.get(name) ?? new Set()).add(func));
    }
  }
  return callers;
}
