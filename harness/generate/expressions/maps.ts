/** Making hash maps and looking into them. */
import { truth } from '../../tables/scalars.ts';
import { type Context, operand, typesOfKind } from '../context.ts';
import { type Expression, holdable, owned, type Scope, steady } from '../model/code.ts';
import { as, format, order, type Value } from '../model/memory.ts';
import { bool, int, long, ordered, string, type Type, type TypeOf } from '../types.ts';
import { binary, constant, converted, plainInt } from './arithmetic.ts';
import { pathTo } from './parts.ts';

/** Keys come from a small set, so that looking one up often finds it. */
export function keyOf(context: Context, { key }: TypeOf<'map'>): Expression {
  const mask = context.world.random.pick([1n, 1n, 7n]);
  const number = binary('&', int, plainInt(context), constant(int, mask));
  if (key === long) return converted(long, number);
  return key === int
    ? number
    : owned(key, `"$(${number.text})"`, (scope) => `${number.run(scope)}`);
}

export function storeInMap(scope: Scope, map: Value, key: Value, value: Value): void {
  const { keys = [], items } = as('block', map);
  if (!keys.includes(key)) keys.push(key);
  const [old = null] = items.splice(keys.indexOf(key), 1, value);
  scope.memory.destroy(old);
}

/** `[k: v, ...]` is a run of stores. */
function mapLiteral(context: Context, type: TypeOf<'map'>): Expression {
  const pairs = context.world.random.several(1, 3, () => ({
    key: keyOf(context, type),
    value: operand(context, type.value),
  }));
  const text = pairs.map(({ key, value }) => `${key.text}: ${value.text}`).join(', ');
  return owned(type, `[${text}]`, (scope) =>
    scope.nested((inner) => {
      const map = inner.own(scope.memory.allocate({ items: [], keys: [], removed: [] })).get();
      for (const { key, value } of pairs) storeInMap(inner, map, key.run(inner), inner.take(value));
      return scope.memory.copy(map);
    }),
  );
}

export function newMap(context: Context, type: TypeOf<'map'>): Expression {
  if (context.world.features.entries) return mapLiteral(context, type);
  const name = context.world.freshName('map');
  const [key, value] = [keyOf(context, type), operand(context, type.value)];
  const text = `({ mut ${type.name} ${name}; ${name}[${key.text}] = ${value.text}; ${name}; })`;
  return owned(type, text, (scope) =>
    scope.memory.allocate({ items: [scope.take(value)], keys: [key.run(scope)], removed: [] }),
  );
}

/** `has` or `remove`. */
export function keyTest(context: Context, map: Expression, type: TypeOf<'map'>, removes: boolean) {
  const [table, key] = [holdable(map), keyOf(context, type)];
  return owned(bool, `${table.text}.${removes ? 'remove' : 'has'}(${key.text})`, (scope) =>
    scope.inspect(table, (value) => {
      const { keys = [], items, removed } = as('block', value);
      const at = keys.indexOf(key.run(scope));
      if (removes && at >= 0) {
        removed?.push(keys[at]);
        keys.splice(at, 1);
        scope.memory.destroy(items.splice(at, 1)[0]);
      }
      return truth(at >= 0);
    }),
  );
}

function valueOr(context: Context, map: Expression, type: TypeOf<'map'>): Expression {
  const [table, key] = [steady(map), keyOf(context, type)];
  const fallback = operand(context, type.value);
  return owned(type.value, `${table.text}.get(${key.text}, ${fallback.text})`, (scope) =>
    scope.nested((inner) => {
      const { keys = [], items } = as('block', inner.hold(table));
      const at = keys.indexOf(key.run(inner));
      return at < 0 ? inner.take(fallback) : scope.memory.copy(items[at]);
    }),
  );
}

export function mapLength(map: Expression): Expression {
  return owned(long, `${map.text}.length`, (scope) =>
    scope.inspect(map, (value) => BigInt(as('block', value).items.length)),
  );
}

function entryTexts(type: TypeOf<'map'>, map: Value): string[] {
  const { keys = [], items } = as('block', map);
  return keys.map((key, at) => `${key}: ${format(type.value, items[at])}`);
}

export function mapText(map: Expression, type: TypeOf<'map'>): Expression {
  return owned(string, `"$(${map.text})"`, (scope) =>
    scope.inspect(map, (value) => `[${entryTexts(type, value).join(', ')}]`),
  );
}

/** Equal maps have the same entries, in any order. */
export function mapEquality(context: Context, type: TypeOf<'map'>): Expression | undefined {
  if (!ordered(type.value)) return undefined;
  const [a, b] = [pathTo(context, type) ?? operand(context, type), operand(context, type)];
  return owned(bool, `(${a.text} == ${b.text})`, (scope) =>
    scope.nested((inner) => {
      const [left, right] = [inner.hold(a), inner.hold(b)].map((map) => as('block', map));
      const matches = (key: Value, at: number) => {
        const found = right.keys?.indexOf(key) ?? -1;
        return found >= 0 && order(left.items[at], right.items[found]) === 0;
      };
      return truth(left.items.length === right.items.length && (left.keys ?? []).every(matches));
    }),
  );
}

export function lookup(context: Context, type: Type): Expression | undefined {
  const { random } = context.world;
  const maps = typesOfKind(context, 'map').filter(({ value }) => value === type || type === bool);
  return random.from(maps, (mapType) => {
    const map = pathTo(context, mapType) ?? operand(context, mapType);
    if (type === mapType.value) return valueOr(context, map, mapType);
    return keyTest(context, map, mapType, random.chance(50));
  });
}
