// Puts an object, a closure or an array literal on the stack when no pointer to it can outlive the
// round of the function that makes it. It keeps its count, so its contents end when they would have.

import { replaceUses } from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import { type Func, type Module, newSlot } from '../module.ts';
import { symbol, type Value } from '../values.ts';
import { calleeName, callersOf, instructionsOf } from './calls.ts';
import { runtimeTraits } from './runtime-functions.ts';

/** How a kind of heap block is made and released in memory that is not to be freed. */
export interface MovableBlock {
  readonly size: number;
  readonly initialize: string;
  readonly release: string;
}

/** Bounds what one function adds to its frame, since it may recurse. */
const mostBytesInFrame = 1024;
const largestBlock = 320;

/** For each function, the indexes of the parameters that it may keep a pointer from. */
type Captures = ReadonlyMap<string, ReadonlySet<number>>;

function keepsOperand(instruction: Instruction, index: number, captures: Captures): boolean {
  switch (instruction.op) {
    case 'load':
    case 'address':
    case 'compare':
    case 'copy':
    case 'clear':
      return false;
    case 'store':
      return index === 1;
    case 'retain':
    case 'release':
      return instruction.operands.length > 1;
    case 'call': {
      const name = calleeName(instruction);
      return name === undefined || (captures.get(name)?.has(index - 1) ?? true);
    }
    case 'callC':
      return runtimeTraits(instruction).keepsPointers;
    default:
      return true;
  }
}

/** The pointers that may be kept, themselves or as an address that is derived from them. */
function escapingIn(func: Func, captures: Captures): Set<Value> {
  const roots = new Map<Value, Value>();
  for (const { op, operands, results } of instructionsOf(func)) {
    if (op === 'address') roots.set(results[0], operands[0]);
  }
  const escaped = new Set<Value>();
  const mark = (value: Value): void => {
    let root = value;
    for (let base = roots.get(root); base; base = roots.get(root)) root = base;
    escaped.add(root);
  };
  for (const { instructions, terminator } of func.blocks) {
    for (const instruction of instructions) {
      const counts = instruction.op === 'retain' || instruction.op === 'release';
      for (const [index, operand] of instruction.operands.entries()) {
        if (operand.type !== 'ptr') continue;
        // An interface reference is counted through an address inside the object.
        if (keepsOperand(instruction, index, captures) || (counts && roots.has(operand)))
          mark(operand);
      }
    }
    terminator.operands.forEach(mark);
    for (const edge of terminator.edges) edge.args.forEach(mark);
  }
  return escaped;
}

function findCaptures(module: Module): Captures {
  const captures = new Map([...module.functions.keys()].map((name) => [name, new Set<number>()]));
  const callers = callersOf(module);
  const pending = new Set(module.functions.values());
  for (const func of pending) {
    pending.delete(func);
    const escaped = escapingIn(func, captures);
    const kept = captures.get(func.name) ?? new Set();
    const before = kept.size;
    for (const [index, parameter] of func.blocks[0].parameters.entries()) {
      if (escaped.has(parameter)) kept.add(index);
    }
    if (kept.size === before) continue;
    for (const caller of callers.get(func.name) ?? []) pending.add(caller);
  }
  return captures;
}

function moveIn(func: Func, kinds: ReadonlyMap<string, MovableBlock>, captures: Captures): void {
  let escaped: Set<Value> | undefined;
  const slots = new Map<Value, Value>();
  const releases = new Map<Value, string>();
  let bytes = 0;
  for (const instruction of instructionsOf(func)) {
    const kind = kinds.get(calleeName(instruction) ?? '');
    if (!kind || kind.size > largestBlock || bytes + kind.size > mostBytesInFrame) continue;
    escaped ??= escapingIn(func, captures);
    const [block] = instruction.results;
    if (escaped.has(block)) continue;
    bytes += kind.size;
    const slot = newSlot(func, kind.size, 8);
    slots.set(block, slot);
    releases.set(block, kind.release);
    instruction.operands = [symbol(kind.initialize), slot];
    instruction.results = [];
  }
  for (const instruction of slots.size > 0 ? instructionsOf(func) : []) {
    if (instruction.op !== 'release') continue;
    instruction.routine = releases.get(instruction.operands[0]) ?? instruction.routine;
  }
  replaceUses(func, slots);
}

export function moveBlocksToStack(module: Module, kinds: ReadonlyMap<string, MovableBlock>): void {
  if (kinds.size === 0) return;
  const captures = findCaptures(module);
  for (const func of module.functions.values()) moveIn(func, kinds, captures);
}
