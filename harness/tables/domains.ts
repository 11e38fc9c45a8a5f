/** The values at which operations are tried. */
import { cast, isFloat, limits, type Scalar, type ScalarType, widths } from './scalars.ts';

/** A scalar has one lane, and a vector several. */
export type Lanes = readonly Scalar[];

export interface Domain {
  /** The name of the array of these values in a case. */
  readonly name: string;
  readonly element: ScalarType;
  readonly values: readonly Lanes[];
}

export function scalars(name: string, element: ScalarType, values: readonly Scalar[]): Domain {
  return { name, element, values: values.map((value) => [cast(element, value)]) };
}

function boundaryValues(type: ScalarType): Scalar[] {
  if (type === 'bool') return [0n, 1n];
  if (isFloat(type)) {
    const [least, most] =
      type === 'float' ? [2 ** -149, 2 ** 128 - 2 ** 104] : [Number.MIN_VALUE, Number.MAX_VALUE];
    return [0, 1, -Infinity, 0.1, Number.NaN, -0, most, -1, least, -7.5, Infinity];
  }
  const [least, most] = limits(type);
  const width = BigInt(widths[type]);
  const signs = least < 0n ? [least, -1n, -7n] : [128n, 127n, 200n];
  return [0n, most, 1n, ...signs, 3n, width, width - 1n, most - 1n];
}

export function boundaries(type: ScalarType): Domain {
  return scalars(`${type}s`, type, boundaryValues(type));
}

function without(domain: Domain, suffix: string, unwanted: (value: Scalar) => boolean): Domain {
  const values = domain.values.filter((lanes) => !lanes.some(unwanted));
  if (values.length === domain.values.length) return domain;
  return { ...domain, name: domain.name + suffix, values };
}

/** Dividing an integer by zero ends the program. */
export function divisors(domain: Domain): Domain {
  return without(domain, 'NotZero', (value) => value === 0n);
}

/** For operations that show a float's bits: those of a computed NaN are not specified. */
export function withoutNaN(domain: Domain): Domain {
  return without(domain, 'NotNaN', Number.isNaN);
}

/** The boundaries, and the values around which narrowing and rounding change. */
export function edges(type: ScalarType): Domain {
  const powers = [7n, 8n, 15n, 16n, 24n, 31n, 32n, 53n, 63n].map((power) => 1n << power);
  const around = powers.flatMap((power) => [power - 1n, power, power + 1n, -power, -power - 1n]);
  // Rounded to a double first, this would land on a tie between two floats and go down.
  const roundedTwice = (1n << 60n) + (1n << 36n) + 1n;
  const halves = [0.5, -0.5, 1.5, 2.5, -2.5, 0.49999999999999994, 255.9, -0.9, 2 ** 23 - 0.5];
  const all = [...boundaryValues(type), ...around, roundedTwice, 0x0123_4567_89ab_cdefn];
  const values = [...all, ...(isFloat(type) ? halves : [])].map((value) => cast(type, value));
  const distinct = values.filter(
    (value, at) => values.findIndex((v) => Object.is(v, value)) === at,
  );
  return scalars(`${type}Edges`, type, distinct);
}

/** Vectors that run through the scalars of the domain, each starting further on. */
export function vectors({ name, element, values }: Domain, width: number): Domain {
  const count = Math.max(3, Math.ceil(values.length / width));
  const vector = (start: number) =>
    Array.from({ length: width }, (_, lane) => values[(start + lane) % values.length][0]);
  const rows = Array.from({ length: count }, (_, row) => vector(row * width));
  return { name: `${name}By${width}`, element, values: rows };
}
