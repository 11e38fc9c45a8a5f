/** Expressions that build a new value out of its parts, and the operations of arrays and maps. */
import { truth } from '../tables/scalars.ts';
import { binary, constant, converted, literal, plainInt } from './arithmetic.ts';
import { call } from './calls.ts';
import { type Expression, holdable, owned, type Scope, texts } from './code.ts';
import { type Context, operand, typesOfKind } from './context.ts';
import { as, elements, type Value } from './memory.ts';
import { indexFor, pathTo, positionIn } from './parts.ts';
import type { Option } from './random.ts';
import { bool, int, long, type Type, type TypeOf } from './types.ts';

function retyped(type: Type, inner: Expression, wrap = (value: Value) => value): Expression {
  const text = `(cast(${type.name}) ${inner.text})`;
  return { type, text, ownership: inner.ownership, run: (scope) => wrap(inner.run(scope)) };
}

function record(context: Context, type: TypeOf<'struct' | 'tuple'>): Expression {
  const parts = type.fields.map((field) => operand(context, field.type));
  const named = parts.map(({ text }, at) => `${type.fields[at].name}=${text}`).join(', ');
  const text = type.kind === 'tuple' ? `((${named}))` : `${type.name}(${texts(parts)})`;
  return owned(type, text, (scope) => ({ kind: 'fields', type, items: scope.takeAll(parts) }));
}

function object(context: Context, type: TypeOf<'class'>): Expression {
  const { random, subclasses } = context.world;
  const objectClass = random.pick([type, ...subclasses.filter(({ base }) => base === type)]);
  const args = objectClass.fields.map((field) => holdable(operand(context, field.type)));
  const made = owned(objectClass, `(new ${objectClass.name}(${texts(args)}))`, (scope) =>
    scope.nested((inner) => {
      const items = scope.memory.copyAll(args.map((argument) => inner.hold(argument)));
      return scope.memory.allocate({ items, objectClass });
    }),
  );
  return objectClass === type ? made : retyped(type, made);
}

function duplicate(type: Type, array: Expression): Expression {
  const mutable = type.kind === 'array' && type.mutable;
  return owned(type, `${array.text}.dup${mutable ? '' : '.freeze'}`, (scope) =>
    scope.inspect(array, (value) => scope.memory.array(scope.memory.copyAll(elements(value)))),
  );
}

function array(context: Context, type: TypeOf<'array'>): Expression {
  const most = context.depth > 0 ? 3 : 1;
  const items = context.world.random.several(1, most, () => operand(context, type.element));
  const made = owned(type, `[${texts(items)}]`, (scope) =>
    scope.memory.array(scope.takeAll(items)),
  );
  return type.mutable ? duplicate(type, made) : made;
}

/** Keys come from a small set, so that looking one up often finds it. */
export function keyOf(context: Context, { key }: TypeOf<'map'>): Expression {
  const number = binary('&', int, plainInt(context), constant(int, 7n));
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

function map(context: Context, type: TypeOf<'map'>): Expression {
  const name = context.world.freshName('map');
  const [key, value] = [keyOf(context, type), operand(context, type.value)];
  const text = `({ mut ${type.name} ${name}; ${name}[${key.text}] = ${value.text}; ${name}; })`;
  return owned(type, text, (scope) =>
    scope.memory.allocate({ items: [scope.take(value)], keys: [key.run(scope)] }),
  );
}

/** Needs only the types that this one is made of, and so ends every recursion. */
export function construction(context: Context, type: Type): Expression {
  const { random } = context.world;
  switch (type.kind) {
    case 'scalar':
      return literal(context, type);
    case 'string': {
      const word = random.pick(['', 'a', 'oak', 'a longer piece of text']);
      if (random.chance(40)) return owned(type, `"${word}"`, () => word);
      // Unlike a literal, this has a count that can go wrong.
      const number = plainInt(context);
      return owned(type, `"${word}$(${number.text})"`, (scope) => `${word}${number.run(scope)}`);
    }
    case 'symbol':
      return owned(type, `(${type.name})`, () => null);
    case 'struct':
    case 'tuple':
      return record(context, type);
    case 'class':
      return object(context, type);
    case 'nullable':
      if (context.depth > 0 && random.chance(80))
        return retyped(type, operand(context, type.target));
      return owned(type, `(cast(${type.name}) null)`, () => null);
    case 'array':
      return array(context, type);
    case 'map':
      return map(context, type);
    case 'sum': {
      const member = random.pick([...type.members, ...type.members.slice(0, -1)]);
      const wrap = (value: Value): Value => ({ kind: 'member', type: member, value });
      return retyped(type, operand(context, member), wrap);
    }
    case 'delegate':
      // The first function of every program makes a closure out of an `int`.
      return call(context, context.callables[0]);
  }
}

function concatenation(context: Context, type: TypeOf<'array'>): Expression {
  const single = context.world.random.chance(50);
  const a = holdable(operand(context, type));
  const b = holdable(operand(context, single ? type.element : type));
  return owned(type, `(${a.text} ~ ${b.text})`, (scope) =>
    scope.nested((inner) => {
      const [left, right] = [as('view', inner.hold(a)), inner.hold(b)];
      const added = single ? [right] : elements(right);
      return scope.memory.append(left, added.length, () => scope.memory.copyAll(added), false);
    }),
  );
}

function slice(context: Context, type: TypeOf<'array'>): Expression {
  const whole = operand(context, type);
  // An owned array would have to be destroyed if the index jumped away.
  const index = whole.ownership === 'owned' ? plainInt(context) : indexFor(context, whole);
  const tail = context.world.random.chance(50);
  return {
    ...whole,
    text: `${whole.text}[${tail ? `${index.text} % $ .. $` : `0 .. ${index.text} % $ + 1`}]`,
    run: (scope) => {
      const view = as('view', whole.run(scope));
      const at = positionIn(view, index.run(scope));
      return tail ? { ...view, start: at } : { ...view, end: at + 1 };
    },
  };
}

export function arrayOptions(context: Context, type: TypeOf<'array'>): Option<Expression>[] {
  const sources = typesOfKind(context, 'array').filter(({ element }) => element === type.element);
  return [
    [4, () => concatenation(context, type)],
    [3, () => slice(context, type)],
    [2, () => duplicate(type, operand(context, context.world.random.pick(sources)))],
  ];
}

export function lookup(context: Context, type: Type): Expression | undefined {
  const { random } = context.world;
  const maps = typesOfKind(context, 'map').filter(({ value }) => value === type || type === bool);
  return random.from(maps, (mapType) => {
    const table = holdable(pathTo(context, mapType) ?? operand(context, mapType));
    const key = keyOf(context, mapType);
    const method = type === mapType.value ? 'get' : random.pick(['has', 'remove']);
    const fallback = method === 'get' ? [operand(context, type)] : [];
    return owned(type, `${table.text}.${method}(${texts([key, ...fallback])})`, (scope) =>
      scope.nested((inner) => {
        const { keys = [], items } = as('block', inner.hold(table));
        const at = keys.indexOf(key.run(inner));
        if (method === 'get')
          return at < 0 ? inner.take(fallback[0]) : scope.memory.copy(items[at]);
        if (method === 'remove' && at >= 0) {
          keys.splice(at, 1);
          scope.memory.destroy(items.splice(at, 1)[0]);
        }
        return truth(at >= 0);
      }),
    );
  });
}
