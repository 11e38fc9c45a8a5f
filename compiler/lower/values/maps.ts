// The operations on hash maps.

import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import type { MapType, Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { copyRunsCode } from '../analysis/traits.ts';
import { siteOf } from '../emit/checks.ts';
import { word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { entryPart, entryType, sizeOfMap } from '../emit/map-layout.ts';
import { peek, write } from '../emit/memory.ts';
import { makeValue, nothing, owned, type Place, placeAt, type Value } from '../emit/operands.ts';
import { partTypes, sizeOf } from '../emit/shapes.ts';
import { copy, elementsCopier, shield } from '../ownership/copies.ts';
import { keep, pinOwner, protect, take } from '../ownership/ownership.ts';
import { wholeBlock } from './arrays.ts';
import { describeValue } from './format.ts';
import { entryOfSerial, seekSerial } from './map-loops.ts';
import { describeMap, findEntry, removeEntry, type Storing, storeEntry } from './map-tables.ts';

export function asMap(type: Type): MapType {
  if (type.kind !== 'map') throw new Error(`a value of kind ${type.kind} is no map`);
  return type;
}

function copyValue(emitter: FunctionEmitter, type: MapType, entry: ir.Value): Value {
  return copy(emitter, peek(emitter, entryPart(type, entry, 'value')));
}

/** A copy of the value under `key`, which must be there. */
export function readEntry(emitter: FunctionEmitter, map: Value, key: Value, span: Span): Value {
  const type = asMap(map.type);
  return requireEntry(
    emitter,
    type,
    { key, entry: findEntry(emitter, type, map.parts[0], key) },
    span,
  );
}

function demandKey(emitter: FunctionEmitter, key: Value, entry: ir.Value, span: Span): void {
  emitter.require(emitter.notNull(entry), () => {
    emitter.abort('neat_fail_key', [describeValue(emitter, key, span), ...siteOf(emitter, span)]);
  });
}

function requireEntry(
  emitter: FunctionEmitter,
  type: MapType,
  { key, entry }: { key: Value; entry: ir.Value },
  span: Span,
): Value {
  demandKey(emitter, key, entry, span);
  return copyValue(emitter, type, entry);
}

/** Where the value under `key` lies, which must be there. Any code of the program may move it. */
export function placeOfEntry(emitter: FunctionEmitter, map: Value, key: Value, span: Span): Place {
  const type = asMap(map.type);
  const entry = findEntry(emitter, type, map.parts[0], key);
  demandKey(emitter, key, entry, span);
  return entryPart(type, entry, 'value');
}

export function lowerMapIndex(emitter: FunctionEmitter, node: ExprOf<'mapIndex'>): Value {
  const found = emitter.foundEntries.get(node);
  if (found) return requireEntry(emitter, asMap(node.map.type), found, node.span);
  return emitter.enclosed(() => {
    const map = protect(emitter, emitter.evaluate(node.map), emitter.during([node.key]));
    return readEntry(emitter, map, keep(emitter, emitter.evaluate(node.key)), node.span);
  });
}

/**
 * Copies a borrowed key and value into the map at `place`. A destructor that this runs may assign
 * that place, so a new table is put there first, and the place is not used again.
 */
export function storeInMap(
  emitter: FunctionEmitter,
  place: Place,
  key: Value,
  value: Value,
  how: Storing = 'store',
): void {
  const type = asMap(place.type);
  const [given] = peek(emitter, place).parts;
  const create = (): ir.Value[] => {
    const table = emitter.runtime(
      'neat_map_new',
      [describeMap(emitter.lowering, type), word(4)],
      'ptr',
    );
    write(emitter, place, makeValue(type, [table]));
    return [table];
  };
  const [table] = emitter.either(emitter.isNull(given), create, [given], false);
  emitter.enclosed(() => {
    if (copyRunsCode(entryType(type))) {
      for (const used of [makeValue(type, [table], 'stable'), key, value]) shield(emitter, used);
    }
    storeEntry(emitter, type, table, key, value, how);
  });
}

export function lowerNewMap(emitter: FunctionEmitter, node: ExprOf<'newMap'>): Value {
  const args = [describeMap(emitter.lowering, asMap(node.type)), emitter.scalar(node.slots)];
  return owned(node.type, [emitter.runtime('neat_map_new', args, 'ptr')]);
}

/** The value of `entry`, or if that is null `fallback`, which `missing` is shown first. */
function valueOr(
  emitter: FunctionEmitter,
  type: MapType,
  entry: ir.Value,
  fallback: Expr,
  missing?: (value: Value) => void,
): Value {
  const [present, absent, done] = [
    emitter.block(),
    emitter.block(),
    emitter.target(partTypes(type.value)),
  ];
  emitter.branch(emitter.notNull(entry), present, absent);
  emitter.enter(present);
  emitter.leave(done, copyValue(emitter, type, entry).parts);
  emitter.enter(absent);
  emitter.attempt(() => {
    const value = take(emitter, emitter.evaluate(fallback));
    missing?.(value);
    emitter.leave(done, value.parts);
  });
  return owned(type.value, emitter.enter(done.block));
}

function lowerRequire(emitter: FunctionEmitter, { map, args }: ExprOf<'mapOperation'>): Value {
  const place = emitter.place(map);
  pinOwner(emitter, place, emitter.during(args));
  return requireIn(emitter, asMap(map.type), () => place, args);
}

/** `require` on the map whose place `find` gives, whenever it is asked. */
export function requireIn(
  emitter: FunctionEmitter,
  type: MapType,
  find: () => Place,
  args: readonly Expr[],
): Value {
  const key = protect(emitter, emitter.evaluate(args[0]), emitter.during(args, 1));
  const entry = findEntry(emitter, type, peek(emitter, find()).parts[0], key);
  return valueOr(emitter, type, entry, args[1], (value) => storeInMap(emitter, find(), key, value));
}

function operate(emitter: FunctionEmitter, node: ExprOf<'mapOperation'>): Value {
  const { operation, args } = node;
  if (operation === 'require') return lowerRequire(emitter, node);
  const found = emitter.foundEntries.get(node);
  if (found) return valueOr(emitter, asMap(node.map.type), found.entry, args[1]);
  const map = protect(emitter, emitter.evaluate(node.map), emitter.during(args));
  const type = asMap(map.type);
  const [table] = map.parts;
  const copiesAll = operation === 'keys' || operation === 'values' || operation === 'resize';
  if (copiesAll && copyRunsCode(entryType(type))) shield(emitter, map);
  const key = (): Value => protect(emitter, emitter.evaluate(args[0]), emitter.during(args, 1));
  switch (operation) {
    case 'has':
      return makeValue(node.type, [emitter.notNull(findEntry(emitter, type, table, key()))]);
    case 'get':
      return valueOr(
        emitter,
        type,
        findEntry(emitter, type, table, keep(emitter, emitter.evaluate(args[0]))),
        args[1],
      );
    case 'remove':
      return makeValue(node.type, [removeEntry(emitter, type, table, key())]);
    case 'clear':
      emitter.runtime('neat_map_clear', [table]);
      return nothing;
    case 'count':
      return makeValue(node.type, [sizeOfMap(emitter, table)]);
    case 'nextSerial':
      return makeValue(node.type, [emitter.runtime('neat_map_next_serial', [table], 'i64')]);
    case 'seek':
      return makeValue(node.type, [seekSerial(emitter, table, emitter.scalar(args[0]))]);
    case 'entry': {
      const entry = entryOfSerial(emitter, type, table, emitter.scalar(args[0]));
      return copy(emitter, peek(emitter, placeAt(node.type, entry, 0, 'entry')));
    }
    case 'resize': {
      const resized = [table, describeMap(emitter.lowering, type), emitter.scalar(args[0])];
      return owned(type, [emitter.runtime('neat_map_resize', resized, 'ptr')]);
    }
    case 'keys':
    case 'values': {
      const part = entryPart(type, ir.nullPointer, operation === 'keys' ? 'key' : 'value');
      const how = [
        word(part.offset),
        word(sizeOf(part.type)),
        elementsCopier(emitter.lowering, part.type),
      ];
      return wholeBlock(
        emitter,
        node.type,
        emitter.runtime('neat_map_list', [table, ...how], 'ptr'),
      );
    }
  }
}

export function lowerMapOperation(emitter: FunctionEmitter, node: ExprOf<'mapOperation'>): Value {
  return emitter.enclosed(() => operate(emitter, node));
}
