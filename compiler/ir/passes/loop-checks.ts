// In `for (x in 0 .. width) cells[y * width + x] += 1`, the first and the last index decide all the
// checks. This pass tests those before the loop, and then runs a copy of it without the checks,
// which can be vectorized. The original remains for the case that one will fail.

import { Builder } from '../builder.ts';
import type { Instruction } from '../instructions.ts';
import { type Block, type Func, newBlock, newRegister, newSlot } from '../module.ts';
import { sizeOf } from '../types.ts';
import { int, type Value } from '../values.ts';
import { copyBlocks } from './copy-blocks.ts';
import { type CountedLoop, findCountedLoops, isCheck } from './loops.ts';

const mostInstructions = 300;
const mostLoops = 100;
const harmless = new Set(['compare', 'convert', 'select', 'address']);

/** The least and the greatest value that something takes in the loop, as `i64`. */
type Range = readonly [Value, Value];

/** Writes the code before the loop, which leaves for the original loop at the first doubt. */
class Guard {
  /** The checks that cannot fail once the guard has passed. */
  readonly settled = new Set<Block>();
  /** The operations that cannot overflow then. */
  readonly exact = new Set<Instruction>();
  readonly builder: Builder;
  private readonly loop: CountedLoop;
  private readonly inside: Set<Value>;
  /** The loop's values that are the same in every round, as computed in the guard. */
  private readonly hoisted = new Map<Value, Value>();
  private readonly ranges = new Map<Value, Range>();
  private readonly written = new Set<string>();

  constructor(func: Func, loop: CountedLoop, start: Block) {
    this.loop = loop;
    this.builder = new Builder(func);
    this.builder.current = undefined;
    this.builder.position = loop.header.terminator.position;
    this.builder.enter(start);
    this.inside = new Set(loop.definitions.keys());
    for (const { parameters, instructions } of loop.blocks) {
      for (const parameter of parameters) this.inside.add(parameter);
      for (const it of instructions) {
        if (it.op === 'store') this.written.add(it.alias);
        if (it.op === 'copy' || it.op === 'clear') this.written.add('any');
      }
    }
  }

  /** Tells whether it has settled an index that changes from round to round. */
  write(): boolean {
    const [header, ...rest] = this.loop.spine;
    this.hoist(header, true);
    if (!this.boundCounter()) return false;
    let gained = false;
    // Until a branch of the program's own, the first round is sure to reach each load.
    let certain = true;
    for (const block of rest) {
      this.hoist(block, certain);
      const [condition] = block.terminator.operands;
      const fixed = isCheck(block) && this.invariant(condition);
      if (fixed) this.demand(fixed);
      const proved = isCheck(block) && !fixed && this.proveIndex(condition);
      if (fixed || proved) this.settled.add(block);
      else certain &&= block.terminator.op === 'jump' || this.checksOnlyIndex(block);
      gained ||= proved;
    }
    return gained;
  }

  /** No load that is the same in every round can depend on an index that is not. */
  private checksOnlyIndex(block: Block): boolean {
    const test = isCheck(block) && this.loop.definitions.get(block.terminator.operands[0]);
    return !!test && test.op === 'compare' && !this.invariant(test.operands[0]);
  }

  private invariant(value: Value): Value | undefined {
    return this.inside.has(value) ? this.hoisted.get(value) : value;
  }

  private demand(condition: Value): void {
    const next = this.builder.block();
    this.builder.branch(condition, next, this.loop.entry, true);
    this.builder.enter(next);
  }

  private canHoist(instruction: Instruction, certain: boolean): boolean {
    if (instruction.op === 'binary') return !/div|rem/.test(instruction.operator);
    if (instruction.op !== 'load') return harmless.has(instruction.op);
    const { func } = this.builder;
    const parameters: readonly Value[] = func.blocks[0].parameters;
    const parameter = parameters.indexOf(instruction.operands[0]);
    if (!certain && !func.attributes.parameters?.[parameter]?.nonnull) return false;
    if (instruction.alias === 'any') return this.written.size === 0;
    return !this.written.has('any') && !this.written.has(instruction.alias);
  }

  private hoist(block: Block, certain: boolean): void {
    for (const instruction of block.instructions) {
      const operands = instruction.operands.flatMap((operand) => this.invariant(operand) ?? []);
      if (operands.length < instruction.operands.length) continue;
      if (!this.canHoist(instruction, certain)) continue;
      const [result] = instruction.results;
      this.hoisted.set(result, this.builder.emit({ ...instruction }, operands, [result.type])[0]);
    }
  }

  /** Every number is kept within 32 bits, so that sums and products of them fit in 64. */
  private narrow(value: Value): Value {
    const { builder } = this;
    if (value.type !== 'i64') return builder.convert('sext', value, 'i64');
    const shifted = builder.binary('add', value, int('i64', 2 ** 31));
    this.demand(builder.compare('ult', shifted, int('i64', 2 ** 32)));
    return value;
  }

  private boundCounter(): boolean {
    const { builder, loop } = this;
    const counter = loop.header.parameters[loop.counter];
    const bound = this.invariant(loop.bound);
    if (!bound || (counter.type !== 'i32' && counter.type !== 'i64')) return false;
    const first = this.narrow(loop.entry.args[loop.counter]);
    const last = builder.binary('sub', this.narrow(bound), int('i64', loop.inclusive ? 0 : 1));
    this.demand(builder.compare('sle', first, last));
    this.narrow(builder.binary('add', last, int('i64', loop.step)));
    this.ranges.set(counter, [first, last]);
    return true;
  }

