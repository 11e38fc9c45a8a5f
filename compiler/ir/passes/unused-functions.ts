// Drops the functions and globals that nothing exported leads to.

import { forEachUseList } from '../graph.ts';
import type { Module } from '../module.ts';

export function removeUnusedFunctions({ functions, globals }: Module): void {
  const used = new Set<string>();
  for (const func of functions.values()) if (func.attributes.exported) used.add(func.name);
  for (const global of globals.values()) if (global.exported) used.add(global.name);
  for (const name of used) {
    for (const datum of globals.get(name)?.data ?? []) {
      if (datum.kind === 'symbol') used.add(datum.name);
    }
    const func = functions.get(name);
    if (!func) continue;
    forEachUseList(func, (values) => {
      for (const value of values) if (value.kind === 'symbol') used.add(value.name);
    });
    for (const { instructions } of func.blocks) {
      for (const instruction of instructions) {
        if ('routine' in instruction) used.add(instruction.routine);
      }
    }
  }
  for (const members of [functions, globals]) {
    for (const name of members.keys()) if (!used.has(name)) members.delete(name);
  }
}
