// LLVM inlines a function that has one caller, however large either is. So much of a program would
// end up in `main`, and the time for one function grows faster than its size. This marks the largest
// such callees as not to be inlined, once their caller would pass a limit.

import type { Func, Module } from '../module.ts';
import { calleeName, calleesFirst, instructionsOf, sizeOf } from './calls.ts';

const largestCaller = 2000;
/** Beside this many instructions, a call costs next to nothing. */
const smallestKeptApart = 200;

function countCalls(module: Module): Map<string | undefined, number> {
  const counts = new Map<string | undefined, number>();
  for (const func of module.functions.values()) {
    for (const instruction of instructionsOf(func)) {
      const name = calleeName(instruction);
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  return counts;
}

export function boundGrowth(module: Module): void {
  const calls = countCalls(module);
  /** The functions that their caller would take in, each with all that it takes in itself. */
  const absorbed = new Map<string | undefined, { func: Func; size: number }>();
  for (const func of calleesFirst(module)) {
    const callees = [...instructionsOf(func)].flatMap((it) => absorbed.get(calleeName(it)) ?? []);
    let size = callees.reduce((sum, callee) => sum + callee.size, sizeOf(func));
    for (const callee of callees.sort((a, b) => b.size - a.size)) {
      if (size <= largestCaller || callee.size < smallestKeptApart) break;
      // A lambda's `hint` stands, and so does a routine's `always`.
      if (callee.func.attributes.inline) continue;
      callee.func.attributes.inline = 'never';
      size -= callee.size;
    }
    const { exported, inline } = func.attributes;
    const isAbsorbed = calls.get(func.name) === 1 && !exported && inline !== 'never';
    if (isAbsorbed) absorbed.set(func.name, { func, size });
  }
}
