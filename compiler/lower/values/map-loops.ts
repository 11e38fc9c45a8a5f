// The steps of `for (key, value in map)`, as in runtime/core/map-loops.c. Until an entry is removed,
// a serial is just the entry's number plus `dropped`, and optimized code needs no call.

import type { MapType } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import { type Emitter, word } from '../emit/emitter.ts';
import { entryAt, mapField } from '../emit/map-layout.ts';

function withShortcut(
  emitter: Emitter,
  map: ir.Value,
  shortcut: () => ir.Value,
  general: () => ir.Value,
): ir.Value {
  const hasGaps = emitter.notNull(mapField(emitter, map, 'removed'));
  return emitter.either(hasGaps, () => [general()], [shortcut()], false)[0];
}

/** The first serial from `serial` on whose entry is still there. The map may be null. */
export function seekSerial(emitter: Emitter, map: ir.Value, serial: ir.Value): ir.Value {
  const call = (): ir.Value => emitter.runtime('neat_map_seek', [map, serial], 'i64');
  if (!emitter.lowering.optimizes('direct-entries')) return call();
  const afterCleared = (): ir.Value => {
    const dropped = mapField(emitter, map, 'dropped');
    return emitter.select(emitter.compare('slt', serial, dropped), dropped, serial);
  };
  const seek = (): ir.Value[] => [withShortcut(emitter, map, afterCleared, call)];
  return emitter.either(emitter.notNull(map), seek, [word(0)], true)[0];
}

export function entryOfSerial(
  emitter: Emitter,
  type: MapType,
  map: ir.Value,
  serial: ir.Value,
): ir.Value {
  const call = (): ir.Value => emitter.runtime('neat_map_entry', [map, serial], 'ptr');
  if (!emitter.lowering.optimizes('direct-entries')) return call();
  const direct = (): ir.Value =>
    entryAt(emitter, type, map, emitter.binary('sub', serial, mapField(emitter, map, 'dropped')));
  return withShortcut(emitter, map, direct, call);
}
