/** Expressions that build a new value out of its parts, and the operations of arrays. */
import { type Context, dependencies, operand, typesOfKind } from '../context.ts';
import {
  type Expression,
  holdable,
  owned,
  rvalue,
  type Scope,
  type Target,
  texts,
} from '../model/code.ts';
import { as, elements, type Value } from '../model/memory.ts';
import { withMember } from '../model/unions.ts';
import type { Option } from '../random.ts';
import type { Type, TypeOf } from '../types.ts';
import { beside, literal, plainInt } from './arithmetic.ts';
import { call } from './calls.ts';
import { newMap } from './maps.ts';
import { indexFor, pathTo, positionIn } from './parts.ts';

function retyped(type: Type, inner: Expression, wrap = (value: Value) => value): Expression {
  const text = `(cast(${type.name}) ${inner.text})`;
  return { type, text, ownership: inner.ownership, run: (scope) => wrap(inner.run(scope)) };
}

/** What a constructor with only field parameters stores. */
function storedCopies(scope: Scope, args: readonly Expression[]): Value[] {
  return scope.nested((inner) =>
    scope.memory.copyAll(args.map((argument) => inner.hold(argument))),
  );
}

function record(context: Context, type: TypeOf<'struct' | 'tuple'>): Expression {
  if (type.kind === 'struct' && type.constructed) {
    const args = type.fields.map((field) => holdable(operand(context, field.type)));
    return owned(type, `${type.name}(${texts(args)})`, (scope) => ({
      kind: 'fields',
      type,
      items: storedCopies(scope, args),
    }));
  }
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
    scope.memory.allocate({ items: storedCopies(scope, args), objectClass }),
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
  const most = context.depth > 0 ? 3 : 2;
  const items = context.world.random.several(1, most, () => operand(context, type.element));
  const made = owned(type, `[${texts(items)}]`, (scope) =>
    scope.memory.array(scope.takeAll(items)),
  );
  return type.mutable ? duplicate(type, made) : made;
}

function union(context: Context, type: TypeOf<'union'>): Expression {
  const { random, freshName } = context.world;
  const [name, member] = [freshName('union'), random.pick(type.fields)];
  const value = operand(context, member.type);
  const text = `({ mut ${type.name} ${name}; ${name}.${member.name} = ${value.text}; ${name}; })`;
  return owned(type, text, (scope) => withMember(0n, member.type, value.run(scope)));
}

function maybeObject(context: Context, type: TypeOf<'nullable'>): Expression {
  const { random, hub } = context.world;
  const fresh = () => (context.depth > 0 ? operand(context, type.target) : undefined);
  const object = random.chance(80) && (type.target === hub ? pathTo(context, hub) : fresh());
  return object ? retyped(type, object) : owned(type, `(cast(${type.name}) null)`, () => null);
}

/** `value.instanceOf(Class)` on a value of an interface. */
export function instanceTest(value: Expression, type: TypeOf<'nullable'>): Expression {
  const text = `${value.text}.instanceOf(${type.target.name})`;
  const run = (scope: Scope) => {
    const object = value.run(scope);
    const { objectClass } = as('block', object);
    if ((objectClass?.base ?? objectClass) === type.target) return object;
    if (value.ownership === 'owned') scope.memory.destroy(object);
    return null;
  };
  return { type, text, ownership: value.ownership, run };
}

export function downcast(context: Context, type: TypeOf<'nullable'>): Expression | undefined {
  const sources = typesOfKind(context, 'interface').filter(({ classes }) =>
    classes.includes(type.target),
  );
  return context.world.random.from(sources, (source) =>
    instanceTest(operand(context, source), type),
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
      if (random.chance(20)) return owned(type, `"${word}"`, () => word);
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
    case 'interface':
      return retyped(type, operand(context, random.pick(type.classes)));
    case 'union':
      return union(context, type);
    case 'nullable':
      return maybeObject(context, type);
    case 'array':
      return array(context, type);
    case 'map':
      return newMap(context, type);
    case 'sum': {
      const member = random.pick([...type.members, ...type.members.slice(0, -1)]);
      const wrap = (value: Value): Value => ({ kind: 'member', type: member, value });
      return retyped(type, operand(context, member), wrap);
    }
    case 'delegate':
    case 'step':
      return call(context, context.world.adder);
  }
}

function concatenation(context: Context, type: TypeOf<'array'>): Expression {
  const single = context.world.random.chance(50);
  const left = operand(context, type);
  const a = holdable(left);
  const b = holdable(operand(beside(context, left), single ? type.element : type));
  return owned(type, `(${a.text} ~ ${b.text})`, (scope) =>
    scope.nested((inner) => {
      const [view, right] = [as('view', inner.hold(a)), inner.hold(b)];
      const added = single ? [right] : elements(right);
      return scope.memory.append(view, added.length, () => scope.memory.copyAll(added), false);
    }),
  );
}

function slice(context: Context, type: TypeOf<'array'>): Expression {
  const whole = operand(context, type);
  // An owned array would have to be destroyed if the index jumped away.
  const index = whole.ownership === 'owned' ? plainInt(context) : indexFor(context, whole);
  const tail = context.world.random.chance(50);
  return {
    ...rvalue(whole),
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

/** `path.freeze`, whose elements can still be overwritten through the path. */
export function frozen(context: Context, type: Type): Target | undefined {
  if (type.kind !== 'array' || type.mutable || !type.changing) return undefined;
  const source = typesOfKind(context, 'array').find(
    ({ element, mutable }) => mutable && element === type.element,
  );
  const path = source && pathTo(context, source);
  if (!path) return undefined;
  const supports = dependencies(path);
  return { ...rvalue(path), type, text: `${path.text}.freeze`, supports, twin: path };
}
