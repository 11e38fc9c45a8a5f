/** The types of SSA values. They are strings, so `===` compares them. */

export type IntType = 'i1' | 'i8' | 'i16' | 'i32' | 'i64';
export type FloatType = 'f32' | 'f64';
export type ScalarType = IntType | FloatType | 'ptr';
/** `f32x4`, `i32x3`: 1 to 64 lanes. Lanes of `i1` come from comparisons and are never stored. */
export type VectorType = `${IntType | FloatType}x${number}`;
export type Type = ScalarType | VectorType;

const scalarBits: Record<ScalarType, number> = {
  i1: 1,
  i8: 8,
  i16: 16,
  i32: 32,
  i64: 64,
  f32: 32,
  f64: 64,
  ptr: 64,
};

export function vectorOf(element: IntType | FloatType, lanes: number): VectorType {
  return `${element}x${lanes}`;
}

export function isVector(type: Type): type is VectorType {
  return type.length > 3;
}

/** The type of one lane; a scalar is its own element. */
export function elementOf(type: Type): ScalarType {
  return isVector(type) ? (type.slice(0, type.indexOf('x')) as ScalarType) : type;
}

export function lanesOf(type: Type): number {
  return isVector(type) ? Number(type.slice(type.indexOf('x') + 1)) : 1;
}

/** The type with the shape of `type`, scalar or vector, and another element. */
export function withElement(type: Type, element: IntType | FloatType): Type {
  return isVector(type) ? vectorOf(element, lanesOf(type)) : element;
}

/** Whether this is an integer or a vector of integers. */
export function isInt(type: Type): boolean {
  return type[0] === 'i';
}

/** Whether this is a float or a vector of floats. */
export function isFloat(type: Type): boolean {
  return type[0] === 'f';
}

/** The width of a scalar, or of one lane. */
export function bitsOf(type: Type): number {
  return scalarBits[elementOf(type)];
}

/** The bytes that a load or store touches: 1 for `i1` (0 or 1), 12 for `f32x3`. */
export function sizeOf(type: Type): number {
  return Math.ceil(bitsOf(type) / 8) * lanesOf(type);
}

/**
 * The types of an internal function. With at most one result, and no integer narrower than 32
 * bits but `i1`, it is called exactly as C would call it.
 */
export interface Signature {
  readonly parameters: readonly Type[];
  readonly results: readonly Type[];
}

/** A C scalar or vector. `signed` says how an `i8` or `i16` widens; the default is with zeros. */
export interface CScalar {
  readonly kind: 'scalar';
  readonly type: Type;
  readonly signed?: boolean;
}

/** A struct or union by value, which the IR handles through its address. Fields may overlap. */
export interface CAggregate {
  readonly kind: 'aggregate';
  readonly size: number;
  readonly align: number;
  readonly fields: readonly { readonly offset: number; readonly type: Type }[];
}

const cScalars = new Map<Type, CScalar>();

export function cScalar(type: Type): CScalar {
  let scalar = cScalars.get(type);
  if (!scalar) {
    scalar = { kind: 'scalar', type };
    cScalars.set(type, scalar);
  }
  return scalar;
}

export type CType = CScalar | CAggregate;

/**
 * The types of a C function as one call or definition sees them. A variadic call lists every
 * argument, after C's default promotions, and says in `fixed` how many come before the `...`.
 */
export interface CSignature {
  readonly parameters: readonly CType[];
  readonly result?: CType;
  readonly fixed?: number;
}

/**
 * The values that stand for a C signature in the IR. An aggregate argument is the address of its
 * bytes. An aggregate result is written to an address that comes before all other parameters.
 */
export function flattenCSignature({ parameters, result }: CSignature): Signature {
  const types = parameters.map((type): Type => (type.kind === 'scalar' ? type.type : 'ptr'));
  if (result?.kind === 'aggregate') return { parameters: ['ptr', ...types], results: [] };
  return { parameters: types, results: result ? [result.type] : [] };
}
