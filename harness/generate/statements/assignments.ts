/** Statements that change a variable or a part of one. */
import { apply, type Operator, operatorsOf } from '../../tables/scalars.ts';
import { type Context, deeper, operand, using } from '../context.ts';
import { rightOperand } from '../expressions/arithmetic.ts';
import { construction } from '../expressions/constructions.ts';
import { keyOf, keyTest, storeInMap } from '../expressions/maps.ts';
import { contains, pathTo } from '../expressions/parts.ts';
import {
  type Assignable,
  discarding,
  type Expression,
  follow,
  holdable,
  isAssignable,
  type Place,
  type Scope,
  type Statement,
  steady,
  type Target,
} from '../model/code.ts';
import { as, asScalar, elements, Unsuitable } from '../model/memory.ts';
import { bool, string, type Type, type TypeOf } from '../types.ts';

export function storing(target: Assignable, value: Expression): Statement {
  return {
    text: `${target.text} = ${value.text};`,
    run: (scope) => {
      const taken = scope.take(value);
      scope.replace(target.locate(scope), taken);
    },
  };
}

/** Makes the place the only owner of its value, so that overwriting it frees that. */
export function renewal(context: Context, target: Target): Statement | undefined {
  if (!isAssignable(target) || target.opens || target.type.kind === 'scalar') return undefined;
  const fresh = construction({ ...context, depth: 0, focus: undefined }, target.type);
  return storing(target, fresh);
}

/** The right side often writes to the target, or to what leads to it. */
function rightSide(context: Context, target: Assignable): Context {
  return context.world.random.chance(40) ? using(context, target) : context;
}

/** Where there is no room for more, a new value does more than one that may be the old one. */
function valueFor(context: Context, target: Assignable, type: Type): Expression {
  if (context.depth <= 1 && context.world.random.chance(60)) {
    return construction(deeper(context), type);
  }
  return operand(rightSide(context, target), type);
}

function arithmetic(context: Context, target: Assignable, type: TypeOf<'scalar'>): Statement {
  const operator = context.world.random.pick(
    operatorsOf(type.name).filter((op) => op.length === 1),
  );
  return combining(target, type, operator, rightOperand(using(context, target), operator, type));
}

/**
 * The places of the arrays and objects on the way to the target, if replacing them could show how
 * a compiler holds them: by a trace, or by whether it follows an array of immutable elements.
 */
function delicateWays(scope: Scope, { supports = [] }: Target): Place[] {
  const ways = supports.filter(({ type }) => type.kind === 'array' || type.kind === 'class');
  const delicate = ways.some(({ type }) => type.traced || (type.kind === 'array' && !type.mutable));
  return delicate ? ways.flatMap(({ locate }) => locate?.(scope) ?? []) : [];
}

/** The place is found and read before the right side runs. */
export function combining(
  target: Assignable,
  type: TypeOf<'scalar'>,
  operator: Operator,
  value: Expression,
): Statement {
  return {
    text: `${target.text} ${operator}= ${value.text};`,
    run: (scope) =>
      scope.nested((inner) => {
        const place = follow(inner, target);
        const old = asScalar(place().get());
        const ways = delicateWays(inner, target).map((way) => ({ way, before: way.get() }));
        const result = apply(operator, type.name, old, asScalar(value.run(inner)));
        if (ways.some(({ way, before }) => way.get() !== before)) {
          throw new Unsuitable('the right side replaces what the target lies in');
        }
        place().set(result);
      }),
  };
}

/** Unlike the other operators, `~=` runs its right side first. */
export function appending(context: Context, target: Assignable, type: TypeOf<'array'>): Statement {
  const single = context.world.random.chance(80);
  const given = valueFor(context, target, single ? type.element : type);
  const value = single ? given : steady(given);
  return {
    text: `${target.text} ~= ${value.text};`,
    run: (scope) =>
      scope.nested((inner) => {
        const { memory } = inner;
        const added = single ? [inner.take(value)] : elements(inner.hold(value));
        const items = () => (single ? added : memory.copyAll(added));
        const place = target.locate(inner);
        inner.replace(place, memory.append(as('view', place.get()), added.length, items, true));
      }),
  };
}

function appendingText(context: Context, target: Assignable): Statement {
  const value = holdable(valueFor(context, target, string));
  return {
    text: `${target.text} ~= ${value.text};`,
    run: (scope) => {
      const added = `${value.run(scope)}`;
      const place = target.locate(scope);
      scope.memory.spend(added.length);
      place.set(`${place.get()}${added}`);
    },
  };
}

function entry(context: Context, target: Assignable, type: TypeOf<'map'>): Statement {
  if (context.world.random.chance(20)) return discarding(keyTest(context, target, type, true));
  const [key, value] = [keyOf(context, type), steady(valueFor(context, target, type.value))];
  return {
    text: `${target.text}[${key.text}] = ${value.text};`,
    run: (scope) =>
      scope.nested((inner) => {
        const stored = inner.memory.copy(inner.hold(value));
        storeInMap(inner, target.run(inner), key.run(inner), stored);
      }),
  };
}

export function changeOf(context: Context, target: Assignable): Statement {
  const { type } = target;
  if (context.world.random.chance(type.kind === 'scalar' || type.kind === 'map' ? 65 : 45)) {
    if (type.kind === 'scalar' && type !== bool) return arithmetic(context, target, type);
    if (type.kind === 'array') return appending(context, target, type);
    if (type.kind === 'string') return appendingText(context, target);
    if (type.kind === 'map') return entry(context, target, type);
  }
  return storing(target, valueFor(context, target, type));
}

export function assignablePath(context: Context, types: readonly Type[]): Assignable | undefined {
  const present = types.filter((type) => context.variables.some((v) => contains(v.type, type)));
  for (let attempt = 0; attempt < 6; attempt++) {
    const target = context.world.random.from(present, (type) => pathTo(context, type));
    if (target && isAssignable(target)) return target;
  }
  return undefined;
}

/** An assignment without its semicolon, as the body of a lambda or an arm. */
export function bareAssignment(context: Context): Statement | undefined {
  const focused = context.world.random.from(
    context.focus?.filter(isAssignable) ?? [],
    (each) => each,
  );
  const target = focused ?? assignablePath(context, context.world.types);
  if (!target) return undefined;
  const shallow = { ...context, focus: undefined, depth: 1 };
  // Removing an entry of a map has a value, and is no assignment.
  const { text, run } =
    target.type.kind === 'map'
      ? storing(target, operand(shallow, target.type))
      : changeOf(shallow, target);
  return { text: text.slice(0, -1), run };
}

export function assignment(context: Context): Statement | undefined {
  const target = assignablePath(context, context.world.types);
  return target && changeOf(context, target);
}
