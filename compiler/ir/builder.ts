import type { DebugVariable, Position } from './debug.ts';
import { removeUnreachableBlocks } from './graph.ts';
import type {
  Access,
  AtomicOperator,
  BinaryOperator,
  Conversion,
  Edge,
  Instruction,
  LoadFacts,
  MemoryOrder,
  Operation,
  Predicate,
  Terminator,
  Transfer,
} from './instructions.ts';
import type { Block, Func } from './module.ts';
import { newBlock, newRegister, newSlot } from './module.ts';
import type { CSignature, Type, VectorType } from './types.ts';
import { elementOf, flattenCSignature, lanesOf, withElement } from './types.ts';
import type { Register, Slot, Value } from './values.ts';
import { int, symbol } from './values.ts';

/** A block alone stands for an edge without arguments. */
export type Destination = Block | Edge;

function edgeTo(destination: Destination): Edge {
  if (!('target' in destination)) return { target: destination, args: [] };
  return { target: destination.target, args: [...destination.args] };
}

function byteCount(size: Value | number): Value {
  return typeof size === 'number' ? int('i64', size) : size;
}

function calleeValue(callee: Value | string): Value {
  return typeof callee === 'string' ? symbol(callee) : callee;
}

/**
 * Appends instructions to a function. After a terminator, and until the next `enter`, whatever is
 * emitted is dropped, so a caller needs no special case for the code after a `return`.
 */
export class Builder {
  readonly func: Func;
  /** Given to every instruction that is emitted from now on. */
  position: Position | undefined;
  /** The open block, if there is one. */
  current: Block | undefined;

  constructor(func: Func) {
    this.func = func;
    this.current = func.blocks[0];
  }

  get parameters(): Register[] {
    return this.func.blocks[0].parameters;
  }

  /** Makes a block, which takes its place in the function when it is entered. */
  block(parameters: readonly Type[] = []): Block {
    return newBlock(this.func, parameters);
  }

  /** Continues in a new block and returns its parameters. An open block falls through to it. */
  enter(block: Block): Register[] {
    this.jump(block);
    this.func.blocks.push(block);
    this.current = block;
    return block.parameters;
  }

  /** Drops the blocks that nothing reaches. A block left open ends in `unreachable`. */
  finish(): Func {
    this.current = undefined;
    removeUnreachableBlocks(this.func);
    return this.func;
  }

  slot(size: number, align: number, variable?: DebugVariable): Slot {
    const slot = newSlot(this.func, size, align);
    if (variable) slot.variable = variable;
    return slot;
  }

  /** Emits any operation. It takes over both the operation and the list of operands. */
  emit(operation: Operation, operands: Value[], types: readonly Type[] = []): Register[] {
    const instruction = operation as Instruction;
    instruction.operands = operands;
    instruction.results = types.map((type) => newRegister(this.func, type));
    instruction.position = this.position;
    this.current?.instructions.push(instruction);
    return instruction.results;
  }

  private value(operation: Operation, operands: Value[], type: Type): Register {
    return this.emit(operation, operands, [type])[0];
  }

  binary(operator: BinaryOperator, left: Value, right: Value, noSignedWrap = false): Value {
    return this.value({ op: 'binary', operator, noSignedWrap }, [left, right], left.type);
  }

  fneg(value: Value): Value {
    return this.value({ op: 'fneg' }, [value], value.type);
  }

  /** Flips every bit of an integer or a vector of integers. */
  not(value: Value): Value {
    return this.binary('xor', value, this.integer(value.type, -1n));
  }

  /** An integer constant, in every lane if the type is a vector. */
  integer(type: Type, value: bigint | number): Value {
    const element = elementOf(type);
    if (element === 'ptr' || element === 'f32' || element === 'f64') {
      throw new Error(`${type} is not an integer type`);
    }
    return this.splat(type, int(element, value));
  }

  compare(predicate: Predicate, left: Value, right: Value): Value {
    return this.value({ op: 'compare', predicate }, [left, right], withElement(left.type, 'i1'));
  }

  /** A conversion to the type that the value already has emits nothing. */
  convert(conversion: Conversion, value: Value, type: Type): Value {
    if (value.type === type) return value;
    return this.value({ op: 'convert', conversion }, [value], type);
  }

  select(condition: Value, then: Value, otherwise: Value): Value {
    return this.value({ op: 'select' }, [condition, then, otherwise], then.type);
  }

  /** `base + offset`, in bytes. */
  offset(base: Value, offset: number, inBounds = false): Value {
    if (offset === 0) return base;
    return this.value({ op: 'address', scale: 0, offset, inBounds }, [base], 'ptr');
  }

  /** `base + index * scale`, in bytes, for an `i64` index. */
  element(base: Value, index: Value, scale: number, inBounds = false): Value {
    return this.value({ op: 'address', scale, offset: 0, inBounds }, [base, index], 'ptr');
  }

