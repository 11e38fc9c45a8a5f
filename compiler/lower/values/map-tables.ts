// The routines of one type of hash map. The table's layout is `struct map` in runtime/core/map.h:
// the entries lie in the order of their insertion, and an open-addressed index leads to them.

import { alignUp } from '../../check/typed/layout.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import { type MapType, type TupleType, tupleOf } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isNoisy } from '../analysis/traits.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { Unit } from '../emit/lowering.ts';
import { fieldPlace, peek, read, write } from '../emit/memory.ts';
import { makeValue, type Place, placeAt, type Value } from '../emit/operands.ts';
import { partTypes, sizeOf } from '../emit/shapes.ts';
import {
  copy,
  destroy,
  elementsCopier,
  elementsDestroyer,
  routineFor,
} from '../ownership/copies.ts';
import { equal } from './equality.ts';
import { hasDocumentedHash, languageHash, lookupHash } from './hashing.ts';

const offsets = { size: 8, capacity: 16, index: 24, shift: 32, mask: 40, entries: 48 } as const;

export function mapField(f: Emitter, map: ir.Value, name: keyof typeof offsets): ir.Value {
  const type = name === 'index' || name === 'entries' ? 'ptr' : 'i64';
  return f.load(type, map, offsets[name], f.unit.aliasClass('map', type));
}

export function entryType({ key, value }: MapType): TupleType {
  return tupleOf([
    { name: '', type: key },
    { name: '', type: value },
  ]);
}

/** A removed entry needs 8 bytes to record its history in. */
function strideOf(type: MapType): number {
  return Math.max(8, alignUp(sizeOf(entryType(type)), 4));
}

export function entryPart(type: MapType, entry: ir.Value, part: 'key' | 'value'): Place {
  return fieldPlace(placeAt(entryType(type), entry, 0, 'entry'), part === 'key' ? 0 : 1);
}

/** The `struct map_type` that tells the runtime how to treat the entries. */
export function describeMap(unit: Unit, type: MapType): ir.Value {
  const entry = entryType(type);
  const endShows = unit.survey.endIsObservable(entry);
  const ordered = hasDocumentedHash(type.key) && (endShows || unit.survey.listsKeysOf(type.key));
  const hashKey = (): string =>
    routine(unit, { ...routineFor('hash-key', type, ['ptr']), results: ['i32'] }, (f, [at]) => [
      languageHash(f, peek(f, entryPart(type, at, 'key'))),
    ]);
  return unit.table(
    'map',
    type,
    () => qualifiedTypeName(type),
    () => [
      word(strideOf(type)),
      elementsCopier(unit, entry),
      elementsDestroyer(unit, entry),
      ordered ? ir.symbol(hashKey()) : ir.nullPointer,
      word(Number(endShows)),
    ],
  );
}

/** The entry of `key` in a table, or null. A slot of the index is {entry + 1, upper hash}. */
function probe(f: Emitter, type: MapType, map: ir.Value, key: Value, hash: ir.Value): ir.Value {
  const index = mapField(f, map, 'index');
  const [look, occupied, compare, next] = [f.block(['i64']), f.block(), f.block(), f.block()];
  const done = f.block(['ptr']);
  f.jump(look, [f.binary('lshr', hash, mapField(f, map, 'shift'))]);
  const [position] = f.enter(look);
  const slot = f.load(
    'i64',
    f.element(index, position, 8, true),
    0,
    f.unit.aliasClass('index', 'i64'),
  );
  f.branch(f.compare('ne', slot, word(0)), occupied, { target: done, args: [ir.nullPointer] });
  f.enter(occupied);
  const difference = f.binary('lshr', f.binary('xor', slot, hash), word(32));
  f.branch(f.compare('eq', difference, word(0)), compare, next);
  f.enter(compare);
  const number = f.binary('sub', f.binary('and', slot, word(0xffffffffn)), word(1));
  const entry = f.element(mapField(f, map, 'entries'), number, strideOf(type), true);
  f.assume(f.notNull(entry));
  const same = equal(f, peek(f, entryPart(type, entry, 'key')), key);
  f.branch(same, { target: done, args: [entry] }, next, true);
  f.enter(next);
  f.jump(look, [f.binary('and', f.binary('add', position, word(1)), mapField(f, map, 'mask'))]);
  return f.enter(done)[0];
}

/** Calls a routine that takes the map, which may be null, and a key. */
function callWithKey(
  f: Emitter,
  { kind, type, result }: { kind: string; type: MapType; result: ir.Type },
  args: readonly ir.Value[],
  body: (g: Emitter, map: ir.Value, key: Value, hash: ir.Value) => ir.Value,
): ir.Value {
  const described = {
    ...routineFor(kind, type, ['ptr', ...partTypes(type.key)]),
    results: [result],
    attributes: { inline: 'hint' },
  } as const;
  const name = routine(f.unit, described, (g, [map, ...parts]) => {
    const key = makeValue(type.key, parts, 'stable');
    const run = (): ir.Value[] => [body(g, map, key, lookupHash(g, key))];
    return g.either(g.notNull(map), run, [ir.zero(result)], true);
  });
  return f.call(name, args, [result])[0];
}

