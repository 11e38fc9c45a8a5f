/** The value of a union is a `bigint` of its bytes, with the first one lowest. */
import { fromBits, toBits } from '../../tables/ieee.ts';
import { isFloat, unsigned, widths, wrap } from '../../tables/scalars.ts';
import type { Type } from '../types.ts';
import { as, asScalar, Unsuitable, type Value } from './memory.ts';

/** A member is a number, or a struct of numbers of one type, which has no padding. */
function widthOf(type: Type): bigint {
  if (type.kind === 'scalar') return BigInt(widths[type.name]);
  if (type.kind === 'struct') return BigInt(type.fields.length) * widthOf(type.fields[0].type);
  throw new Error(`the generator put ${type.name} into a union`);
}

export function readMember(union: Value, type: Type): Value {
  const bits = BigInt.asUintN(Number(widthOf(type)), BigInt(asScalar(union)));
  if (type.kind === 'struct') {
    const items = type.fields.map((field, at) =>
      readMember(bits >> (BigInt(at) * widthOf(field.type)), field.type),
    );
    return { kind: 'fields', type, items };
  }
  if (type.kind !== 'scalar') return bits;
  return isFloat(type.name) ? fromBits(type.name, bits) : wrap(type.name, bits);
}

function bitsOf(type: Type, value: Value): bigint {
  if (type.kind === 'scalar') {
    // The sign and the payload of a NaN are not specified.
    if (Number.isNaN(value)) throw new Unsuitable('a union holds a NaN');
    const number = asScalar(value);
    return isFloat(type.name) ? toBits(type.name, Number(number)) : unsigned(type.name, number);
  }
  const { type: record, items } = as('fields', value);
  const part = record.fields[0].type;
  return items.reduceRight<bigint>(
    (high, item) => (high << widthOf(part)) | bitsOf(part, item),
    0n,
  );
}

/** The union after a store, which leaves the bytes beyond the member as they were. */
export function withMember(union: Value, type: Type, value: Value): bigint {
  const width = widthOf(type);
  return ((BigInt(asScalar(union)) >> width) << width) | bitsOf(type, value);
}
