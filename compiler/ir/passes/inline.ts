// Inlines small functions, so that the later passes see a retain in a getter or in a range's `next`
// together with the release in its caller. The C compiler decides about everything larger.

import { replaceUses } from '../graph.ts';
import { type Instruction, returnsTwice } from '../instructions.ts';
import { type Block, type Func, type Module, newBlock, newSlot } from '../module.ts';
import type { Value } from '../values.ts';
import { calleeName, calleesFirst, instructionsOf, sizeOf } from './calls.ts';
import { copyBlocks } from './copy-blocks.ts';

const largestInlined = 60;
/** A caller stops growing here, which keeps the pass linear. */
const largestCaller = 5000;
const mostSlotBytes = 512;

function isWorthInlining(func: Func): boolean {
  const { inline, noReturn } = func.attributes;
  if (!func.debug || func.cSignature || inline === 'never' || noReturn) return false;
  const slotBytes = func.slots.reduce((bytes, slot) => bytes + slot.size, 0);
  if (sizeOf(func) > largestInlined || slotBytes > mostSlotBytes) return false;
  const callees = Array.from(instructionsOf(func), calleeName);
  return !callees.includes(func.name) && !callees.some(returnsTwice);
}

/** Copies the blocks of `callee` for `call`. Its returns become jumps to `after`. */
function copyBody(caller: Func, callee: Func, call: Instruction, after: Block): Block[] {
  const values = new Map<Value, Value>();
  for (const slot of callee.slots) values.set(slot, newSlot(caller, slot.size, slot.align));
  // A function's debug information names one file.
  const copies = copyBlocks(caller, callee.blocks, values, (position) =>
    position?.file === call.position?.file ? position : call.position,
  );
  for (const copy of copies.values()) {
    const { op, operands, position } = copy.terminator;
    if (op !== 'return') continue;
    const edges = [{ target: after, args: operands }];
    copy.terminator = { op: 'jump', operands: [], edges, position };
  }
  return [...copies.values()];
}

function inlineCalls(func: Func, small: ReadonlyMap<string, Func>): void {
  const blocks: Block[] = [];
  const replacements = new Map<Value, Value>();
  let size = sizeOf(func);
  for (const original of func.blocks) {
    const { instructions, terminator } = original;
    let open = original;
    open.instructions = [];
    blocks.push(open);
    for (const instruction of instructions) {
      const callee = instruction.op === 'call' && small.get(calleeName(instruction) ?? '');
      if (!callee || size > largestCaller) {
        open.instructions.push(instruction);
        continue;
      }
      size += sizeOf(callee);
      const after = newBlock(func, callee.results);
      const body = copyBody(func, callee, instruction, after);
      const edges = [{ target: body[0], args: instruction.operands.slice(1) }];
      open.terminator = { op: 'jump', operands: [], edges, position: instruction.position };
      for (const [index, result] of instruction.results.entries()) {
        replacements.set(result, after.parameters[index]);
      }
      blocks.push(...body, after);
      open = after;
    }
    open.terminator = terminator;
  }
  func.blocks = [blocks[0], ...blocks.slice(1)];
  replaceUses(func, replacements);
}

/** `tidy` shrinks each function before its own size is judged. */
export function inlineSmallFunctions(module: Module, tidy: (func: Func) => void): void {
  const small = new Map<string, Func>();
  for (const func of calleesFirst(module)) {
    if (!func.debug) continue;
    inlineCalls(func, small);
    tidy(func);
    if (isWorthInlining(func)) small.set(func.name, func);
  }
}
