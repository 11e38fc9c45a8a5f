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

export function sizeOf(func: Func): number {
  return func.blocks.reduce((size, block) => size + block.instructions.length + 1, 0);
}

/** Each function after those that it calls, apart from cycles. */
export function calleesFirst({ functions }: Module): Func[] {
  const order: Func[] = [];
  const seen = new Set<Func>();
  const stack = [...functions.values()].map((func) => ({ func, expanded: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    if (top.expanded) order.push(top.func);
    if (seen.has(top.func)) continue;
    seen.add(top.func);
    stack.push({ func: top.func, expanded: true });
    for (const instruction of instructionsOf(top.func)) {
      const callee = functions.get(calleeName(instruction) ?? '');
      if (callee && !seen.has(callee)) stack.push({ func: callee, expanded: false });
    }
  }
  return order;
}
