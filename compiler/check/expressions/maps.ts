// Hash maps.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { type Formal, failForMismatch, matchArguments } from '../calls/overloads.ts';
import type { Context } from '../core/context.ts';
import { type Argument, type Builtin, type Entity, quoted } from '../core/entities.ts';
import { zero } from '../core/nodes.ts';
import type { Expr, MapOperation } from '../typed/tree.ts';
import { arrayOf, boolType, longType, type MapType, type Type, voidType } from '../typed/types.ts';
import { convert, tryConvert } from '../types/conversions.ts';
import { requirePlace } from '../types/places.ts';
import { incomparablePart } from '../types/properties.ts';
import { store } from '../types/stores.ts';

export function requireHashable(type: Type, span: Span): void {
  const part = incomparablePart(type);
  if (part) fail(span, `${quoted(type)} cannot be hashed, since ${quoted(part)} has no \`==\``);
}

export function mapEntry(context: Context, map: Expr, type: MapType, key: Expr, span: Span): Expr {
  requireHashable(type.key, span);
  return { kind: 'mapIndex', type: type.value, span, map, key: convert(context, key, type.key) };
}

function builtin(
  name: string,
  types: readonly Type[],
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
  return { kind: 'builtin', name, call };
}

export function mapMember(map: Expr, type: MapType, name: string, at: Span): Entity | undefined {
  const { key, value } = type;
  const method = (operation: MapOperation, params: readonly Type[], result: Type): Builtin =>
    builtin(name, params, (args, span) => {
      if (operation !== 'clear') requireHashable(key, span);
      if (operation === 'require') requirePlace(map, 'store into');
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
      return builtin(name, [key, value], ([k = map, v = map], span, context) =>
        store(context, mapEntry(context, map, type, k, span), v),
      );
    default:
      return undefined;
  }
}

export function mapTypeMember(type: MapType, name: string): Entity | undefined {
  if (name !== 'allocate') return undefined;
  return builtin(name, [longType], ([slots], span) =>
    slots ? { kind: 'newMap', type, span, slots } : zero(type, span),
  );
}
