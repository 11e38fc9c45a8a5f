/** Checks the rules that passes and backends rely on. */
import { dominance } from './graph.ts';
import type { Instruction, Terminator } from './instructions.ts';
import type { Block, Func, Module } from './module.ts';
import { printInstruction, printTerminator, printValue } from './print.ts';
import type { Type } from './types.ts';
import { bitsOf, flattenCSignature, isInt, isVector } from './types.ts';
import { expectedTypes } from './typing.ts';
import type { Value } from './values.ts';

type Typed = { readonly type: Type };

function mismatch(what: string, actual: readonly Typed[], expected: readonly Type[]): string[] {
  const fits =
    actual.length === expected.length && actual.every(({ type }, i) => type === expected[i]);
  if (fits) return [];
  const types = actual.map(({ type }) => type);
  return [`${what} are (${types.join(', ')}) but must be (${expected.join(', ')})`];
}

function instructionFaults(module: Module, instruction: Instruction): string[] {
  const expected = expectedTypes(module, instruction);
  if (typeof expected === 'string') return [expected];
  return [
    ...mismatch('the operands', instruction.operands, expected.parameters),
    ...mismatch('the results', instruction.results, expected.results),
  ];
}

function terminatorFaults(func: Func, terminator: Terminator): string[] {
  const { operands, edges } = terminator;
  const shape = (types: readonly Type[], count: number) => [
    ...mismatch('the operands', operands, types),
    ...(edges.length === count ? [] : [`it must have ${count} edges`]),
  ];
  switch (terminator.op) {
    case 'jump':
      return shape([], 1);
    case 'branch':
      return shape(['i1'], 2);
    case 'return':
      return shape(func.results, 0);
    case 'unreachable':
      return shape([], 0);
    case 'switch': {
      const type = operands[0]?.type ?? 'ptr';
      if (!isInt(type) || isVector(type)) return ['it needs an integer'];
      const distinct = new Set(terminator.cases.map((key) => BigInt.asIntN(bitsOf(type), key)));
      if (distinct.size < terminator.cases.length) return ['a case is repeated'];
      return shape([type], distinct.size + 1);
    }
  }
}

export function verifyFunction(module: Module, func: Func): string[] {
  const faults: string[] = [];
  const blocks = new Set(func.blocks);
  if (blocks.size < func.blocks.length) faults.push('a block is listed twice');
  for (const { id, terminator } of func.blocks) {
    for (const { target } of terminator.edges) {
      if (!blocks.has(target)) faults.push(`b${id} leads to b${target.id}, which is not listed`);
      if (target === func.blocks[0]) faults.push(`b${id} leads to the entry`);
    }
  }
  if (func.cSignature) {
    const { parameters, results } = flattenCSignature(func.cSignature);
    faults.push(...mismatch('the parameters', func.blocks[0].parameters, parameters));
    if (results.join() !== func.results.join()) faults.push('the results are not those of C');
  }
  if (faults.length === 0) verifyBlocks(module, func, faults);
  return faults.map((fault) => `in ${func.name}: ${fault}`);
}

function verifyBlocks(module: Module, func: Func, faults: string[]): void {
  const homes = new Map<Value, { block: Block; index: number }>();
  const ids = new Set<number>();
  const define = (value: Value & { id: number }, block: Block, index: number) => {
    if (ids.has(value.id)) faults.push(`${printValue(value)} is defined twice`);
    ids.add(value.id);
    homes.set(value, { block, index });
  };
  for (const slot of func.slots) define(slot, func.blocks[0], -1);
  for (const block of func.blocks) {
    for (const parameter of block.parameters) define(parameter, block, -1);
    block.instructions.forEach(({ results }, index) => {
      for (const result of results) define(result, block, index);
    });
  }
  const dominates = dominance(func);
  const unavailable = (values: readonly Value[], block: Block, index: number) =>
    values
      .filter((value) => {
        if (value.kind !== 'register' && value.kind !== 'slot') return false;
        const home = homes.get(value);
        return !home || !(home.block === block ? home.index < index : dominates(home.block, block));
      })
      .map((value) => `${printValue(value)} is not defined on every path to here`);
  // The backends drop unreachable blocks, so a pass may leave anything in them.
  for (const block of func.blocks.filter((each) => dominates(func.blocks[0], each))) {
    const { instructions, terminator } = block;
    instructions.forEach((instruction, index) => {
      const found = instructionFaults(module, instruction);
      for (const fault of [...found, ...unavailable(instruction.operands, block, index)]) {
        faults.push(`\`${printInstruction(instruction)}\`: ${fault}`);
      }
    });
    const used = [...terminator.operands, ...terminator.edges.flatMap(({ args }) => args)];
    const found = [
      ...terminatorFaults(func, terminator),
      ...unavailable(used, block, instructions.length),
      ...terminator.edges.flatMap(({ target, args }) =>
        mismatch(
          `the arguments of b${target.id}`,
          args,
          target.parameters.map(({ type }) => type),
        ),
      ),
    ];
    for (const fault of found) faults.push(`\`${printTerminator(terminator)}\`: ${fault}`);
  }
}

/** One line for each fault; none for a sound module. */
export function verifyModule(module: Module): string[] {
  const clashes = [...module.globals.keys()].filter((name) => module.functions.has(name));
  return [
    ...clashes.map((name) => `${name} is both a function and a global`),
    ...[...module.functions.values()].flatMap((func) => verifyFunction(module, func)),
  ];
}
