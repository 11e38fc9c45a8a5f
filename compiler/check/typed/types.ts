// The types of Neat. Structural types are interned, so `===` is type identity everywhere.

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

interface Branch {
  type?: Type;
  // Weak, so that the types of a finished compilation go away with it.
  byObject?: WeakMap<object, Branch>;
  byValue?: Map<string | number, Branch>;
}

const root: Branch = {};

function branchFor(from: Branch, key: object | string | number): Branch {
  let next = typeof key === 'object' ? from.byObject?.get(key) : from.byValue?.get(key);
  if (next) return next;
  next = {};
  if (typeof key === 'object') {
    from.byObject ??= new WeakMap();
    from.byObject.set(key, next);
  } else {
    from.byValue ??= new Map();
    from.byValue.set(key, next);
  }
  return next;
}

function intern<T extends Type>(type: T, parts: readonly (object | string | number)[]): T {
  let branch = branchFor(root, type.kind);
  for (const part of parts) branch = branchFor(branch, part);
  branch.type ??= type;
  // The first key is the kind, so the stored type has the shape of `type`.
  return branch.type as T;
}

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
  return intern({ kind: 'symbol', name }, [name]);
}

export function pointerTo(target: Type): PointerType {
  return intern({ kind: 'pointer', target }, [target]);
}

export function arrayOf(element: Type, mutable = false): ArrayType {
  return intern({ kind: 'array', element, mutable }, [element, mutable ? 1 : 0]);
}

export function mapOf(key: Type, value: Type): MapType {
  return intern({ kind: 'map', key, value }, [key, value]);
}

export function tupleOf(fields: readonly TupleField[]): TupleType {
  const parts = fields.flatMap((field) => [field.type, field.name]);
  return intern({ kind: 'tuple', fields }, parts);
}

export function sumOf(members: readonly Type[]): SumType {
  return intern({ kind: 'sum', members }, members);
}

export function vectorOf(element: Type, length: number): VectorType {
  return intern({ kind: 'vector', element, length }, [element, length]);
}

export function objectOf(decl: ClassDecl, nullable = false): ObjectType {
  return intern({ kind: 'object', decl, nullable }, [decl, nullable ? 1 : 0]);
}

export function functionOf(params: readonly Type[], result: Type): FunctionType {
  return intern({ kind: 'function', params, result }, [result, ...params]);
}

export function delegateOf(params: readonly Type[], result: Type, copyable: boolean): DelegateType {
  const parts = [result, ...params, copyable ? 1 : 0];
  return intern({ kind: 'delegate', params, result, copyable }, parts);
}

export const stringType: ArrayType = arrayOf(charType);
export const voidPointerType: PointerType = pointerTo(voidType);
