import type { DebugVariable } from './debug.ts';
import type { FloatType, IntType, Type } from './types.ts';
import { bitsOf, isVector } from './types.ts';

/** The result of an instruction, or a parameter of a block. Compare registers by identity. */
export interface Register {
  readonly kind: 'register';
  readonly type: Type;
  /** Unique among the registers, slots and blocks of one function. */
  readonly id: number;
}

/** The address of stack memory that lasts for the whole call. It starts uninitialized. */
export interface Slot {
  readonly kind: 'slot';
  readonly type: 'ptr';
  readonly id: number;
  readonly size: number;
  readonly align: number;
  variable?: DebugVariable;
}

/** `value` is sign-extended, but for `i1`, where it is 0 or 1. */
export interface IntConstant {
  readonly kind: 'int';
  readonly type: IntType;
  readonly value: bigint;
}

export interface FloatConstant {
  readonly kind: 'float';
  readonly type: FloatType;
  readonly value: number;
}

/** The null pointer, or a vector of zeros. */
export interface ZeroConstant {
  readonly kind: 'zero';
  readonly type: Type;
}

/** The address of a function or global. A name that the module lacks is a C function's. */
export interface SymbolAddress {
  readonly kind: 'symbol';
  readonly type: 'ptr';
  readonly name: string;
  readonly offset: number;
}

export type Constant = IntConstant | FloatConstant | ZeroConstant | SymbolAddress;
export type Value = Register | Slot | Constant;

export function typesOf(values: readonly Value[]): readonly Type[] {
  return values.map(typeOf);
}

function typeOf(value: Value): Type {
  return value.type;
}

/** Most constants are small, and each of those is made once. */
const smallInts: Record<IntType, IntConstant[]> = { i1: [], i8: [], i16: [], i32: [], i64: [] };
const smallLimit = 128;

function wrapInt(type: IntType, value: bigint): IntConstant {
  const wrapped = type === 'i1' ? value & 1n : BigInt.asIntN(bitsOf(type), value);
  return { kind: 'int', type, value: wrapped };
}

/** An integer constant, wrapped to the width of its type. */
export function int(type: IntType, value: bigint | number): IntConstant {
  const index = Number(value);
  if (index < 0 || index >= smallLimit) return wrapInt(type, BigInt(value));
  const known = smallInts[type];
  known[index] ??= wrapInt(type, BigInt(value));
  return known[index];
}

export function bool(value: boolean): IntConstant {
  return int('i1', value ? 1 : 0);
}

export function float(type: FloatType, value: number): FloatConstant {
  return { kind: 'float', type, value: type === 'f32' ? Math.fround(value) : value };
}

export const nullPointer: ZeroConstant = { kind: 'zero', type: 'ptr' };

export function zero(type: Type): Constant {
  if (type === 'ptr') return nullPointer;
  if (isVector(type)) return { kind: 'zero', type };
  return type === 'f32' || type === 'f64' ? float(type, 0) : int(type, 0);
}

export function symbol(name: string, offset = 0): SymbolAddress {
  return { kind: 'symbol', type: 'ptr', name, offset };
}
