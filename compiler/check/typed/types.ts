// The types of Neat. Structural types are interned, so `===` is type identity everywhere.

import type { CSigns } from '../../syntax/tree.ts';
import type { ClassDecl, EnumType, Fn, StructType, UnionType } from './declarations.ts';

export interface IntegerType {
  readonly kind: 'integer';
  readonly name: 'char' | 'ubyte' | 'short' | 'int' | 'long';
  readonly bits: 8 | 16 | 32 | 64;
  readonly signed: boolean;
}

export interface FloatType {
  readonly kind: 'float';
  readonly name: 'float' | 'double';
  readonly bits: 32 | 64;
}

/** Four bytes in memory. C code may hand over any non-zero value for true. */
export interface BoolType {
  readonly kind: 'bool';
}

/** The types that take no space. `emptyArray` is the type of `[]`. */
export interface UnitType {
  readonly kind: 'void' | 'null' | 'bottom' | 'emptyArray';
}

export interface SymbolType {
  readonly kind: 'symbol';
  readonly name: string;
}

export interface PointerType {
  readonly kind: 'pointer';
  readonly target: Type;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
  readonly mutable: boolean;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: Type;
  readonly value: Type;
}

/** `name` is empty for an unnamed field. */
export interface TupleField {
  readonly name: string;
  readonly type: Type;
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly fields: readonly TupleField[];
}

export interface SumType {
  readonly kind: 'sum';
  readonly members: readonly Type[];
}

/** An array field of a C struct is a vector too, so the element may be any plain type. */
export interface VectorType {
  readonly kind: 'vector';
  readonly element: Type;
  readonly length: number;
}

/** A class or interface reference. Even a non-nullable one may hold null. */
export interface ObjectType {
  readonly kind: 'object';
  readonly decl: ClassDecl;
  readonly nullable: boolean;
}

/** A function pointer. It uses the C convention. */
export interface FunctionType {
  readonly kind: 'function';
  readonly params: readonly Type[];
  readonly result: Type;
  /** From a C header, if a narrow integer or `_Bool` is passed. It converts to and from the plain type. */
  readonly cSigns?: CSigns;
}

export interface DelegateType {
  readonly kind: 'delegate';
  readonly params: readonly Type[];
  readonly result: Type;
  /** False for `delegate!`, whose context is not counted. */
  readonly copyable: boolean;
}

/**
 * The type of one lambda expression. A value is one pointer: to the frame of `owner` or, for a
 * heap lambda, to a counted copy of it.
 */
export interface LambdaType {
  readonly kind: 'lambda';
  readonly heap: boolean;
  /** Absent at module level, where there is nothing to capture. */
  readonly owner: Fn | undefined;
  /** One function for each way the lambda is called, with `owner` as parent. */
  readonly instances: readonly Fn[];
}

/** A type that a macro defines. Its values are uncounted bits, laid out as `representation`. */
export interface MacroType {
  readonly kind: 'macro';
  readonly name: string;
  readonly representation: Type;
  readonly zeroInitializable: boolean;
}

export type Type =
  | IntegerType
  | FloatType
  | BoolType
  | UnitType
  | SymbolType
  | PointerType
  | ArrayType
  | MapType
  | TupleType
  | SumType
  | VectorType
  | StructType
  | UnionType
  | EnumType
  | ObjectType
  | FunctionType
  | DelegateType
  | LambdaType
  | MacroType;

/** A node of a tree that finds a type by its parts, one level for each. */
class Branch<T extends Type> {
  private type: T | undefined = undefined;
  // Weak, so that the types of a finished compilation go away with it.
  private byObject: WeakMap<object, Branch<T>> | undefined = undefined;
  private byValue: Map<string | number, Branch<T>> | undefined = undefined;

  of(part: object): Branch<T> {
    this.byObject ??= new WeakMap();
    let next = this.byObject.get(part);
    if (next === undefined) {
      next = new Branch();
      this.byObject.set(part, next);
    }
    return next;
  }

  ofAll(parts: readonly object[]): Branch<T> {
    let branch: Branch<T> = this;
    for (let index = 0; index < parts.length; index++) branch = branch.of(parts[index]);
    return branch;
  }

