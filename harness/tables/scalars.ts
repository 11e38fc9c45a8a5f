/** Neat's scalar types and their operators, computed without the compiler. */
import { nearestFloat } from './ieee.ts';

export const integerTypes = ['char', 'ubyte', 'short', 'int', 'long'] as const;
export const floatTypes = ['float', 'double'] as const;
export const scalarTypes = ['bool', ...integerTypes, ...floatTypes] as const;

export type FloatType = (typeof floatTypes)[number];
export type ScalarType = (typeof scalarTypes)[number];

/** A `number` for a float, and a `bigint` for an integer or a `bool`. */
export type Scalar = bigint | number;

export const widths: Readonly<Record<ScalarType, number>> = {
  bool: 1,
  char: 8,
  ubyte: 8,
  short: 16,
  int: 32,
  long: 64,
  float: 32,
  double: 64,
};

export function isFloat(type: ScalarType): type is FloatType {
  return type === 'float' || type === 'double';
}

export function limits(type: ScalarType): readonly [bigint, bigint] {
  const values = 1n << BigInt(widths[type]);
  return widths[type] <= 8 ? [0n, values - 1n] : [-values / 2n, values / 2n - 1n];
}

export function unsigned(type: ScalarType, value: Scalar): bigint {
  return BigInt.asUintN(widths[type], BigInt(value));
}

export function wrap(type: ScalarType, value: bigint): bigint {
  return widths[type] <= 8 ? unsigned(type, value) : BigInt.asIntN(widths[type], value);
}

export function clamp(value: Scalar, [least, greatest]: readonly [bigint, bigint]): bigint {
  return value < least ? least : value > greatest ? greatest : BigInt(value);
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}

/** `cast(type) value` */
export function cast(type: ScalarType, value: Scalar): Scalar {
  if (type === 'bool') return truth(Number(value) !== 0);
  if (typeof value === 'bigint') {
    return isFloat(type) ? nearestFloat(type, value, 0) : wrap(type, value);
  }
  if (isFloat(type)) return type === 'float' ? Math.fround(value) : value;
  return Number.isNaN(value) ? 0n : clamp(Math.trunc(value), limits(type));
}

export const implicitConversions: Readonly<Record<ScalarType, readonly ScalarType[]>> = {
  bool: ['int', 'long'],
  char: ['int'],
  ubyte: ['int'],
  short: ['int', 'long'],
  int: ['long', 'float', 'double'],
  long: [],
  float: ['double'],
  double: [],
};

export const arithmeticOperators = ['+', '-', '*', '/', '%'] as const;
export const bitOperators = ['&', '|', '^'] as const;
export const shiftOperators = ['<<', '>>', '>>>'] as const;
export const comparisons = ['==', '!=', '<', '<=', '>', '>='] as const;

export type Operator = (
  | typeof arithmeticOperators
  | typeof bitOperators
  | typeof shiftOperators
)[number];
export type Comparison = (typeof comparisons)[number];

export function operatorsOf(type: ScalarType): readonly Operator[] {
  return [...arithmeticOperators, ...(isFloat(type) ? [] : [...bitOperators, ...shiftOperators])];
}

export function divides(operator: Operator): boolean {
  return operator === '/' || operator === '%';
}

/** `a operator b`, where both operands and the result have the type. */
export function apply(operator: Operator, type: ScalarType, a: Scalar, b: Scalar): Scalar {
  // A double has more than twice the digits of a float, so that rounding twice does no harm.
  if (isFloat(type)) return cast(type, applyToFloats(operator, Number(a), Number(b)));
  return wrap(type, applyToIntegers(operator, type, BigInt(a), BigInt(b)));
}

function applyToIntegers(operator: Operator, type: ScalarType, a: bigint, b: bigint): bigint {
  const count = b & BigInt(widths[type] - 1);
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '%':
      return ((a % b) + b) % b;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '<<':
      return a << count;
    case '>>':
      return a >> count;
    case '>>>':
      return unsigned(type, a) >> count;
  }
}

function applyToFloats(operator: Operator, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '/') return a / b;
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

export function compare(comparison: Comparison, a: Scalar, b: Scalar): boolean {
  return { '==': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[
    comparison
  ];
}

/** A constant expression of exactly this type, to which any operator or suffix may be applied. */
export function spell(type: ScalarType, value: Scalar): string {
  if (type === 'bool') return value ? 'true' : 'false';
  if (typeof value === 'number') return spellFloat(value, type === 'float' ? 'f' : '');
  if (widths[type] >= 32 && value === limits(type)[0]) return `${type}.min`;
  const text = value < 0n ? `(${value})` : `${value}`;
  return type === 'int' ? text : `(cast(${type}) ${text})`;
}

function spellFloat(value: number, suffix: string): string {
  if (!Number.isFinite(value)) return `(${Math.sign(value) || 0}.0${suffix} / 0.0${suffix})`;
  const [digits, exponent] = `${Math.abs(value)}`.replace('+', '').split('e');
  const text = `${digits}${digits.includes('.') ? '' : '.0'}${exponent ? `e${exponent}` : ''}`;
  return value < 0 || Object.is(value, -0) ? `(-${text}${suffix})` : `${text}${suffix}`;
}
