/** Statements that change a variable or a part of one. */
import { apply, operatorsOf } from '../tables/scalars.ts';
import { rightOperand } from './arithmetic.ts';
import { type Expression, holdable, type Place, type Scope, type Statement } from './code.ts';
import { keyOf, storeInMap } from './constructions.ts';
import { type Context, operand } from './context.ts';
import { as, asScalar, elements, Unsuitable, type Value } from './memory.ts';
import { contains, pathTo } from './parts.ts';
import { bool, string, type TypeOf } from './types.ts';

interface Assignable extends Expression {
  locate(scope: Scope): Place;
}

function replacement(context: Context, target: Assignable): Statement {
  const value = operand(context, target.type);
  return {
    text: `${target.text} = ${value.text};`,
    run: (scope) => {
      const taken = scope.take(value);
      const place = target.locate(scope);
      const old = place.get();
      place.set(taken);
      scope.memory.destroy(old);
    },
  };
}

/** `target op= value`. A right side that moves or changes the target has no specified effect. */
function update(
  target: Assignable,
  operator: string,
  value: Expression,
  evaluate: (scope: Scope) => Value,
  combine: (scope: Scope, old: Value, right: Value) => Value,
): Statement {
  const run = (scope: Scope) => {
    const place = target.locate(scope);
    const old = place.get();
    const right = evaluate(scope);
    if (!Object.is(place.get(), old)) throw new Unsuitable();
    const updated = combine(scope, old, right);
    place.set(updated);
    if (!Object.is(target.locate(scope).get(), updated)) throw new Unsuitable();
  };
  return { text: `${target.text} ${operator}= ${value.text};`, run: (scope) => scope.nested(run) };
}

function arithmetic(context: Context, target: Assignable, type: TypeOf<'scalar'>): Statement {
  const operator = context.world.random.pick(
    operatorsOf(type.name).filter((op) => op.length === 1),
  );
  const value = rightOperand(context, operator, type);
  return update(target, operator, value, value.run, (_, old, right) =>
    apply(operator, type.name, asScalar(old), asScalar(right)),
  );
}

function appending(context: Context, target: Assignable, type: TypeOf<'array'>): Statement {
  const single = context.world.random.chance(75);
  const value = single ? operand(context, type.element) : holdable(operand(context, type));
  const evaluate = (scope: Scope) => (single ? scope.take(value) : scope.hold(value));
  return update(target, '~', value, evaluate, ({ memory }, old, right) => {
    const added = single ? [right] : elements(right);
    const items = () => (single ? added : memory.copyAll(added));
    return memory.append(as('view', old), added.length, items, true);
  });
}

function appendingText(context: Context, target: Assignable): Statement {
  const value = holdable(operand(context, string));
  return update(target, '~', value, value.run, ({ memory }, old, right) => {
    memory.spend(`${right}`.length);
    return `${old}${right}`;
  });
}

function entry(context: Context, target: Assignable, type: TypeOf<'map'>): Statement {
  const [key, value] = [keyOf(context, type), holdable(operand(context, type.value))];
  return {
    text: `${target.text}[${key.text}] = ${value.text};`,
    run: (scope) => {
      const taken = scope.take(value);
      storeInMap(scope, target.run(scope), key.run(scope), taken);
    },
  };
}

function changeOf(context: Context, target: Assignable): Statement {
  const { type } = target;
  if (context.world.random.chance(65)) {
    if (type.kind === 'scalar' && type !== bool) return arithmetic(context, target, type);
    if (type.kind === 'array') return appending(context, target, type);
    if (type.kind === 'string') return appendingText(context, target);
    if (type.kind === 'map') return entry(context, target, type);
  }
  return replacement(context, target);
}

export function assignment(context: Context): Statement | undefined {
  const { random, types } = context.world;
  const present = types.filter((type) => context.variables.some((v) => contains(v.type, type)));
  for (let attempt = 0; attempt < 6; attempt++) {
    const target = random.from(present, (type) => pathTo(context, type));
    if (target?.locate) return changeOf(context, { ...target, locate: target.locate });
  }
  return undefined;
}
