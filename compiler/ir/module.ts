import { none } from '../source/lists.ts';
import type { DebugFunction, DebugType } from './debug.ts';
import type { Instruction, Terminator } from './instructions.ts';
import type { CSignature, Signature, Type } from './types.ts';
import type { Constant, Register, Slot } from './values.ts';

/** What the source asks of a loop. */
export interface LoopHints {
  /** A number is the width in lanes. */
  vectorize?: boolean | number;
  /** A number is the count of copies. */
  unroll?: boolean | number;
  /** Float reductions may be computed in another order. */
  reorder?: boolean;
}

export interface Block {
  readonly id: number;
  parameters: readonly Register[];
  instructions: Instruction[];
  terminator: Terminator;
  /** Set on the header of a loop: the block that the back edges reach. */
  loop?: LoopHints;
}

/** Promises about a pointer parameter, in the sense that LLVM gives them. */
export interface ParameterAttributes {
  noalias?: boolean;
  nonnull?: boolean;
  readonly?: boolean;
  dereferenceable?: number;
}

export interface FunctionAttributes {
  /** Other objects can link to it by its name. The default is internal linkage. */
  exported?: boolean;
  /** If another object defines it too, every use goes there. Only for ELF. */
  replaceable?: boolean;
  noReturn?: boolean;
  cold?: boolean;
  /** `always` holds only when optimizing, so that debug builds stay small. */
  inline?: 'always' | 'hint' | 'never';
  /** The one result is a pointer to memory that nothing else points to, as from `malloc`. */
  freshResult?: boolean;
  /** For the routine of a `retain` or `release`, if all that it counts is of one kind. */
  counts?: 'objects' | 'plain-arrays' | undefined;
  /** By the index of the parameter. */
  parameters?: (ParameterAttributes | undefined)[];
}

export interface Func {
  /** Any text that is unique in the module. An internal name should be no C name: give it a dot. */
  readonly name: string;
  /** The entry block's parameters are the function's. No edge leads to it. */
  blocks: [Block, ...Block[]];
  results: readonly Type[];
  /** Present when C calls it. Its parameters and results are those of `flattenCSignature`. */
  cSignature?: CSignature;
  slots: Slot[];
  attributes: FunctionAttributes;
  debug?: DebugFunction;
  /** Functions of one group, usually a source module, stay together when a build is split. */
  group?: string;
  nextId: number;
}

/** Pieces of a global, laid end to end without padding. Addresses are at multiples of 8. */
export type Datum =
  | Constant
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array }
  | { readonly kind: 'zeros'; readonly size: number };

export interface Global {
  readonly name: string;
  readonly align: number;
  /** Absent for a variable that C defines. */
  data?: Datum[];
  constant?: boolean;
  threadLocal?: boolean;
  exported?: boolean;
  /** As for a function. */
  replaceable?: boolean;
  /** For a global that a debugger reads. It is a struct of pointers, one for each datum. */
  debugType?: DebugType;
}

/** A whole program. Symbols refer to its members by name, so they may be added in any order. */
export interface Module {
  readonly functions: Map<string, Func>;
  readonly globals: Map<string, Global>;
  /** The symbols of functions that another module defines, and that are called as its own are. */
  readonly imports: Set<string>;
  /** The name that people see for an internal symbol, which need not be defined at this moment. */
  readonly shownNames: Map<string, string>;
  /** It is linked with the objects of an earlier build, whose symbols its own must not equal. */
  isPatch: boolean;
}

/** A module whose functions come one at a time, so that it need never hold them all. */
export interface ModuleStream {
  /** It has all of its globals once `functions` is at its end. */
  readonly module: Module;
  /** Roughly how many instructions each group will have. */
  readonly sizes: ReadonlyMap<string, number>;
  readonly hasReplaceable: boolean;
  readonly functions: Iterable<Func>;
}

export function createModule(): Module {
  return {
    functions: new Map(),
    globals: new Map(),
    imports: new Set(),
    shownNames: new Map(),
    isPatch: false,
  };
}

export function newRegister(func: Func, type: Type): Register {
  return { kind: 'register', type, id: func.nextId++ };
}

export function newRegisters(func: Func, types: readonly Type[]): readonly Register[] {
  if (types.length === 0) return none;
  if (types.length === 1) return [newRegister(func, types[0])];
  return types.map((type) => newRegister(func, type));
}

export function newSlot(func: Func, size: number, align: number): Slot {
  const slot: Slot = { kind: 'slot', type: 'ptr', id: func.nextId++, size, align };
  func.slots.push(slot);
  return slot;
}

const unterminated: Terminator = {
  op: 'unreachable',
  operands: none,
  edges: none,
  position: undefined,
};

function emptyBlock(id: number, parameters: readonly Register[]): Block {
  return { id, parameters, instructions: [], terminator: unterminated };
}

/** A block that is not yet in `func.blocks`. */
export function newBlock(func: Func, parameters: readonly Type[] = none): Block {
  const registers = newRegisters(func, parameters);
  return emptyBlock(func.nextId++, registers);
}

/** Adds a function with an empty entry block to the module. */
export function addFunction(
  module: Module,
  name: string,
  signature: Signature,
  attributes: FunctionAttributes = {},
): Func {
  const entry = emptyBlock(0, none);
  const func: Func = {
    name,
    blocks: [entry],
    results: signature.results,
    cSignature: undefined,
    slots: [],
    attributes,
    debug: undefined,
    group: undefined,
    nextId: 1,
  };
  entry.parameters = newRegisters(func, signature.parameters);
  module.functions.set(name, func);
  return func;
}

export function signatureOf(func: Func): Signature {
  return { parameters: func.blocks[0].parameters.map(({ type }) => type), results: func.results };
}
