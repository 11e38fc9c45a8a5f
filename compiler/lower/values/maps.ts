// The operations on hash maps.

import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import type { MapType, Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { siteOf } from '../emit/checks.ts';
import { word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { peek, write } from '../emit/memory.ts';
import { makeValue, nothing, owned, type Place, type Value } from '../emit/operands.ts';
import { partTypes, sizeOf } from '../emit/shapes.ts';
import { copy, elementsCopier } from '../ownership/copies.ts';
import { keep, pinOwner, protect, take } from '../ownership/ownership.ts';
import { wholeBlock } from './arrays.ts';
import { describeValue } from './format.ts';
import {
  describeMap,
  entryPart,
  findEntry,
  mapField,
  removeEntry,
  storeEntry,
} from './map-tables.ts';

export function asMap(type: Type): MapType {
  if (type.kind !== 'map') throw new Error(`a value of kind ${type.kind} is no map`);
  return type;
}

function copyValue(f: FunctionEmitter, type: MapType, entry: ir.Value): Value {
  return copy(f, peek(f, entryPart(type, entry, 'value')));
}

/** A copy of the value under `key`, which must be there. */
export function readEntry(f: FunctionEmitter, map: Value, key: Value, span: Span): Value {
  const type = asMap(map.type);
  return requireEntry(f, type, { key, entry: findEntry(f, type, map.parts[0], key) }, span);
}

function requireEntry(
  f: FunctionEmitter,
  type: MapType,
  { key, entry }: { key: Value; entry: ir.Value },
  span: Span,
): Value {
  f.require(f.notNull(entry), () => {
    f.abort('neat_fail_key', [describeValue(f, key, span), ...siteOf(f, span)]);
  });
  return copyValue(f, type, entry);
}

export function lowerMapIndex(f: FunctionEmitter, node: ExprOf<'mapIndex'>): Value {
  const found = f.foundEntries.get(node);
  if (found) return requireEntry(f, asMap(node.map.type), found, node.span);
  return f.enclosed(() => {
    const map = protect(f, f.evaluate(node.map), f.during([node.key]));
    return readEntry(f, map, keep(f, f.evaluate(node.key)), node.span);
  });
}

/** Copies a borrowed key and value into the map at `place`. */
export function storeInMap(f: FunctionEmitter, place: Place, key: Value, value: Value): void {
  const map = storeEntry(f, asMap(place.type), peek(f, place).parts[0], key, value);
  write(f, place, makeValue(place.type, [map]));
}

export function lowerNewMap(f: FunctionEmitter, node: ExprOf<'newMap'>): Value {
  const args = [describeMap(f.unit, asMap(node.type)), f.scalar(node.slots)];
  return owned(node.type, [f.runtime('neat_map_new', args, 'ptr')]);
}

/** The value of `entry`, or if that is null `fallback`, which `missing` is shown first. */
function valueOr(
  f: FunctionEmitter,
  type: MapType,
  entry: ir.Value,
  fallback: Expr,
  missing?: (value: Value) => void,
): Value {
  const [present, absent, done] = [f.block(), f.block(), f.target(partTypes(type.value))];
  f.branch(f.notNull(entry), present, absent);
  f.enter(present);
  f.leave(done, copyValue(f, type, entry).parts);
  f.enter(absent);
  f.attempt(() => {
    const value = take(f, f.evaluate(fallback));
    missing?.(value);
    f.leave(done, value.parts);
  });
  return owned(type.value, f.enter(done.block));
}

function lowerRequire(f: FunctionEmitter, { map, args }: ExprOf<'mapOperation'>): Value {
  const place = f.place(map);
  pinOwner(f, place, f.during(args));
  const key = protect(f, f.evaluate(args[0]), f.during(args, 1));
  const type = asMap(map.type);
  const entry = findEntry(f, type, peek(f, place).parts[0], key);
  return valueOr(f, type, entry, args[1], (value) => storeInMap(f, place, key, value));
}

function operate(f: FunctionEmitter, node: ExprOf<'mapOperation'>): Value {
  const { operation, args } = node;
  if (operation === 'require') return lowerRequire(f, node);
  const found = f.foundEntries.get(node);
  if (found) return valueOr(f, asMap(node.map.type), found.entry, args[1]);
  const map = protect(f, f.evaluate(node.map), f.during(args));
  const type = asMap(map.type);
  const [table] = map.parts;
  const key = (): Value => protect(f, f.evaluate(args[0]), f.during(args, 1));
  switch (operation) {
    case 'has':
      return makeValue(node.type, [f.notNull(findEntry(f, type, table, key()))]);
    case 'get':
      return valueOr(f, type, findEntry(f, type, table, keep(f, f.evaluate(args[0]))), args[1]);
    case 'remove':
      return makeValue(node.type, [removeEntry(f, type, table, key())]);
    case 'clear':
      f.runtime('neat_map_clear', [table]);
      return nothing;
    case 'count': {
      const size = (): ir.Value[] => [mapField(f, table, 'size')];
      return makeValue(node.type, f.either(f.notNull(table), size, [word(0)]));
    }
    case 'resize': {
      const resized = [table, describeMap(f.unit, type), f.scalar(args[0])];
      return owned(type, [f.runtime('neat_map_resize', resized, 'ptr')]);
    }
    case 'keys':
    case 'values': {
      const part = entryPart(type, ir.nullPointer, operation === 'keys' ? 'key' : 'value');
      const how = [word(part.offset), word(sizeOf(part.type)), elementsCopier(f.unit, part.type)];
      return wholeBlock(f, node.type, f.runtime('neat_map_list', [table, ...how], 'ptr'));
    }
  }
}

export function lowerMapOperation(f: FunctionEmitter, node: ExprOf<'mapOperation'>): Value {
  return f.enclosed(() => operate(f, node));
}
