/**
 * Every instruction keeps its inputs in `operands` and its outputs in `results`, so that a pass
 * can walk and rewrite them without knowing the operation. Arithmetic, comparisons, conversions
 * and `select` work on vectors lane by lane.
 */
import type { Position } from './debug.ts';
import type { Block } from './module.ts';
import type { CSignature } from './types.ts';
import type { Register, Value } from './values.ts';

/**
 * Integers wrap, also in `MIN / -1`, and shift counts (of the same type as the value) are taken
 * modulo the width. A divisor must have been checked against zero. On `i1` there are only `and`,
 * `or` and `xor`. Floats follow IEEE 754, and `frem` is C's `fmod`.
 */
export type BinaryOperator =
  | ('add' | 'sub' | 'mul' | 'sdiv' | 'udiv' | 'srem' | 'urem')
  | ('and' | 'or' | 'xor' | 'shl' | 'lshr' | 'ashr')
  | ('fadd' | 'fsub' | 'fmul' | 'fdiv' | 'frem');

/** Integer predicates also compare pointers. With a NaN, only `fne` is true. */
export type Predicate =
  | ('eq' | 'ne' | 'slt' | 'sle' | 'sgt' | 'sge' | 'ult' | 'ule' | 'ugt' | 'uge')
  | ('feq' | 'fne' | 'flt' | 'fle' | 'fgt' | 'fge');

/** `fptosi` and `fptoui` saturate and turn NaN into 0. Pointers convert to and from `i64`. */
export type Conversion =
  | ('trunc' | 'zext' | 'sext' | 'fptrunc' | 'fpext' | 'fptosi' | 'fptoui' | 'sitofp' | 'uitofp')
  | ('ptrtoint' | 'inttoptr' | 'bitcast');

export type MemoryOrder = 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';
export const atomicOperators = ['exchange', 'add', 'sub', 'and', 'or', 'xor'] as const;
export type AtomicOperator = (typeof atomicOperators)[number];

/** The intrinsics through which threads synchronize. */
export const atomicIntrinsics: ReadonlySet<string> = new Set(
  [...atomicOperators, 'load', 'store', 'cas', 'fence'].map((name) => `atomic.${name}`),
);

/**
 * Two accesses overlap only if they have one class and one element type, or if either has the
 * class `any`, which is for memory that is read as several types.
 */
export type AliasClass = string;

export interface Access {
  /** Bytes added to the address. */
  offset: number;
  alias: AliasClass;
  /** The default is the size of a scalar, or of one lane. */
  align?: number;
}

/** Promises about a loaded value. Breaking one is undefined. */
export interface LoadFacts {
  nonnull?: boolean;
  nonnegative?: boolean;
  /** The memory never changes while the program runs, as in a method table. */
  invariant?: boolean;
  /** It is one of these functions. Each load that can give one of them must have this fact. */
  targets?: readonly string[] | undefined;
}

/** Each comment lists the operands, then the results. */
export type Operation =
  /** left, right -> value. `noSignedWrap` is a promise, for `add`, `sub` and `mul`. */
  | { op: 'binary'; operator: BinaryOperator; noSignedWrap?: boolean }
  /** left, right -> i1 */
  | { op: 'compare'; predicate: Predicate }
  /** value -> value */
  | { op: 'convert'; conversion: Conversion }
  /** condition, then, else -> value */
  | { op: 'select' }
  /** base, optional i64 index -> base + index * scale + offset. `inBounds` promises one object. */
  | { op: 'address'; scale: number; offset: number; inBounds?: boolean }
  /** address -> value */
  | ({ op: 'load' } & Access & LoadFacts)
  /** address, value */
  | ({ op: 'store' } & Access)
  /** destination, source, i64 size. Without `overlap` the two are disjoint or the same. */
  | { op: 'copy'; align: number; overlap?: boolean }
  /** destination, i64 size */
  | { op: 'clear'; align: number }
  /** one scalar for each lane -> vector */
  | { op: 'vector' }
  /** vector, integer lane (in range) -> scalar */
  | { op: 'extract' }
  /** first, second -> vector of the picked lanes, where those of `second` follow `first`'s */
  | { op: 'shuffle'; lanes: readonly number[] }
  /** callee, arguments -> any number of results. A symbol as callee makes the call direct. */
  | { op: 'call' }
  /** callee, then the parameters of `flattenCSignature(signature)` -> its results */
  | { op: 'callC'; signature: CSignature; noReturn?: boolean; freshResult?: boolean }
  /** address -> value */
  | { op: 'atomicLoad'; order: MemoryOrder }
  /** address, value */
  | { op: 'atomicStore'; order: MemoryOrder }
  /** address, value -> old value */
  | { op: 'atomicUpdate'; operator: AtomicOperator; order: MemoryOrder }
  /** address, expected, desired -> old value, i1 success */
  | { op: 'compareExchange'; order: MemoryOrder }
  | { op: 'fence'; order: MemoryOrder }
  /**
   * The arguments of `routine`, an internal function without results that changes the count.
   * Passes may move, drop or expand these; the backends turn the rest into calls.
   */
  | { op: 'retain' | 'release'; routine: string }
  /** i1 that the optimizer may take to be true */
  | { op: 'assume' }
  /** A machine operation. `backend/intrinsics.ts` lists the names. */
  | { op: 'intrinsic'; name: string };

/** Lists of values are replaced and never changed, so they can be shared. */
export type Instruction = Operation & {
  operands: readonly Value[];
  results: readonly Register[];
  position: Position | undefined;
};

/** The instructions with one `op`, such as `InstructionOf<'load'>`. */
export type InstructionOf<Op extends Instruction['op']> = Instruction & { op: Op };

/** A way out of a block, with a value for each parameter of its target. */
export interface Edge {
  target: Block;
  args: readonly Value[];
}

export type Transfer =
  | { op: 'jump' }
  /** Operand: the condition. Edges: true, false. `likely` is the value it nearly always has. */
  | { op: 'branch'; likely?: boolean }
  /** Operand: an integer. Edges: one for each case, then the default. */
  | { op: 'switch'; cases: bigint[] }
  /** Operands: the results. */
  | { op: 'return' }
  | { op: 'unreachable' };

export type Terminator = Transfer & {
  operands: readonly Value[];
  edges: readonly Edge[];
  position: Position | undefined;
};

const returningTwice = new Set([
  'setjmp',
  '_setjmp',
  '_setjmpex',
  '__intrinsic_setjmp',
  '__intrinsic_setjmpex',
  'sigsetjmp',
  '__sigsetjmp',
  'getcontext',
  'vfork',
]);

/**
 * Whether the C function of this name can return a second time. Its caller must keep its own frame,
 * and share no stack slot between values. C compilers go by the name too.
 */
export function returnsTwice(symbol: string | undefined): boolean {
  return symbol !== undefined && returningTwice.has(symbol);
}
