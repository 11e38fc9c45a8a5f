// The layout of a hash map, which is `struct map` in runtime/core/map.h: the entries lie in the order
// of their insertion, and an index leads to them. It is an array of `struct group`.

import { alignUp } from '../../check/typed/layout.ts';
import type { MapType, TupleType } from '../../check/typed/types.ts';
import { tupleOf } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { type Emitter, word } from './emitter.ts';
import { fieldPlace, peek } from './memory.ts';
import type { Place, Value } from './operands.ts';
import { placeAt } from './operands.ts';
import { sizeOf } from './shapes.ts';

export const mapOffsets = {
  size: 8,
  capacity: 16,
  index: 24,
  shift: 32,
  mask: 40,
  entries: 48,
  used: 56,
  room: 64,
  removed: 104,
  dropped: 128,
} as const;

const group = { slots: 12, overflows: 12, numbers: 16, size: 64 } as const;

export function mapField(emitter: Emitter, map: ir.Value, name: keyof typeof mapOffsets): ir.Value {
  const type = name === 'index' || name === 'entries' || name === 'removed' ? 'ptr' : 'i64';
  return emitter.load(type, map, mapOffsets[name], emitter.lowering.aliasClass('map', type));
}

export function entryType({ key, value }: MapType): TupleType {
  return tupleOf([
    { name: '', type: key },
    { name: '', type: value },
  ]);
}

/** A removed entry needs 8 bytes to record its history in. */
export function strideOf(type: MapType): number {
  return Math.max(8, alignUp(sizeOf(entryType(type)), 4));
}

export function entryPart(type: MapType, entry: ir.Value, part: 'key' | 'value'): Place {
  return fieldPlace(placeAt(entryType(type), entry, 0, 'entry'), part === 'key' ? 0 : 1);
}

/** The number of entries of a map that may be null. */
export function sizeOfMap(emitter: Emitter, map: ir.Value): ir.Value {
  return emitter.either(emitter.notNull(map), () => [mapField(emitter, map, 'size')], [word(0)])[0];
}

export function entryAt(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  number: ir.Value,
): ir.Value {
  return emitter.element(mapField(emitter, map, 'entries'), number, strideOf(type), true);
}

function readIndex(emitter: Emitter, type: ir.Type, address: ir.Value, offset: number): ir.Value {
  return emitter.load(type, address, offset, emitter.lowering.aliasClass('index', type));
}

/** The low byte of the hash, but never 0, in every lane. */
function tagLanes(emitter: Emitter, hash: ir.Value): ir.Value {
  const byte = emitter.convert('trunc', hash, 'i8');
  const isZero = emitter.convert('zext', emitter.compare('eq', byte, ir.zero('i8')), 'i8');
  return emitter.splat('i8x16', emitter.binary('add', byte, isZero));
}

/** One bit for each slot of the group at `address` that has the tag. */
function slotsWith(emitter: Emitter, address: ir.Value, tag: ir.Value): ir.Value {
  const same = emitter.intrinsic(
    'lanes.eq',
    [readIndex(emitter, 'i8x16', address, 0), tag],
    ['i8x16'],
  );
  const [bits] = emitter.intrinsic('lanes.signs', same, ['i64']);
  return emitter.binary('and', bits, word(2 ** group.slots - 1));
}

/** The number of the entry in the first of `slots`. */
function firstNumber(emitter: Emitter, address: ir.Value, slots: ir.Value): ir.Value {
  const [slot] = emitter.intrinsic('ctz', [slots], ['i64']);
  const number = readIndex(emitter, 'i32', emitter.element(address, slot, 4, true), group.numbers);
  return emitter.convert('zext', number, 'i64');
}

function hasOverflowed(emitter: Emitter, address: ir.Value, hash: ir.Value): ir.Value {
  const bits = emitter.convert('zext', readIndex(emitter, 'i16', address, group.overflows), 'i64');
  const shifted = emitter.binary('lshr', bits, emitter.binary('and', hash, word(15)));
  return emitter.convert('trunc', shifted, 'i1');
}

/** The entry whose key `matches`, or null. `hash` is a word below 2^32. */
export function searchIndex(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  hash: ir.Value,
  matches: (key: Value) => ir.Value,
): ir.Value {
  const index = mapField(emitter, map, 'index');
  const tag = tagLanes(emitter, hash);
  const [inGroup, inSlots] = [emitter.block(['i64']), emitter.block(['i64'])];
  const [compare, nextSlot] = [emitter.block(), emitter.block()];
  const [exhausted, nextGroup] = [emitter.block(), emitter.block()];
  const done = emitter.block(['ptr']);
  emitter.jump(inGroup, [emitter.binary('lshr', hash, mapField(emitter, map, 'shift'))]);
  const [position] = emitter.enter(inGroup);
  const address = emitter.element(index, position, group.size, true);
  emitter.jump(inSlots, [slotsWith(emitter, address, tag)]);
  const [slots] = emitter.enter(inSlots);
  emitter.branch(emitter.compare('ne', slots, word(0)), compare, exhausted);
  emitter.enter(compare);
  const entry = entryAt(emitter, type, map, firstNumber(emitter, address, slots));
  emitter.assume(emitter.notNull(entry));
  const same = matches(peek(emitter, entryPart(type, entry, 'key')));
  emitter.branch(same, { target: done, args: [entry] }, nextSlot, true);
  emitter.enter(nextSlot);
  emitter.jump(inSlots, [emitter.binary('and', slots, emitter.binary('sub', slots, word(1)))]);
  emitter.enter(exhausted);
  const absent = { target: done, args: [ir.nullPointer] };
  emitter.branch(hasOverflowed(emitter, address, hash), nextGroup, absent, false);
  emitter.enter(nextGroup);
  const following = emitter.binary('add', position, word(1));
  emitter.jump(inGroup, [emitter.binary('and', following, mapField(emitter, map, 'mask'))]);
  return emitter.enter(done)[0];
}

/** `visit` must not run any code of the program. */
export function forEachEntry(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  visit: (entry: ir.Value, hash: ir.Value) => void,
): void {
  const removed = mapField(emitter, map, 'removed');
  const hashes = entryAt(emitter, type, map, mapField(emitter, map, 'room'));
  emitter.repeat(mapField(emitter, map, 'used'), (number) => {
    const readMark = (): ir.Value[] => [emitter.load('i8', emitter.element(removed, number, 1))];
    const [mark] = emitter.either(emitter.notNull(removed), readMark, [ir.zero('i8')]);
    emitter.when(emitter.compare('eq', mark, ir.zero('i8')), () => {
      const hash = emitter.load('i32', emitter.element(hashes, number, 4));
      visit(entryAt(emitter, type, map, number), emitter.convert('zext', hash, 'i64'));
    });
  });
}
