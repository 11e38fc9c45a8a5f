// Loading and storing values, and finding their fields, members and elements. Nothing here counts.

import type { BitField, Field } from '../../check/typed/declarations.ts';
import { layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import type { SumType, Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isNoisy, memoized } from '../analysis/traits.ts';
import { type Emitter, word } from './emitter.ts';
import {
  bytesOf,
  type Lifetime,
  makeValue,
  type Operand,
  owned,
  type Place,
  partsOf,
  placeAt,
  type Value,
  valueWith,
} from './operands.ts';
import { flatLeaves, inMemory, type Leaf, leavesOf, overlap, partTypes, sizeOf } from './shapes.ts';

export function temporary(emitter: Emitter, type: Type): Place {
  const { size, align } = layoutOf(type);
  return placeAt(type, emitter.slot(Math.max(size, 1), align));
}

export function addressOf(emitter: Emitter, place: Place): ir.Value {
  return emitter.offset(place.address, place.offset);
}

export function loadLeaf(emitter: Emitter, place: Place, leaf: Leaf): ir.Value {
  const alias = emitter.lowering.aliasClass(place.alias, leaf.type, leaf.isLength);
  const offset = place.offset + leaf.offset;
  if (leaf.type !== 'i1') {
    const facts = leaf.isLength && emitter.lowering.options.optimize ? lengthFacts : undefined;
    return emitter.load(leaf.type, place.address, offset, alias, facts);
  }
  return emitter.compare('ne', emitter.load('i32', place.address, offset, alias), ir.int('i32', 0));
}

const lengthFacts: ir.LoadFacts = { nonnegative: true };

/** `true` is 1 in a wider integer. */
export function widenBool(emitter: Emitter, value: ir.Value, type: ir.IntType = 'i32'): ir.Value {
  return value.kind === 'int' ? ir.int(type, value.value) : emitter.convert('zext', value, type);
}

/** The value of an operand. What is in memory is left where it is, so use it at once. */
export function peek(emitter: Emitter, operand: Operand): Value {
  if (operand.kind === 'value') return operand;
  const { type, bits } = operand;
  if (bits) return makeValue(type, [loadBits(emitter, operand, bits)]);
  const leaves = leavesOf(type);
  if (leaves === 'memory') return valueWith(type, [addressOf(emitter, operand)], operand);
  if (leaves.length === 1) return valueWith(type, [loadLeaf(emitter, operand, leaves[0])], operand);
  const parts = leaves.map((leaf) => loadLeaf(emitter, operand, leaf));
  return valueWith(type, parts, operand);
}

/** The value of an operand as it is now. */
export function read(emitter: Emitter, operand: Operand): Value {
  const value = peek(emitter, operand);
  if (operand.kind === 'value' || operand.frozen || !inMemory(operand.type)) return value;
  return valueWith(value.type, [spill(emitter, value).address], value);
}

/** Stores the bytes of `value`. */
export function write(emitter: Emitter, place: Place, value: Value): void {
  const leaves = leavesOf(place.type);
  if (place.bits) {
    storeBits(emitter, place, place.bits, value.parts[0]);
  } else if (leaves === 'memory') {
    emitter.copy(addressOf(emitter, place), value.parts[0], sizeOf(place.type));
  } else {
    for (let index = 0; index < leaves.length; index++) {
      const { offset, type, isLength } = leaves[index];
      const part = type === 'i1' ? widenBool(emitter, value.parts[index]) : value.parts[index];
      emitter.store(
        place.address,
        part,
        place.offset + offset,
        emitter.lowering.aliasClass(place.alias, type, isLength),
      );
    }
  }
}

/** Puts the bytes of `value` in new stack memory. */
export function spill(emitter: Emitter, value: Value): Place {
  const place = temporary(emitter, value.type);
  write(emitter, place, value);
  return place;
}

export function zeroed(emitter: Emitter, type: Type): Place {
  const place = temporary(emitter, type);
  emitter.clear(place.address, sizeOf(type));
  return place;
}

export function zeroValue(emitter: Emitter, type: Type): Value {
  if (!inMemory(type)) return makeValue(type, partTypes(type).map(ir.zero));
  // A destructor runs on a zero value too.
  return makeValue(type, [zeroed(emitter, type).address], isNoisy(type) ? 'owned' : 'constant');
}

export function fieldsOf(type: Type): readonly Field[] {
  const hasFields = type.kind === 'struct' || type.kind === 'tuple' || type.kind === 'union';
  return hasFields ? type.fields : [];
}

export function fieldOf(operand: Operand, index: number): Operand {
  const { type } = operand;
  if (operand.kind === 'place') return fieldPlace(operand, index);
  if (inMemory(type)) return fieldPlace(bytesOf(operand), index);
  const fields = fieldsOf(type);
  let start = 0;
  for (let before = 0; before < index; before++) start += partTypes(fields[before].type).length;
  const end = start + partTypes(fields[index].type).length;
  return valueWith(fields[index].type, operand.parts.slice(start, end), operand);
}

export function fieldPlace(place: Place, index: number): Place {
  const { type } = place;
  if (type.kind !== 'struct' && type.kind !== 'tuple' && type.kind !== 'union') {
    throw new Error(`a value of kind ${type.kind} has no fields`);
  }
  const field = fieldsOf(type)[index];
  const offset = place.offset + recordLayoutOf(type).offsets[index];
  const part = { ...place, type: field.type, offset, bits: field.bits };
  return type.kind === 'union' ? { ...part, alias: 'any', life: 'volatile' } : part;
}

/** A struct or tuple that takes over `fields`. */
export function record(emitter: Emitter, type: Type, fields: readonly Value[]): Value {
  if (!inMemory(type)) {
    return makeValue(type, partsOf(fields), fields.every(isConstant) ? 'constant' : 'owned');
  }
  const place =
    type.kind === 'struct' && type.cLayout ? zeroed(emitter, type) : temporary(emitter, type);
  for (const [index, field] of fields.entries()) write(emitter, fieldPlace(place, index), field);
  return owned(type, [place.address]);
}

function isConstant(value: Value): boolean {
  return value.life === 'constant';
}

/** Element `index` of those that start at `first`. */
export function elementAt(
  emitter: Emitter,
  type: Type,
  first: ir.Value,
  index: ir.Value,
  alias: string,
  lifetime?: Lifetime,
): Place {
  const size = sizeOf(type);
  if (index.kind === 'int' && index.value >= 0 && index.value * BigInt(size) < 2 ** 30) {
    return placeAt(type, first, Number(index.value) * size, alias, lifetime);
  }
  return placeAt(type, emitter.element(first, index, size, alias !== 'any'), 0, alias, lifetime);
}

/** The member's index plus 1, or 0 in a zeroed sum. */
export function tagOf(emitter: Emitter, sum: Value): ir.Value {
  return inMemory(sum.type) ? emitter.load('i32', sum.parts[0]) : sum.parts[0];
}

/** For each part of each member, the index of the sum's part that it lies in, and at which bit. */
const memberParts = memoized((type: SumType) => {
  const leaves = flatLeaves(type);
  const payload = layoutOf(type).align;
  return type.members.map((member) =>
    flatLeaves(member).map((inner) => {
      const leaf = { offset: inner.offset + payload, type: inner.type };
      const at = leaves.findIndex((outer) => overlap(outer, leaf));
      return { leaf, at, shift: (leaf.offset - leaves[at].offset) * 8 };
    }),
  );
});

function asInteger(emitter: Emitter, value: ir.Value): ir.Value {
  if (value.type === 'ptr') return emitter.convert('ptrtoint', value, 'i64');
  return ir.isFloat(value.type) ? emitter.convert('bitcast', value, integerAs(value.type)) : value;
}

function integerAs(type: ir.Type): ir.IntType {
  return `i${ir.bitsOf(type)}` as ir.IntType;
}

function fromInteger(emitter: Emitter, value: ir.Value, type: ir.Type): ir.Value {
  return emitter.convert(type === 'ptr' ? 'inttoptr' : 'bitcast', value, type);
}

export function memberOf(emitter: Emitter, sum: Value, member: number): Value {
  const { type } = sum;
  if (type.kind !== 'sum') throw new Error(`a value of kind ${type.kind} has no members`);
  if (inMemory(type)) {
    const offset = layoutOf(type).align;
    return peek(emitter, { ...bytesOf(sum), type: type.members[member], offset });
  }
  const parts = memberParts(type)[member].map(({ leaf, at, shift }) => {
    if (sum.parts[at].type === leaf.type) return sum.parts[at];
    let bits = asInteger(emitter, sum.parts[at]);
    if (shift > 0) bits = emitter.binary('lshr', bits, emitter.integer(bits.type, shift));
    return fromInteger(emitter, emitter.convert('trunc', bits, integerAs(leaf.type)), leaf.type);
  });
  return valueWith(type.members[member], parts, sum);
}

/** The sum that holds `value`, in its class of lifetime. */
export function wrap(emitter: Emitter, type: SumType, member: number, value: Value): Value {
  const tag = ir.int('i32', member + 1);
  if (inMemory(type)) {
    const place = temporary(emitter, type);
    emitter.store(place.address, tag);
    write(emitter, placeAt(type.members[member], place.address, layoutOf(type).align), value);
    return valueWith(type, [place.address], value);
  }
  const types = partTypes(type);
  const parts: ir.Value[] = [tag, ...types.slice(1).map(ir.zero)];
  const packed = new Map<number, ir.Value>();
  for (const [index, { leaf, at, shift }] of memberParts(type)[member].entries()) {
    if (types[at] === leaf.type) {
      parts[at] = value.parts[index];
      continue;
    }
    let bits = emitter.convert(
      'zext',
      asInteger(emitter, value.parts[index]),
      integerAs(types[at]),
    );
    if (shift > 0) bits = emitter.binary('shl', bits, emitter.integer(bits.type, shift));
    const earlier = packed.get(at);
    packed.set(at, earlier ? emitter.binary('or', earlier, bits) : bits);
  }
  for (const [at, bits] of packed) parts[at] = fromInteger(emitter, bits, types[at]);
  return valueWith(type, parts, value);
}

/** Runs `body` for the member that is present, if `wanted` picks it. */
export function forMember(
  emitter: Emitter,
  sum: Value,
  wanted: (member: Type) => boolean,
  body: (member: Value, index: number) => void,
): void {
  const members = sum.type.kind === 'sum' ? sum.type.members : [];
  const arms = members.flatMap((type, index) =>
    wanted(type) ? [{ index, at: emitter.block() }] : [],
  );
  const after = emitter.block();
  const cases = arms.map(({ index, at }) => [index + 1, at] as const);
  emitter.switch(tagOf(emitter, sum), cases, after);
  for (const { index, at } of arms) {
    emitter.enter(at);
    body(memberOf(emitter, sum, index), index);
    emitter.jump(after);
  }
  emitter.enter(after);
}

/** The bytes that a bit-field touches, each with the field's bit at which the byte starts. */
function bitBytes(place: Place, { bitOffset, width }: BitField): { at: number; bit: number }[] {
  const bytes = [];
  for (let byte = bitOffset >> 3; byte * 8 < bitOffset + width; byte++) {
    bytes.push({ at: place.offset + byte, bit: byte * 8 - bitOffset });
  }
  return bytes;
}

function shiftLeft(emitter: Emitter, value: ir.Value, by: number): ir.Value {
  return by === 0 ? value : emitter.binary(by > 0 ? 'shl' : 'lshr', value, word(Math.abs(by)));
}

// Byte by byte, because a packed struct may end before the field's whole storage unit does.
function loadBits(emitter: Emitter, place: Place, bits: BitField): ir.Value {
  const gathered = bitBytes(place, bits)
    .map(({ at, bit }) =>
      shiftLeft(
        emitter,
        emitter.convert('zext', emitter.load('i8', place.address, at), 'i64'),
        bit,
      ),
    )
    .reduce((all, byte) => emitter.binary('or', all, byte), word(0));
  const top = shiftLeft(emitter, gathered, 64 - bits.width);
  const value = emitter.binary(bits.signed ? 'ashr' : 'lshr', top, word(64 - bits.width));
  const [type] = partTypes(place.type);
  return type === 'i1'
    ? emitter.compare('ne', value, word(0))
    : emitter.convert('trunc', value, type);
}

function storeBits(emitter: Emitter, place: Place, bits: BitField, value: ir.Value): void {
  const wide = emitter.convert('zext', value, 'i64');
  const ones = (1n << BigInt(bits.width)) - 1n;
  for (const { at, bit } of bitBytes(place, bits)) {
    const mask = ones >> BigInt(bit);
    const kept = emitter.binary('and', emitter.load('i8', place.address, at), ir.int('i8', ~mask));
    const byte = emitter.convert('trunc', shiftLeft(emitter, wide, -bit), 'i8');
    emitter.store(
      place.address,
      emitter.binary('or', kept, emitter.binary('and', byte, ir.int('i8', mask))),
      at,
    );
  }
}