  private isLinear(value: Value, depth = 0): boolean {
    if (value.type !== 'i32' && value.type !== 'i64') return false;
    if (this.ranges.has(value) || this.invariant(value)) return true;
    const it = depth < 8 ? this.loop.definitions.get(value) : undefined;
    const fits =
      it?.op === 'binary'
        ? it.operator === 'add' ||
          it.operator === 'sub' ||
          (it.operator === 'mul' && it.operands.some((operand) => this.invariant(operand)))
        : it?.op === 'convert' && it.conversion === 'sext';
    return fits && !!it?.operands.every((operand) => this.isLinear(operand, depth + 1));
  }

  private rangeOf(value: Value): Range {
    const range = this.ranges.get(value) ?? this.computeRange(value);
    this.ranges.set(value, range);
    return range;
  }

  private computeRange(value: Value): Range {
    const { builder } = this;
    const fixed = this.invariant(value);
    const instruction = this.loop.definitions.get(value);
    if (fixed || !instruction) {
      const only = this.narrow(fixed ?? value);
      return [only, only];
    }
    const [left, right] = instruction.operands.map((operand) => this.rangeOf(operand));
    if (instruction.op !== 'binary') return left;
    const { operator } = instruction;
    const [low, high] = (operator === 'sub' ? right.toReversed() : right).map((end, index) =>
      this.narrow(builder.binary(operator, left[index], end)),
    );
    this.exact.add(instruction);
    if (operator !== 'mul') return [low, high];
    const rises = builder.compare('sle', low, high);
    return [builder.select(rises, low, high), builder.select(rises, high, low)];
  }

  private proveIndex(condition: Value): boolean {
    const test = this.loop.definitions.get(condition);
    if (test?.op !== 'compare' || test.predicate !== 'ult') return false;
    const [index, length] = [test.operands[0], this.invariant(test.operands[1])];
    if (!length || index.type !== 'i64' || !this.isLinear(index)) return false;
    for (const end of this.rangeOf(index)) this.demand(this.builder.compare('ult', end, length));
    return true;
  }
}

/** Passes the values that `region` defines to the rest of the function through memory. */
function exportThroughSlots(func: Func, region: ReadonlySet<Block>): void {
  const definedIn = new Map<Value, Block>();
  for (const block of region) {
    for (const parameter of block.parameters) definedIn.set(parameter, block);
    for (const it of block.instructions)
      for (const result of it.results) definedIn.set(result, block);
  }
  const access = { offset: 0, alias: 'any', position: undefined };
  const slots = new Map<Value, Value>();
  const reload = (values: readonly Value[], code: Instruction[]): Value[] =>
    values.map((value) => {
      const home = definedIn.get(value);
      if (!home) return value;
      const slot = slots.get(value) ?? newSlot(func, sizeOf(value.type), 8);
      if (!slots.has(value)) {
        home.instructions.push({ op: 'store', ...access, operands: [slot, value], results: [] });
      }
      slots.set(value, slot);
      const loaded = newRegister(func, value.type);
      code.push({ op: 'load', ...access, operands: [slot], results: [loaded] });
      return loaded;
    });
  for (const block of func.blocks) {
    if (region.has(block)) continue;
    const code: Instruction[] = [];
    for (const instruction of block.instructions) {
      instruction.operands = reload(instruction.operands, code);
      code.push(instruction);
    }
    block.terminator.operands = reload(block.terminator.operands, code);
    for (const edge of block.terminator.edges) edge.args = reload(edge.args, code);
    block.instructions = code;
  }
}

function isCandidate({ blocks }: CountedLoop): boolean {
  const instructions = [...blocks].flatMap((block) => block.instructions);
  // Next to a call, a check costs nothing worth a second copy of the loop.
  const calls = instructions.some((it) =>
    it.op === 'intrinsic' ? /atomic|store/.test(it.name) : /^(call|retain|release)/.test(it.op),
  );
  return !calls && instructions.length <= mostInstructions && [...blocks].some(isCheck);
}

function version(func: Func, loop: CountedLoop): void {
  const start = newBlock(func);
  const guard = new Guard(func, loop, start);
  // A guard that is given up stays unreachable, and is dropped with the next cleanup.
  if (!guard.write()) return;
  const { header, entry } = loop;
  const fast = guard.builder.block();
  guard.builder.enter(fast);
  guard.builder.jump(header, entry.args);
  exportThroughSlots(func, loop.blocks);
  const ordered = func.blocks.filter((block) => loop.blocks.has(block));
  const copies = copyBlocks(func, ordered, new Map());
  for (const [original, copy] of copies) {
    for (const [index, instruction] of copy.instructions.entries()) {
      const exact = guard.exact.has(original.instructions[index]);
      if (exact && instruction.op === 'binary') instruction.noSignedWrap = true;
    }
    const { edges, position } = copy.terminator;
    if (guard.settled.has(original)) {
      copy.terminator = { op: 'jump', operands: [], edges: [edges[0]], position };
    }
    func.blocks.push(copy);
  }
  fast.terminator.edges[0].target = copies.get(header) ?? header;
  header.loop = undefined;
  Object.assign(entry, { target: start, args: [] });
}

/** Tells whether it changed anything. The function then needs its new slots promoted. */
export function versionLoops(func: Func): boolean {
  const loops = findCountedLoops(func).filter(isCandidate).slice(0, mostLoops);
  // Copying a loop rewrites the code after it, so the later ones must be done by then.
  for (const loop of loops.reverse()) version(func, loop);
  return loops.length > 0;
}
