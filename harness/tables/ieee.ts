/** The parts of IEEE 754 that JavaScript lacks. */

type Format = 'float' | 'double';

const formats = {
  float: { digits: 24, leastExponent: -149 },
  double: { digits: 53, leastExponent: -1074 },
};

const scratch = new DataView(new ArrayBuffer(8));

export function toBits(format: Format, value: number): bigint {
  if (format === 'float') scratch.setFloat32(0, value);
  else scratch.setFloat64(0, value);
  return format === 'float' ? BigInt(scratch.getUint32(0)) : scratch.getBigUint64(0);
}

export function fromBits(format: Format, bits: bigint): number {
  scratch.setBigUint64(0, bits);
  return format === 'float' ? scratch.getFloat32(4) : scratch.getFloat64(0);
}

export function hasSignBit(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** `mantissa * 2 ** exponent`, rounded once, a tie going to the even neighbour. */
export function nearestFloat(format: Format, mantissa: bigint, exponent: number): number {
  if (mantissa < 0n) return -nearestFloat(format, -mantissa, exponent);
  const { digits, leastExponent } = formats[format];
  const excess = Math.max(mantissa.toString(2).length - digits, leastExponent - exponent, 0);
  const unit = 1n << BigInt(excess);
  const [kept, twiceRest] = [mantissa / unit, (mantissa % unit) * 2n];
  const up = twiceRest > unit || (twiceRest === unit && kept % 2n === 1n);
  const rounded = Number(up ? kept + 1n : kept) * 2 ** (exponent + excess);
  return format === 'float' ? Math.fround(rounded) : rounded;
}

/** A finite value as a multiple of the least double. */
function inLeastUnits(value: number): bigint {
  const bits = toBits('double', Math.abs(value));
  const [exponent, fraction] = [bits >> 52n, BigInt.asUintN(52, bits)];
  const units = exponent === 0n ? fraction : (fraction | (1n << 52n)) << (exponent - 1n);
  return value < 0 ? -units : units;
}

export function fusedMultiplyAdd(format: Format, a: number, b: number, c: number): number {
  if (!Number.isFinite(a) || !Number.isFinite(b) || a === 0 || b === 0) return a * b + c;
  if (!Number.isFinite(c)) return c;
  const exact = inLeastUnits(a) * inLeastUnits(b) + (inLeastUnits(c) << 1074n);
  return exact === 0n ? 0 : nearestFloat(format, exact, -2 * 1074);
}

export function roundHalfAway(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

export function roundHalfEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * roundHalfAway(value / 2) : roundHalfAway(value);
}
