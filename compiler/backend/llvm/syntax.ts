/** How LLVM spells types, constants, names and signatures. */
import * as ir from '../../ir/index.ts';
import type { CallShape } from '../abi.ts';
import { quoteBytes } from '../names.ts';

export function typeText(type: ir.Type): string {
  if (ir.isVector(type)) return `<${ir.lanesOf(type)} x ${typeText(ir.elementOf(type))}>`;
  if (type === 'f32') return 'float';
  return type === 'f64' ? 'double' : type;
}

/** A type as it appears in the name of an overloaded intrinsic. */
export function typeSuffix(type: ir.Type): string {
  return ir.isVector(type) ? `v${ir.lanesOf(type)}${ir.elementOf(type)}` : type;
}

export function resultsText(types: readonly ir.Type[]): string {
  if (types.length === 0) return 'void';
  return types.length === 1 ? typeText(types[0]) : `{ ${types.map(typeText).join(', ')} }`;
}

function escapeByte(byte: number): string {
  return `\\${byte.toString(16).padStart(2, '0').toUpperCase()}`;
}

export function quote(text: string | Uint8Array): string {
  return quoteBytes(text, escapeByte);
}

export function globalName(linkName: string): string {
  return /^[A-Za-z_][\w.$]*$/.test(linkName) ? `@${linkName}` : `@${quote(linkName)}`;
}

const scratch = new DataView(new ArrayBuffer(8));

/** Both float types are written as the bits of a double. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return '0x7FF8000000000000';
  scratch.setFloat64(0, value);
  return `0x${scratch.getBigUint64(0).toString(16).padStart(16, '0').toUpperCase()}`;
}

function extension(type: ir.Type, isC: boolean, signed: boolean | undefined): string {
  if (type === 'i1') return 'zeroext';
  if (!isC || (type !== 'i8' && type !== 'i16')) return '';
  return signed ? 'signext' : 'zeroext';
}

function bareType(type: ir.CType): string {
  return type.kind === 'scalar' ? typeText(type.type) : 'ptr';
}

/** The type of a parameter of one of our own functions. */
export function ownParameterText(type: ir.Type): string {
  return type === 'i1' ? 'i1 zeroext' : typeText(type);
}

/** The type of a parameter, with the attributes that are part of the convention. */
export function parameterText(shape: CallShape, index: number): string {
  const type = shape.parameters[index];
  if (type.kind === 'aggregate') return `ptr byval([${type.size} x i8]) align ${type.align}`;
  const attribute = extension(type.type, shape.isC, type.signed);
  return attribute ? `${typeText(type.type)} ${attribute}` : typeText(type.type);
}

/**
 * A parameter of a definition. A narrow one from C promises nothing about its upper bits: C's type
 * may have the other signedness, and Windows leaves them unset.
 */
export function definedParameterText(shape: CallShape, index: number): string {
  const type = shape.parameters[index];
  return type.kind === 'scalar' ? ownParameterText(type.type) : parameterText(shape, index);
}

/** The result of a definition. Calls promise nothing, since GCC leaves the upper bits unset. */
export function definedResultText({ results, isC, signedResult }: CallShape): string {
  const attribute = results.length === 1 && extension(results[0], isC, signedResult);
  return attribute ? `${attribute} ${resultsText(results)}` : resultsText(results);
}

/** The parameter list of a function type: `(ptr, ...)`. */
export function parameterTypes({ parameters, fixed }: CallShape): string {
  const types = parameters.slice(0, fixed).map(bareType);
  return `(${(fixed === undefined ? types : [...types, '...']).join(', ')})`;
}
