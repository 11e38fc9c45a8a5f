import { none } from '../source/lists.ts';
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
} from './instructions.ts';
import type { Block, Func } from './module.ts';
import { newBlock, newRegister, newRegisters, newSlot } from './module.ts';
import type { CSignature, Type, VectorType } from './types.ts';
import { elementOf, lanesOf, withElement } from './types.ts';
import type { Register, Slot, Value } from './values.ts';
import { int, symbol } from './values.ts';

/** A block alone stands for an edge without arguments. */
export type Destination = Block | Edge;

function edgeTo(destination: Destination): Edge {
  return 'target' in destination ? { ...destination } : { target: destination, args: none };
}

function byteCount(size: Value | number): Value {
  return typeof size === 'number' ? int('i64', size) : size;
}

function callOperands(callee: Value | string, args: readonly Value[]): Value[] {
  const operands = new Array<Value>(args.length + 1);
  operands[0] = typeof callee === 'string' ? symbol(callee) : callee;
  for (let index = 0; index < args.length; index++) operands[index + 1] = args[index];
  return operands;
}

/**
 * Appends instructions to a function. After a terminator, and until the next `enter`, whatever is
 * emitted is dropped, so a caller needs no special case for the code after a `return`.
 *
 * It keeps the lists that it is given, so they must not change afterwards. The common instructions
 * are each one object literal, which is much quicker and smaller than adding to an `Operation`.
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

  get parameters(): readonly Register[] {
    return this.func.blocks[0].parameters;
  }

  /** Makes a block, which takes its place in the function when it is entered. */
  block(parameters: readonly Type[] = none): Block {
    return newBlock(this.func, parameters);
  }

  /** Continues in a new block and returns its parameters. An open block falls through to it. */
  enter(block: Block): readonly Register[] {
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

  /** Emits any operation, which it takes over. */
  emit(
    operation: Operation,
    operands: readonly Value[],
    types: readonly Type[] = none,
  ): readonly Register[] {
    const results = newRegisters(this.func, types);
    return this.append(Object.assign(operation, { operands, results, position: this.position }));
  }

  private append(instruction: Instruction): readonly Register[] {
    this.current?.instructions.push(instruction);
    return instruction.results;
  }

  private value(operation: Operation, operands: readonly Value[], type: Type): Register {
    return this.emit(operation, operands, [type])[0];
  }

  binary(operator: BinaryOperator, left: Value, right: Value, noSignedWrap = false): Value {
    const { position } = this;
    const operands = [left, right];
    const results = [newRegister(this.func, left.type)];
    return this.append({ op: 'binary', operands, results, position, operator, noSignedWrap })[0];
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
    const { position } = this;
    const results = [newRegister(this.func, withElement(left.type, 'i1'))];
    return this.append({ op: 'compare', operands: [left, right], results, position, predicate })[0];
  }

  /** A conversion to the type that the value already has emits nothing. */
  convert(conversion: Conversion, value: Value, type: Type): Value {
    if (value.type === type) return value;
    const { position } = this;
    const results = [newRegister(this.func, type)];
    return this.append({ op: 'convert', operands: [value], results, position, conversion })[0];
  }

  select(condition: Value, then: Value, otherwise: Value): Value {
    const operands = [condition, then, otherwise];
    const results = [newRegister(this.func, then.type)];
    return this.append({ op: 'select', operands, results, position: this.position })[0];
  }

  private address(operands: Value[], scale: number, offset: number, inBounds: boolean): Value {
    const { position } = this;
    const results = [newRegister(this.func, 'ptr')];
    return this.append({ op: 'address', operands, results, position, scale, offset, inBounds })[0];
  }

  /** `base + offset`, in bytes. */
  offset(base: Value, offset: number, inBounds = false): Value {
    return offset === 0 ? base : this.address([base], 0, offset, inBounds);
  }

  /** `base + index * scale`, in bytes, for an `i64` index. */
  element(base: Value, index: Value, scale: number, inBounds = false): Value {
    return this.address([base, index], scale, 0, inBounds);
  }

  load(
    type: Type,
    address: Value,
    offset = 0,
    alias = 'any',
    facts?: LoadFacts & Pick<Access, 'align'>,
  ): Value {
    const result = newRegister(this.func, type);
    const load = this.loadInto(result, address, offset, alias);
    if (facts) Object.assign(load, facts);
    return result;
  }

  /** Defines a register that already has uses. */
  loadInto(result: Register, address: Value, offset: number, alias = 'any'): Instruction {
    const { position } = this;
    const operands = [address];
    const load: Instruction = { op: 'load', operands, results: [result], position, offset, alias };
    this.current?.instructions.push(load);
    return load;
  }

  store(address: Value, value: Value, offset = 0, alias = 'any', align?: number): void {
    const { position } = this;
    const operands = [address, value];
    this.append({ op: 'store', operands, results: none, position, offset, alias, align });
  }

  copy(destination: Value, source: Value, size: Value | number, align = 1, overlap = false): void {
    if (size === 0) return;
    this.emit({ op: 'copy', align, overlap }, [destination, source, byteCount(size)]);
  }

  clear(destination: Value, size: Value | number, align = 1): void {
    if (size !== 0) this.emit({ op: 'clear', align }, [destination, byteCount(size)]);
  }

  vector(type: VectorType, lanes: readonly Value[]): Value {
    return this.value({ op: 'vector' }, lanes, type);
  }

  /** The scalar in every lane of `type`, or itself if that is no vector. */
  splat(type: Type, scalar: Value): Value {
    if (type === scalar.type) return scalar;
    return this.value({ op: 'vector' }, new Array<Value>(lanesOf(type)).fill(scalar), type);
  }

  extract(vector: Value, lane: Value | number): Value {
    return this.value({ op: 'extract' }, [vector, byteCount(lane)], elementOf(vector.type));
  }

  shuffle(first: Value, second: Value, lanes: readonly number[]): Value {
    const type = `${elementOf(first.type)}x${lanes.length}` as VectorType;
    return this.value({ op: 'shuffle', lanes }, [first, second], type);
  }

  call(
    callee: Value | string,
    args: readonly Value[],
    types: readonly Type[] = none,
  ): readonly Register[] {
    const operands = callOperands(callee, args);
    const results = newRegisters(this.func, types);
    return this.append({ op: 'call', operands, results, position: this.position });
  }

  /** For an aggregate result, `args` starts with the address that receives it. */
  callC(
    callee: Value | string,
    signature: CSignature,
    args: readonly Value[],
    facts?: { noReturn?: boolean; freshResult?: boolean },
  ): readonly Register[] {
    const { result } = signature;
    return this.append({
      op: 'callC',
      operands: callOperands(callee, args),
      results: result?.kind === 'scalar' ? [newRegister(this.func, result.type)] : none,
      position: this.position,
      signature,
      noReturn: facts?.noReturn,
      freshResult: facts?.freshResult,
    });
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
  compareExchange(
    address: Value,
    expected: Value,
    desired: Value,
    order: MemoryOrder,
  ): readonly Register[] {
    const operands = [address, expected, desired];
    return this.emit({ op: 'compareExchange', order }, operands, [expected.type, 'i1']);
  }

  fence(order: MemoryOrder): void {
    this.emit({ op: 'fence', order }, []);
  }

  retain(routine: string, operands: readonly Value[]): void {
    this.append({ op: 'retain', operands, results: none, position: this.position, routine });
  }

  release(routine: string, operands: readonly Value[]): void {
    this.append({ op: 'release', operands, results: none, position: this.position, routine });
  }

  assume(condition: Value): void {
    this.emit({ op: 'assume' }, [condition]);
  }

  intrinsic(name: string, args: readonly Value[], results: readonly Type[]): readonly Register[] {
    return this.emit({ op: 'intrinsic', name }, args, results);
  }

  private terminate(terminator: Terminator): void {
    if (this.current) this.current.terminator = terminator;
    this.current = undefined;
  }

  jump(target: Block, args: readonly Value[] = none): void {
    if (!this.current) return;
    const edges = [{ target, args }];
    this.terminate({ op: 'jump', operands: none, edges, position: this.position });
  }

  branch(condition: Value, then: Destination, otherwise: Destination, likely?: boolean): void {
    const edges = [edgeTo(then), edgeTo(otherwise)];
    this.terminate({ op: 'branch', operands: [condition], edges, position: this.position, likely });
  }

  switch(
    value: Value,
    cases: readonly (readonly [bigint | number, Destination])[],
    otherwise: Destination,
  ): void {
    const edges = cases.map((each) => edgeTo(each[1])).concat(edgeTo(otherwise));
    const keys = cases.map((each) => BigInt(each[0]));
    this.terminate({
      op: 'switch',
      operands: [value],
      edges,
      position: this.position,
      cases: keys,
    });
  }

  return(operands: readonly Value[] = none): void {
    this.terminate({ op: 'return', operands, edges: none, position: this.position });
  }

  unreachable(): void {
    this.terminate({ op: 'unreachable', operands: none, edges: none, position: this.position });
  }
}