  load(
    type: Type,
    address: Value,
    offset = 0,
    alias = 'any',
    facts?: LoadFacts & Pick<Access, 'align'>,
  ): Value {
    return this.value({ op: 'load', offset, alias, ...facts }, [address], type);
  }

  store(address: Value, value: Value, offset = 0, alias = 'any', align?: number): void {
    this.emit({ op: 'store', offset, alias, align }, [address, value]);
  }

  copy(destination: Value, source: Value, size: Value | number, align = 1, overlap = false): void {
    if (size === 0) return;
    this.emit({ op: 'copy', align, overlap }, [destination, source, byteCount(size)]);
  }

  clear(destination: Value, size: Value | number, align = 1): void {
    if (size !== 0) this.emit({ op: 'clear', align }, [destination, byteCount(size)]);
  }

  vector(type: VectorType, lanes: readonly Value[]): Value {
    return this.value({ op: 'vector' }, [...lanes], type);
  }

  /** The scalar in every lane of `type`, or itself if that is no vector. */
  splat(type: Type, scalar: Value): Value {
    if (type === scalar.type) return scalar;
    return this.value({ op: 'vector' }, new Array<Value>(lanesOf(type)).fill(scalar), type);
  }

  extract(vector: Value, lane: Value | number): Value {
    return this.value({ op: 'extract' }, [vector, byteCount(lane)], elementOf(vector.type));
  }

  insert(vector: Value, lane: Value | number, scalar: Value): Value {
    return this.value({ op: 'insert' }, [vector, byteCount(lane), scalar], vector.type);
  }

  shuffle(first: Value, second: Value, lanes: readonly number[]): Value {
    const type = `${elementOf(first.type)}x${lanes.length}` as VectorType;
    return this.value({ op: 'shuffle', lanes }, [first, second], type);
  }

  call(callee: Value | string, args: readonly Value[], results: readonly Type[] = []): Register[] {
    return this.emit({ op: 'call' }, [calleeValue(callee), ...args], results);
  }

  /** For an aggregate result, `args` starts with the address that receives it. */
  callC(
    callee: Value | string,
    signature: CSignature,
    args: readonly Value[],
    facts?: { noReturn?: boolean; freshResult?: boolean },
  ): Register[] {
    const { results } = flattenCSignature(signature);
    return this.emit({ op: 'callC', signature, ...facts }, [calleeValue(callee), ...args], results);
  }

  atomicLoad(type: Type, address: Value, order: MemoryOrder): Value {
    return this.value({ op: 'atomicLoad', order }, [address], type);
  }

  atomicStore(address: Value, value: Value, order: MemoryOrder): void {
    this.emit({ op: 'atomicStore', order }, [address, value]);
  }

  /** Returns the old value. */
  atomicUpdate(operator: AtomicOperator, address: Value, value: Value, order: MemoryOrder): Value {
    return this.value({ op: 'atomicUpdate', operator, order }, [address, value], value.type);
  }

  /** Returns the old value and whether it was replaced. */
  compareExchange(address: Value, expected: Value, desired: Value, order: MemoryOrder): Register[] {
    const operands = [address, expected, desired];
    return this.emit({ op: 'compareExchange', order }, operands, [expected.type, 'i1']);
  }

  fence(order: MemoryOrder): void {
    this.emit({ op: 'fence', order }, []);
  }

  retain(routine: string, args: readonly Value[]): void {
    this.emit({ op: 'retain', routine }, [...args]);
  }

  release(routine: string, args: readonly Value[]): void {
    this.emit({ op: 'release', routine }, [...args]);
  }

  assume(condition: Value): void {
    this.emit({ op: 'assume' }, [condition]);
  }

  intrinsic(name: string, args: readonly Value[], results: readonly Type[]): Register[] {
    return this.emit({ op: 'intrinsic', name }, [...args], results);
  }

  private terminate(transfer: Transfer, operands: Value[], targets: readonly Destination[]): void {
    if (!this.current) return;
    const terminator = transfer as Terminator;
    terminator.operands = operands;
    terminator.edges = targets.map(edgeTo);
    terminator.position = this.position;
    this.current.terminator = terminator;
    this.current = undefined;
  }

  jump(target: Block, args: readonly Value[] = []): void {
    this.terminate({ op: 'jump' }, [], [{ target, args: [...args] }]);
  }

  branch(condition: Value, then: Destination, otherwise: Destination, likely?: boolean): void {
    this.terminate({ op: 'branch', likely }, [condition], [then, otherwise]);
  }

  switch(
    value: Value,
    cases: readonly (readonly [bigint | number, Destination])[],
    otherwise: Destination,
  ): void {
    const targets = [...cases.map(([, target]) => target), otherwise];
    this.terminate({ op: 'switch', cases: cases.map(([key]) => BigInt(key)) }, [value], targets);
  }

  return(values: readonly Value[] = []): void {
    this.terminate({ op: 'return' }, [...values], []);
  }

  unreachable(): void {
    this.terminate({ op: 'unreachable' }, [], []);
  }
}
