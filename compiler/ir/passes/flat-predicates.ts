// Takes the branches out of a small function that only compares its parameters, such as
//
//   (a, b) => a.time < b.time || a.time == b.time && a.number < b.number
//
// A sort or a heap asks it questions whose answers no processor can foresee, and one wrong guess
// costs more than making every comparison.

import { Builder } from '../builder.ts';
import type { Edge, Instruction } from '../instructions.ts';
import { type Block, type Func, newRegister } from '../module.ts';
import { isVector } from '../types.ts';
import type { Value } from '../values.ts';

/** Of instructions and blocks, counted once for each path to them. A loop exceeds it too. */
const largestCost = 32;

const cheapOperators = new Set(['add', 'sub', 'and', 'or', 'xor']);
const cheapConversions = new Set(['trunc', 'zext', 'sext']);

/** Whether it is quick, and harmless on a path that did not have it. */
function isCheap(instruction: Instruction): boolean {
  if (instruction.operands.some(({ type }) => isVector(type))) return false;
  if (instruction.op === 'convert') return cheapConversions.has(instruction.conversion);
  if (instruction.op !== 'binary') return instruction.op === 'compare';
  return cheapOperators.has(instruction.operator) && !instruction.noSignedWrap;
}

function canFlatten(func: Func): boolean {
  if (func.results.length !== 1 || func.results[0] !== 'i1' || func.blocks.length < 2) return false;
  const pending = [func.blocks[0]];
  let cost = 0;
  for (let block = pending.pop(); block; block = pending.pop()) {
    const { instructions, terminator } = block;
    cost += instructions.length + 1;
    if (cost > largestCost || !instructions.every(isCheap)) return false;
    if (terminator.op === 'switch' || terminator.op === 'unreachable') return false;
    pending.push(...terminator.edges.map(({ target }) => target));
  }
  return true;
}

/** Copies all that follows from `block`, and gives what the function returns from there. */
function resultFrom(
  builder: Builder,
  block: Pick<Block, 'instructions' | 'terminator'>,
  copies: Map<Value, Value>,
): Value {
  const copyOf = (value: Value): Value => copies.get(value) ?? value;
  for (const instruction of block.instructions) {
    const result = newRegister(builder.func, instruction.results[0].type);
    const operands = instruction.operands.map(copyOf);
    builder.current?.instructions.push({ ...instruction, operands, results: [result] });
    copies.set(instruction.results[0], result);
  }
  const follow = ({ target, args }: Edge): Value => {
    const passed = args.map((arg, index) => [target.parameters[index], copyOf(arg)] as const);
    return resultFrom(builder, target, new Map([...copies, ...passed]));
  };
  const { op, operands, edges } = block.terminator;
  if (op === 'jump') return follow(edges[0]);
  const operand = copyOf(operands[0]);
  if (op === 'return') return operand;
  // GCC would turn a `select` back into a branch.
  const ifTrue = builder.binary('and', operand, follow(edges[0]));
  const ifFalse = builder.binary('and', builder.not(operand), follow(edges[1]));
  return builder.binary('or', ifTrue, ifFalse);
}

export function flattenPredicate(func: Func): void {
  if (!canFlatten(func)) return;
  const [entry] = func.blocks;
  const { instructions, terminator } = entry;
  const builder = new Builder(func);
  builder.position = terminator.position;
  entry.instructions = [];
  builder.return([resultFrom(builder, { instructions, terminator }, new Map())]);
  builder.finish();
}
