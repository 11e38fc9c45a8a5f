// The layout of a hash map, which is `struct map` in runtime/core/map.h: the entries lie in the order
// of their insertion, and an open-addressed index leads to them. A slot is {entry + 1, upper hash}.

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
  removed: 104,
} as const;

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

function slotAt(emitter: Emitter, index: ir.Value, position: ir.Value): ir.Value {
  const alias = emitter.lowering.aliasClass('index', 'i64');
  return emitter.load('i64', emitter.element(index, position, 8, true), 0, alias);
}

function entryOfSlot(emitter: Emitter, type: MapType, map: ir.Value, slot: ir.Value): ir.Value {
  const number = emitter.binary('sub', emitter.binary('and', slot, word(0xffffffffn)), word(1));
  return emitter.element(mapField(emitter, map, 'entries'), number, strideOf(type), true);
}

/** The entry whose key `matches`, or null. Only the upper half of `hash` counts. */
export function searchIndex(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  hash: ir.Value,
  matches: (key: Value) => ir.Value,
): ir.Value {
  const index = mapField(emitter, map, 'index');
  const [look, occupied, compare, next] = [
    emitter.block(['i64']),
    emitter.block(),
    emitter.block(),
    emitter.block(),
  ];
  const done = emitter.block(['ptr']);
  emitter.jump(look, [emitter.binary('lshr', hash, mapField(emitter, map, 'shift'))]);
  const [position] = emitter.enter(look);
  const slot = slotAt(emitter, index, position);
  emitter.branch(emitter.compare('ne', slot, word(0)), occupied, {
    target: done,
    args: [ir.nullPointer],
  });
  emitter.enter(occupied);
  const difference = emitter.binary('lshr', emitter.binary('xor', slot, hash), word(32));
  emitter.branch(emitter.compare('eq', difference, word(0)), compare, next);
  emitter.enter(compare);
  const entry = entryOfSlot(emitter, type, map, slot);
  emitter.assume(emitter.notNull(entry));
  const same = matches(peek(emitter, entryPart(type, entry, 'key')));
  emitter.branch(same, { target: done, args: [entry] }, next, true);
  emitter.enter(next);
  emitter.jump(look, [
    emitter.binary('and', emitter.binary('add', position, word(1)), mapField(emitter, map, 'mask')),
  ]);
  return emitter.enter(done)[0];
}

/** In no order that a program may see. `visit` must not run any code of the program. */
export function forEachEntry(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  visit: (entry: ir.Value, hash: ir.Value) => void,
): void {
  const index = mapField(emitter, map, 'index');
  emitter.repeat(emitter.binary('add', mapField(emitter, map, 'mask'), word(1)), (position) => {
    const slot = slotAt(emitter, index, position);
    emitter.when(emitter.compare('ne', slot, word(0)), () => {
      visit(entryOfSlot(emitter, type, map, slot), slot);
    });
  });
}