  with(part: string | number): Branch<T> {
    this.byValue ??= new Map();
    let next = this.byValue.get(part);
    if (next === undefined) {
      next = new Branch();
      this.byValue.set(part, next);
    }
    return next;
  }

  intern(type: T): T {
    this.type ??= type;
    return this.type;
  }
}

const symbols = new Branch<SymbolType>();
const pointers = new Branch<PointerType>();
const arrays = new Branch<ArrayType>();
const mutableArrays = new Branch<ArrayType>();
const maps = new Branch<MapType>();
const tuples = new Branch<TupleType>();
const sums = new Branch<SumType>();
const vectors = new Branch<VectorType>();
const objects = new Branch<ObjectType>();
const nullableObjects = new Branch<ObjectType>();
const functions = new Branch<FunctionType>();
const delegates = new Branch<DelegateType>();
const stackDelegates = new Branch<DelegateType>();

export const charType: IntegerType = { kind: 'integer', name: 'char', bits: 8, signed: false };
export const ubyteType: IntegerType = { kind: 'integer', name: 'ubyte', bits: 8, signed: false };
export const shortType: IntegerType = { kind: 'integer', name: 'short', bits: 16, signed: true };
export const intType: IntegerType = { kind: 'integer', name: 'int', bits: 32, signed: true };
export const longType: IntegerType = { kind: 'integer', name: 'long', bits: 64, signed: true };
export const floatType: FloatType = { kind: 'float', name: 'float', bits: 32 };
export const doubleType: FloatType = { kind: 'float', name: 'double', bits: 64 };
export const boolType: BoolType = { kind: 'bool' };
export const voidType: UnitType = { kind: 'void' };
export const nullType: UnitType = { kind: 'null' };
export const bottomType: UnitType = { kind: 'bottom' };
export const emptyArrayType: UnitType = { kind: 'emptyArray' };

export function symbolType(name: string): SymbolType {
  return symbols.with(name).intern({ kind: 'symbol', name });
}

export function pointerTo(target: Type): PointerType {
  return pointers.of(target).intern({ kind: 'pointer', target });
}

export function arrayOf(element: Type, mutable = false): ArrayType {
  return (mutable ? mutableArrays : arrays).of(element).intern({ kind: 'array', element, mutable });
}

export function mapOf(key: Type, value: Type): MapType {
  return maps.of(key).of(value).intern({ kind: 'map', key, value });
}

export function tupleOf(fields: readonly TupleField[]): TupleType {
  const branch = fields.reduce((above, { type, name }) => above.of(type).with(name), tuples);
  return branch.intern({ kind: 'tuple', fields });
}

export function sumOf(members: readonly Type[]): SumType {
  return sums.ofAll(members).intern({ kind: 'sum', members });
}

export function vectorOf(element: Type, length: number): VectorType {
  return vectors.of(element).with(length).intern({ kind: 'vector', element, length });
}

export function objectOf(decl: ClassDecl, nullable = false): ObjectType {
  return (nullable ? nullableObjects : objects).of(decl).intern({ kind: 'object', decl, nullable });
}

export function functionOf(params: readonly Type[], result: Type): FunctionType {
  return functions.of(result).ofAll(params).intern({ kind: 'function', params, result });
}

export function cFunctionOf(
  params: readonly Type[],
  result: Type,
  cSigns: CSigns | undefined,
): FunctionType {
  const isNarrow = (type: Type) => type === boolType || (type.kind === 'integer' && type.bits < 32);
  if (!cSigns || !(isNarrow(result) || params.some(isNarrow))) return functionOf(params, result);
  const branch = functions.of(result).ofAll(params).with(`${cSigns.result} ${cSigns.parameters}`);
  return branch.intern({ kind: 'function', params, result, cSigns });
}

export function delegateOf(params: readonly Type[], result: Type, copyable: boolean): DelegateType {
  const branch = (copyable ? delegates : stackDelegates).of(result).ofAll(params);
  return branch.intern({ kind: 'delegate', params, result, copyable });
}

export const stringType: ArrayType = arrayOf(charType);
export const voidPointerType: PointerType = pointerTo(voidType);
