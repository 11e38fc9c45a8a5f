// Removes the block parameters and jumps that inlining and the promotion of slots leave behind.

import { forEachUseList, mergeBlocks, removeUnreachableBlocks, replaceUses } from '../graph.ts';
import type { Func } from '../module.ts';
import type { Value } from '../values.ts';

export function sameValue(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a.type !== b.type) return false;
  if (a.kind === 'int' && b.kind === 'int') return a.value === b.value;
  return a.kind === 'zero' && b.kind === 'zero';
}

export function sameValues(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((value, index) => sameValue(value, b[index]));
}

/** For each parameter of a block other than the entry, the arguments that it is given. */
function incomingValues(func: Func): Map<Value, Value[]> {
  const incoming = new Map<Value, Value[]>();
  for (const block of func.blocks.slice(1)) {
    for (const parameter of block.parameters) incoming.set(parameter, []);
  }
  for (const { terminator } of func.blocks) {
    for (const { target, args } of terminator.edges) {
      for (const [index, arg] of args.entries()) incoming.get(target.parameters[index])?.push(arg);
    }
  }
  return incoming;
}

/** The parameters that only ever hold one value, also by way of each other around a loop. */
function findCopies(incoming: ReadonlyMap<Value, readonly Value[]>): Map<Value, Value> {
  const users = new Map<Value, Value[]>([...incoming.keys()].map((parameter) => [parameter, []]));
  for (const [parameter, args] of incoming) for (const arg of args) users.get(arg)?.push(parameter);
  // A parameter starts unknown, becomes a copy, and maps to itself once it is seen to vary.
  const known = new Map<Value, Value>();
  const pending = new Set(incoming.keys());
  for (const parameter of pending) {
    pending.delete(parameter);
    if (known.get(parameter) === parameter) continue;
    let value: Value | undefined;
    for (const arg of incoming.get(parameter) ?? []) {
      const source = incoming.has(arg) ? known.get(arg) : arg;
      if (source) value = !value || sameValue(value, source) ? source : parameter;
      if (value === parameter) break;
    }
    const before = known.get(parameter);
    if (!value || (before && sameValue(before, value))) continue;
    known.set(parameter, value);
    for (const user of users.get(parameter) ?? []) pending.add(user);
  }
  return new Map([...known].filter(([parameter, value]) => parameter !== value));
}

function removeUnusedParameters(func: Func): void {
  const incoming = incomingValues(func);
  const used = new Set<Value>();
  const use = (values: readonly Value[]): void => {
    for (const value of values) if (incoming.has(value)) used.add(value);
  };
  for (const { instructions, terminator } of func.blocks) {
    for (const { operands } of instructions) use(operands);
    use(terminator.operands);
  }
  for (const parameter of used) use(incoming.get(parameter) ?? []);
  if (used.size === incoming.size) return;
  for (const { terminator } of func.blocks) {
    for (const edge of terminator.edges) {
      edge.args = edge.args.filter((_, index) => used.has(edge.target.parameters[index]));
    }
  }
  for (const block of func.blocks.slice(1)) {
    block.parameters = block.parameters.filter((parameter) => used.has(parameter));
  }
}

const pure = new Set(['binary', 'compare', 'convert', 'select', 'address', 'load', 'extract']);

function removeUnusedInstructions(func: Func): void {
  const used = new Set<Value>();
  forEachUseList(func, (values) => {
    for (const value of values) used.add(value);
  });
  for (const block of func.blocks) {
    block.instructions = block.instructions.filter((instruction) => {
      if (instruction.op === 'retain' || instruction.op === 'release') {
        return instruction.operands.length > 1 || instruction.operands[0].kind !== 'zero';
      }
      return !pure.has(instruction.op) || used.has(instruction.results[0]);
    });
  }
}

export function simplify(func: Func): void {
  removeUnreachableBlocks(func);
  // One round can expose more copies, where a parameter that varies was first taken for a copy.
  for (let round = 0; round < 3; round++) {
    const copies = findCopies(incomingValues(func));
    replaceUses(func, copies);
    removeUnusedParameters(func);
    if (copies.size === 0) break;
  }
  mergeBlocks(func);
  removeUnusedInstructions(func);
}
