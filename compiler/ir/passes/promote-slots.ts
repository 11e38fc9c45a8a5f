// Turns stack memory that is only loaded and stored into registers, so that the count passes can
// follow a value through a `mut` variable or the `this` of an inlined method.

import {
  immediateDominators,
  predecessors,
  removeUnreachableBlocks,
  replaceUses,
} from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import { type Block, type Func, newRegister } from '../module.ts';
import { sizeOf, type Type } from '../types.ts';
import { type Slot, type Value, zero } from '../values.ts';
import { instructionsOf } from './calls.ts';

/** One scalar in a slot. */
interface Cell {
  readonly offset: number;
  readonly type: Type;
  readonly storedIn: Set<Block>;
  /** Its values along the path from the entry, the latest last. */
  readonly values: Value[];
}

/** Each slot can need a parameter in each block. LLVM and GCC promote what is left. */
const mostWork = 1_000_000;

type Addresses = Map<Value, { slot: Slot; offset: number }>;

function findAddresses(func: Func): Addresses {
  const addresses: Addresses = new Map();
  for (const slot of func.slots) if (!slot.variable) addresses.set(slot, { slot, offset: 0 });
  for (const instruction of instructionsOf(func)) {
    const base = instruction.op === 'address' && addresses.get(instruction.operands[0]);
    if (!base || instruction.operands.length > 1) continue;
    addresses.set(instruction.results[0], { ...base, offset: base.offset + instruction.offset });
  }
  return addresses;
}

function clearsAll({ op, operands }: Instruction, addresses: Addresses): boolean {
  const at = op === 'clear' && addresses.get(operands[0]);
  return !!at && operands[1].kind === 'int' && Number(operands[1].value) === at.slot.size;
}

/** The cells of each slot that can be promoted, by their offsets. */
function findCells(func: Func, addresses: Addresses): Map<Slot, Map<number, Cell>> {
  const slots = new Map([...addresses.values()].map(({ slot }) => [slot, new Map<number, Cell>()]));
  const refuse = (value: Value): void => {
    const at = addresses.get(value);
    if (at) slots.delete(at.slot);
  };
  const clears: [Slot, Block][] = [];
  for (const block of func.blocks) {
    for (const instruction of block.instructions) {
      const { operands, results } = instruction;
      const at = addresses.get(operands[0]);
      if (at && (instruction.op === 'load' || instruction.op === 'store')) {
        const [offset, { type }] = [at.offset + instruction.offset, results[0] ?? operands[1]];
        const cells = slots.get(at.slot);
        const cell = cells?.get(offset) ?? { offset, type, storedIn: new Set(), values: [] };
        cells?.set(offset, cell);
        if (cell.type !== type) slots.delete(at.slot);
        if (instruction.op === 'store') cell.storedIn.add(block);
        operands.slice(1).forEach(refuse);
      } else if (at && clearsAll(instruction, addresses)) {
        clears.push([at.slot, block]);
      } else if (!addresses.has(results[0])) {
        operands.forEach(refuse);
      }
    }
    block.terminator.operands.forEach(refuse);
    for (const edge of block.terminator.edges) edge.args.forEach(refuse);
  }
  for (const [slot, block] of clears) {
    for (const cell of slots.get(slot)?.values() ?? []) cell.storedIn.add(block);
  }
  for (const [slot, cells] of slots) {
    const sorted = [...cells.values()].sort((a, b) => a.offset - b.offset);
    const overlaps = (cell: Cell, index: number): boolean =>
      cell.offset + sizeOf(cell.type) > (sorted[index + 1]?.offset ?? slot.size);
    if (sorted.some(overlaps)) slots.delete(slot);
  }
  return slots;
}

/** Gives a parameter for a cell to each block where different stores to it meet. */
function placeParameters(
  func: Func,
  cells: readonly Cell[],
  dominators: ReadonlyMap<Block, Block>,
): Map<Block, Cell[]> {
  const frontiers = new Map(func.blocks.map((block) => [block, new Set<Block>()]));
  for (const [block, sources] of predecessors(func)) {
    for (const source of sources.length > 1 ? sources : []) {
      let at: Block | undefined = source;
      for (; at && at !== dominators.get(block); at = dominators.get(at)) {
        if (frontiers.get(at)?.has(block)) break;
        frontiers.get(at)?.add(block);
      }
    }
  }
  const placed = new Map<Block, Cell[]>(func.blocks.map((block) => [block, []]));
  for (const cell of cells) {
    const joins = new Set<Block>();
    for (const block of cell.storedIn) {
      for (const join of frontiers.get(block) ?? []) {
        if (joins.has(join)) continue;
        joins.add(join);
        cell.storedIn.add(join);
        placed.get(join)?.push(cell);
      }
    }
  }
  for (const [join, joined] of placed) {
    join.parameters = join.parameters.concat(joined.map(({ type }) => newRegister(func, type)));
  }
  return placed;
}

/** Tells whether any slot was promoted. */
export function promoteSlots(func: Func): boolean {
  if (func.slots.length === 0 || func.slots.length * func.blocks.length > mostWork) return false;
  removeUnreachableBlocks(func);
  const addresses = findAddresses(func);
  const slots = findCells(func, addresses);
  if (slots.size === 0) return false;
  const dominators = immediateDominators(func);
  const allCells = [...slots.values()].flatMap((cells) => [...cells.values()]);
  const placed = placeParameters(func, allCells, dominators);
  const children = new Map<Block, Block[]>(func.blocks.map((block) => [block, []]));
  for (const [block, parent] of dominators) children.get(parent)?.push(block);

  const replacements = new Map<Value, Value>();
  const current = (cell: Cell): Value => cell.values.at(-1) ?? zero(cell.type);
  const rewrite = (block: Block): Cell[] => {
    const assigned: Cell[] = [];
    const assign = (cell: Cell, value: Value): void => {
      cell.values.push(value);
      assigned.push(cell);
    };
    const joined = placed.get(block) ?? [];
    const first = block.parameters.length - joined.length;
    for (const [index, cell] of joined.entries()) assign(cell, block.parameters[first + index]);
    block.instructions = block.instructions.filter((instruction) => {
      const at = addresses.get(instruction.operands[0]);
      const cells = at && slots.get(at.slot);
      if (!cells) return true;
      const cell = 'alias' in instruction && cells.get(at.offset + instruction.offset);
      if (instruction.op === 'clear') for (const it of cells.values()) assign(it, zero(it.type));
      else if (cell && instruction.op === 'store') assign(cell, instruction.operands[1]);
      else if (cell) replacements.set(instruction.results[0], current(cell));
      return false;
    });
    for (const edge of block.terminator.edges) {
      const cells = placed.get(edge.target);
      if (cells?.length) edge.args = edge.args.concat(cells.map(current));
    }
    return assigned;
  };
  const pending: (Block | Cell[])[] = [func.blocks[0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (Array.isArray(next)) {
      for (const cell of next) cell.values.pop();
      continue;
    }
    pending.push(rewrite(next));
    for (const child of children.get(next) ?? []) pending.push(child);
  }
  func.slots = func.slots.filter((slot) => !slots.has(slot));
  replaceUses(func, replacements);
  return true;
}
