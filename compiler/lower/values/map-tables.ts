// The routines of one type of hash map.

import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { MapType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isNoisy } from '../analysis/traits.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { entryPart, entryType, mapField, searchIndex, strideOf } from '../emit/map-layout.ts';
import { peek, read, write } from '../emit/memory.ts';
import { makeValue, placeAt, type Value } from '../emit/operands.ts';
import { partTypes } from '../emit/shapes.ts';
import {
  copy,
  destroy,
  elementsCopier,
  elementsDestroyer,
  routineFor,
} from '../ownership/copies.ts';
import { equal } from './equality.ts';
import { hasDocumentedHash, languageHash, lookupHash } from './hashing.ts';

/** The `struct map_type` that tells the runtime how to treat the entries. */
export function describeMap(lowering: Lowering, type: MapType): ir.Value {
  const entry = entryType(type);
  const endShows = lowering.mayRunHooks(entry);
  const ordered =
    hasDocumentedHash(type.key) && (endShows || lowering.survey.listsKeysOf(type.key));
  const hashKey = (): string =>
    routine(
      lowering,
      { ...routineFor('hash-key', type, ['ptr']), results: ['i32'] },
      (emitter, [at]) => [languageHash(emitter, peek(emitter, entryPart(type, at, 'key')))],
    );
  return lowering.table(
    'map',
    type,
    () => qualifiedTypeName(type),
    () => [
      word(strideOf(type)),
      elementsCopier(lowering, entry),
      elementsDestroyer(lowering, entry),
      ordered ? ir.symbol(hashKey()) : ir.nullPointer,
      word(Number(endShows)),
    ],
  );
}

function probe(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  key: Value,
  hash: ir.Value,
): ir.Value {
  return searchIndex(emitter, type, map, hash, (stored) => equal(emitter, stored, key));
}

/** Calls a routine that takes the map, which may be null, and a key. */
function callWithKey(
  emitter: Emitter,
  { kind, type, result }: { kind: string; type: MapType; result: ir.Type },
  args: readonly ir.Value[],
  body: (inner: Emitter, map: ir.Value, key: Value, hash: ir.Value) => ir.Value,
): ir.Value {
  const described = {
    ...routineFor(kind, type, ['ptr', ...partTypes(type.key)]),
    results: [result],
    attributes: { inline: 'hint' },
  } as const;
  const name = routine(emitter.lowering, described, (inner, [map, ...parts]) => {
    const key = makeValue(type.key, parts, 'stable');
    const run = (): ir.Value[] => [body(inner, map, key, lookupHash(inner, key))];
    return inner.either(inner.notNull(map), run, [ir.zero(result)], true);
  });
  return emitter.call(name, args, [result])[0];
}

export function findEntry(emitter: Emitter, type: MapType, map: ir.Value, key: Value): ir.Value {
  return callWithKey(
    emitter,
    { kind: 'find', type, result: 'ptr' },
    [map, ...key.parts],
    (inner, table, wanted, hash) => probe(inner, type, table, wanted, hash),
  );
}

export function removeEntry(emitter: Emitter, type: MapType, map: ir.Value, key: Value): ir.Value {
  const args = [map, ...key.parts];
  return callWithKey(
    emitter,
    { kind: 'remove', type, result: 'i1' },
    args,
    (inner, table, wanted, hash) => {
      const entry = probe(inner, type, table, wanted, hash);
      const found = inner.notNull(entry);
      inner.when(found, () => {
        // Out of the table first, because a destructor may look into it.
        const removed = read(inner, placeAt(entryType(type), entry, 0, 'entry'));
        inner.runtime('neat_map_remove', [table, entry, hash]);
        destroy(inner, removed);
      });
      return found;
    },
  );
}

/** `add` is for a key that is known to be absent, of a type whose copies run no code. */
export type Storing = 'store' | 'add';

/** Stores copies of a borrowed key and value in a table. */
export function storeEntry(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  key: Value,
  value: Value,
  how: Storing,
): void {
  const keyParts = partTypes(type.key);
  const described = {
    ...routineFor(how, type, ['ptr', ...keyParts, ...partTypes(type.value)]),
    attributes: { inline: 'hint' },
  } as const;
  const name = routine(emitter.lowering, described, (inner, [table, ...parts]) => {
    const newKey = makeValue(type.key, parts.slice(0, keyParts.length), 'stable');
    const newValue = makeValue(type.value, parts.slice(keyParts.length), 'stable');
    const writeBody = how === 'add' ? writeAddition : writeStore;
    writeBody(inner, type, table, newKey, newValue);
  });
  emitter.call(name, [map, ...key.parts, ...value.parts]);
}

/**
 * `capacity` is that of the table which the language describes. Its growth decides the order of the
 * keys, and runs the entries' copy constructors. The result is a map of the originals, or null.
 */
function growBeforeStore(emitter: Emitter, map: ir.Value, copies: boolean): ir.Value {
  const limit = emitter.binary('lshr', mapField(emitter, map, 'capacity'), word(1));
  const grows = emitter.compare(
    'sge',
    emitter.binary('add', mapField(emitter, map, 'size'), word(1)),
    limit,
  );
  const grow = (): ir.Value[] => [
    emitter.runtime('neat_map_double', [map, word(Number(copies))], 'ptr'),
  ];
  return emitter.either(grows, grow, [ir.nullPointer], false)[0];
}

/** Stores a copy of `value`, which has no copy constructor, in an entry of `map`. */
export function replaceValue(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  entry: ir.Value,
  value: Value,
): void {
  growBeforeStore(emitter, map, false);
  const place = entryPart(type, entry, 'value');
  const old = read(emitter, place);
  write(emitter, place, copy(emitter, value));
  destroy(emitter, old);
}

function writeAddition(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  key: Value,
  value: Value,
): void {
  const hash = lookupHash(emitter, key);
  growBeforeStore(emitter, map, false);
  const [keyCopy, valueCopy] = [copy(emitter, key), copy(emitter, value)];
  const entry = emitter.runtime('neat_map_insert', [map, hash], 'ptr');
  write(emitter, entryPart(type, entry, 'key'), keyCopy);
  write(emitter, entryPart(type, entry, 'value'), valueCopy);
}

function writeStore(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  key: Value,
  value: Value,
): void {
  const noisy = isNoisy(entryType(type));
  const replaced = growBeforeStore(emitter, map, noisy);
  const hash = lookupHash(emitter, key);
  const keyCopy = noisy ? copy(emitter, key) : undefined;
  const valueCopy = copy(emitter, value);
  const found = probe(emitter, type, map, key, hash);
  const [insert, replace, done] = [emitter.block(), emitter.block(), emitter.block()];
  emitter.branch(emitter.isNull(found), insert, replace);
  emitter.enter(insert);
  const entry = emitter.runtime('neat_map_insert', [map, hash], 'ptr');
  write(emitter, entryPart(type, entry, 'key'), keyCopy ?? copy(emitter, key));
  write(emitter, entryPart(type, entry, 'value'), valueCopy);
  emitter.jump(done);
  emitter.enter(replace);
  const stores = keyCopy ? ([['key', keyCopy]] as const) : [];
  const olds = [...stores, ['value', valueCopy] as const].map(([part, stored]) => {
    const old = read(emitter, entryPart(type, found, part));
    write(emitter, entryPart(type, found, part), stored);
    return old;
  });
  for (const old of olds) destroy(emitter, old);
  emitter.enter(done);
  if (noisy)
    emitter.when(emitter.notNull(replaced), () => emitter.runtime('neat_map_free', [replaced]));
}
