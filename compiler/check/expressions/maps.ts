// Hash maps.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Formal, failForMismatch, matchArguments } from '../calls/overloads.ts';
import type { Context } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { type Argument, type Builtin, type Entity, quoted } from '../core/entities.ts';
import { addOne, assign, block, equals, integer, movedTo, temporary, zero } from '../core/nodes.ts';
import type { Expr, Label, MapOperation } from '../typed/tree.ts';
import {
  arrayOf,
  boolType,
  bottomType,
  longType,
  type MapType,
  mapOf,
  type Type,
  tupleOf,
  voidType,
} from '../typed/types.ts';
import { convert, tryConvert } from '../types/conversions.ts';
import { requireCopyable } from '../types/escapes.ts';
import { mapLiteral } from '../types/map-literals.ts';
import { mergedType } from '../types/merge.ts';
import { requireAssignable } from '../types/places.ts';
import { unhashablePart } from '../types/properties.ts';
import { store } from '../types/stores.ts';

export function requireHashable(type: Type, span: Span): void {
  const part = unhashablePart(type);
  if (!part) return;
  const cause = part.kind === 'map' ? 'can change while it is a key' : 'has no `==`';
  fail(span, `${quoted(type)} cannot be hashed, since ${quoted(part)} ${cause}`);
}

export function checkMapLiteral(
  context: Context,
  { entries: written, span }: syntax.MapLiteral,
): Expr {
  const entries = written.map(({ key, value }) => ({
    key: checkValue(context, key),
    value: checkValue(context, value),
  }));
  const keys = mergedType(
    context,
    entries.map(({ key }) => key),
  );
  const values = mergedType(
    context,
    entries.map(({ value }) => value),
  );
  requireHashable(keys, span);
  for (const part of [keys, values]) requireCopyable(part, span, 'a map');
  const type = mapOf(keys, values);
  return mapLiteral(context, type, entries, span, convert) ?? zero(type, span);
}

function onMap(name: MapOperation, type: Type, map: Expr, args: readonly Expr[] = []): Expr {
  return { kind: 'mapOperation', type, span: map.span, operation: name, map, args };
}

/** `length` and `empty`. They are no members, since a program's own functions of those names win. */
export function mapProperty(base: Expr, name: string, span: Span): Expr | undefined {
  const { type } = base;
  if (type.kind === 'pointer') {
    return mapProperty({ kind: 'dereference', type: type.target, span, operand: base }, name, span);
  }
  if (type.kind !== 'map' || (name !== 'length' && name !== 'empty')) return undefined;
  const length = movedTo(onMap('count', longType, base), span);
  return name === 'length' ? length : equals(length, integer(longType, 0, span), span);
}

export interface EntryLoop {
  readonly setup: readonly Expr[];
  readonly key: Expr;
  readonly value: Expr;
  loop(body: Expr, label: Label): Expr;
}

/** Visits the entries that the map has at the start and still has at their turn, oldest first. */
export function loopOverEntries(context: Context, source: Expr, type: MapType): EntryLoop {
  const { span } = source;
  const map = temporary(context, source);
  const seek = (from: Expr): Expr => onMap('seek', longType, map.value, [from]);
  const end = temporary(context, onMap('nextSerial', longType, map.value));
  const serial = temporary(context, seek(integer(longType, 0, span)), true);
  const pair = tupleOf([type.key, type.value].map((part) => ({ name: '', type: part })));
  const entry = temporary(context, onMap('entry', pair, map.value, [serial.value]));
  const [left, right] = [serial.value, end.value];
  return {
    setup: [map.declaration, end.declaration, serial.declaration],
    key: { kind: 'field', type: type.key, span, base: entry.value, index: 0 },
    value: { kind: 'field', type: type.value, span, base: entry.value, index: 1 },
    loop: (body, label) => ({
      kind: 'loop',
      type: voidType,
      span,
      condition: { kind: 'order', type: boolType, span, operator: '<', left, right },
      step: block([addOne(left), assign(left, seek(left))], span),
      body: block([entry.declaration, body], span),
      label,
    }),
  };
}

export function mapEntry(context: Context, map: Expr, type: MapType, key: Expr, span: Span): Expr {
  if (type.key === bottomType) {
    fail(span, 'this map was made by `[:]`, which tells neither its keys nor its values', {
      help: ['declare its type, as in `mut int[string] counts = [:];`'],
    });
  }
  requireHashable(type.key, span);
  requireCopyable(type.key, span, 'a map');
  return { kind: 'mapIndex', type: type.value, span, map, key: convert(context, key, type.key) };
}

function builtin(
  name: string,
  types: readonly Type[],
  result: Type,
  make: (args: Expr[], span: Span, context: Context) => Expr,
): Builtin {
  const params: Formal[] = types.map((type) => ({ name: '', type }));
  const call = (context: Context, args: readonly Argument[], span: Span): Expr => {
    const unnamed = args.map(({ value }) => ({ name: undefined, value }));
    const values = matchArguments(context, params, false, unnamed, tryConvert);
    return Array.isArray(values)
      ? make(values, span, context)
      : failForMismatch(`\`${name}\``, values, span);
  };
  return { kind: 'builtin', name, params: types, result, call };
}

export function mapMember(map: Expr, type: MapType, name: string, at: Span): Entity | undefined {
  const { key, value } = type;
  const method = (operation: MapOperation, params: readonly Type[], result: Type): Builtin =>
    builtin(name, params, result, (args, span) => {
      if (operation !== 'clear') requireHashable(key, span);
      if (operation === 'require') {
        requireAssignable(map, 'store into');
        for (const part of params) requireCopyable(part, span, 'a map');
      }
      return { kind: 'mapOperation', type: result, span, operation, map, args };
    });
  switch (name) {
    case 'has':
    case 'remove':
      return method(name, [key], boolType);
    case 'get':
    case 'require':
      return method(name, [key, value], value);
    case 'clear':
      return method(name, [], voidType);
    case 'resize':
      return method(name, [longType], type);
    case 'keys':
    case 'values':
      requireHashable(key, at);
      return {
        kind: 'mapOperation',
        type: arrayOf(name === 'keys' ? key : value),
        span: at,
        operation: name,
        map,
        args: [],
      };
    case 'set':
      return builtin(name, [key, value], voidType, ([k = map, v = map], span, context) =>
        store(context, mapEntry(context, map, type, k, span), v),
      );
    default:
      return undefined;
  }
}

export function mapTypeMember(type: MapType, name: string): Entity | undefined {
  if (name !== 'allocate') return undefined;
  return builtin(name, [longType], type, ([slots], span) =>
    slots ? { kind: 'newMap', type, span, slots } : zero(type, span),
  );
}
