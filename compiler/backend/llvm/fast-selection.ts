/**
 * Without optimization LLVM has a fast instruction selector, but a block that ends in a `switch`
 * or returns several values goes to the slow one. This rewrites a program to have neither.
 */
import * as ir from '../../ir/index.ts';
import { prependToEntry, rewriteInstructions, rewriteReturns } from '../rewrite.ts';

/** Beyond this, a chain of comparisons would slow the program more than it speeds the build. */
const longestChain = 8;

function chainSwitches(func: ir.Func): void {
  const builder = new ir.Builder(func);
  const [entry, ...rest] = func.blocks;
  func.blocks = [entry];
  for (const block of [entry, ...rest]) {
    if (block !== entry) func.blocks.push(block);
    const { terminator } = block;
    if (terminator.op !== 'switch' || terminator.cases.length > longestChain) continue;
    const { cases, edges, operands } = terminator;
    const otherwise = edges[cases.length];
    builder.current = block;
    builder.position = terminator.position;
    for (const [index, key] of cases.entries()) {
      const matches = builder.compare('eq', operands[0], builder.integer(operands[0].type, key));
      const next = index + 1 < cases.length ? builder.block() : undefined;
      builder.branch(matches, edges[index], next ?? otherwise);
      if (next) builder.enter(next);
    }
    builder.jump(otherwise.target, otherwise.args);
  }
}

/** The offset of each result in the caller's buffer, and then the size of all. */
function offsetsOf(values: readonly ir.Value[]): number[] {
  const offsets = [0];
  for (let index = 0; index < values.length; index++) {
    offsets.push(offsets[index] + Math.ceil(ir.sizeOf(values[index].type) / 8) * 8);
  }
  return offsets;
}

function isZero(value: ir.Value): boolean {
  return value.kind === 'zero' || (value.kind === 'int' && value.value === 0n);
}

function returnThroughMemory(func: ir.Func): void {
  const buffer = ir.newRegister(func, 'ptr');
  func.blocks[0].parameters = func.blocks[0].parameters.concat(buffer);
  func.results = [];
  const returns = func.blocks
    .filter(({ terminator }) => terminator.op === 'return')
    .map(({ terminator }) => terminator.operands);
  if (returns.length === 0) return;
  const offsets = offsetsOf(returns[0]);
  // Each `?` leaves most parts of the result null. Those are stored once, at the start.
  const isCleared = returns[0].map(
    (_, index) => returns.filter((values) => isZero(values[index])).length > 1,
  );
  rewriteReturns(func, (builder, values) => {
    values.forEach((value, index) => {
      if (!isCleared[index] || !isZero(value)) builder.store(buffer, value, offsets[index]);
    });
    return [];
  });
  if (!isCleared.includes(true)) return;
  prependToEntry(func, (builder) => {
    returns[0].forEach(({ type }, index) => {
      if (isCleared[index]) builder.store(buffer, ir.zero(type), offsets[index]);
    });
  });
}

function hasSeveralResults(instruction: ir.Instruction): boolean {
  return instruction.op === 'call' && instruction.results.length > 1;
}

/** The bytes that the results of any one call take, of those that have several. */
function largestResults({ blocks }: ir.Func): number {
  let size = 0;
  for (let at = 0; at < blocks.length; at++) {
    const { instructions } = blocks[at];
    for (let index = 0; index < instructions.length; index++) {
      if (!hasSeveralResults(instructions[index])) continue;
      const { results } = instructions[index];
      size = Math.max(size, offsetsOf(results)[results.length]);
    }
  }
  return size;
}

/** One buffer serves all the calls of a function, since the results are loaded at once. */
function receiveThroughMemory(func: ir.Func): void {
  const size = largestResults(func);
  if (size === 0) return;
  const buffer = ir.newSlot(func, size, 8);
  rewriteInstructions(func, hasSeveralResults, (builder, { operands, results }) => {
    builder.call(operands[0], operands.slice(1).concat(buffer));
    const offsets = offsetsOf(results);
    results.forEach((result, index) => {
      builder.loadInto(result, buffer, offsets[index]);
    });
    return results;
  });
}

export function prepareFastSelection(func: ir.Func): void {
  if (func.blocks.some(({ terminator }) => terminator.op === 'switch')) chainSwitches(func);
  if (func.results.length > 1 && !func.cSignature) returnThroughMemory(func);
  receiveThroughMemory(func);
}