export function findEntry(f: Emitter, type: MapType, map: ir.Value, key: Value): ir.Value {
  return callWithKey(f, { kind: 'find', type, result: 'ptr' }, [map, ...key.parts], (g, ...rest) =>
    probe(g, type, ...rest),
  );
}

export function removeEntry(f: Emitter, type: MapType, map: ir.Value, key: Value): ir.Value {
  const args = [map, ...key.parts];
  return callWithKey(f, { kind: 'remove', type, result: 'i1' }, args, (g, table, wanted, hash) => {
    const entry = probe(g, type, table, wanted, hash);
    const found = g.notNull(entry);
    g.when(found, () => {
      // Out of the table first, because a destructor may look into it.
      const removed = read(g, placeAt(entryType(type), entry, 0, 'entry'));
      g.runtime('neat_map_remove', [table, entry, hash]);
      destroy(g, removed);
    });
    return found;
  });
}

/** Stores copies of a borrowed key and value. Returns the map, which is new if it was null. */
export function storeEntry(
  f: Emitter,
  type: MapType,
  map: ir.Value,
  key: Value,
  value: Value,
): ir.Value {
  const keyParts = partTypes(type.key);
  const described = {
    ...routineFor('store', type, ['ptr', ...keyParts, ...partTypes(type.value)]),
    results: ['ptr'],
    attributes: { inline: 'hint' },
  } as const;
  const name = routine(f.unit, described, (g, [given, ...parts]) => {
    const create = (): ir.Value[] => [
      g.runtime('neat_map_new', [describeMap(g.unit, type), word(4)], 'ptr'),
    ];
    const [table] = g.either(g.isNull(given), create, [given], false);
    const newKey = makeValue(type.key, parts.slice(0, keyParts.length), 'stable');
    writeStore(
      g,
      type,
      table,
      newKey,
      makeValue(type.value, parts.slice(keyParts.length), 'stable'),
    );
    return [table];
  });
  return f.call(name, [map, ...key.parts, ...value.parts], ['ptr'])[0];
}

/**
 * `capacity` is that of the table which the language describes. Its growth decides the order of the
 * keys, and runs the entries' copy constructors. The result is a map of the originals, or null.
 */
function growBeforeStore(f: Emitter, map: ir.Value, copies: boolean): ir.Value {
  const limit = f.binary('lshr', mapField(f, map, 'capacity'), word(1));
  const grows = f.compare('sge', f.binary('add', mapField(f, map, 'size'), word(1)), limit);
  const grow = (): ir.Value[] => [f.runtime('neat_map_double', [map, word(Number(copies))], 'ptr')];
  return f.either(grows, grow, [ir.nullPointer], false)[0];
}

/** Stores a copy of `value`, which has no copy constructor, in an entry of `map`. */
export function replaceValue(
  f: Emitter,
  type: MapType,
  map: ir.Value,
  entry: ir.Value,
  value: Value,
): void {
  growBeforeStore(f, map, false);
  const place = entryPart(type, entry, 'value');
  const old = read(f, place);
  write(f, place, copy(f, value));
  destroy(f, old);
}

function writeStore(f: Emitter, type: MapType, map: ir.Value, key: Value, value: Value): void {
  const noisy = isNoisy(entryType(type));
  const replaced = growBeforeStore(f, map, noisy);
  const hash = lookupHash(f, key);
  const keyCopy = noisy ? copy(f, key) : undefined;
  const valueCopy = copy(f, value);
  const found = probe(f, type, map, key, hash);
  const [insert, replace, done] = [f.block(), f.block(), f.block()];
  f.branch(f.isNull(found), insert, replace);
  f.enter(insert);
  const entry = f.runtime('neat_map_insert', [map, hash], 'ptr');
  write(f, entryPart(type, entry, 'key'), keyCopy ?? copy(f, key));
  write(f, entryPart(type, entry, 'value'), valueCopy);
  f.jump(done);
  f.enter(replace);
  const stores = keyCopy ? ([['key', keyCopy]] as const) : [];
  const olds = [...stores, ['value', valueCopy] as const].map(([part, stored]) => {
    const old = read(f, entryPart(type, found, part));
    write(f, entryPart(type, found, part), stored);
    return old;
  });
  for (const old of olds) destroy(f, old);
  f.enter(done);
  if (noisy) f.when(f.notNull(replaced), () => f.runtime('neat_map_free', [replaced]));
}
