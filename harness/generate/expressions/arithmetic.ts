/** Expressions that give numbers, truth values and strings. */
import { boundaries } from '../../tables/domains.ts';
import * as scalars from '../../tables/scalars.ts';
import { type Context, operand, read, typesOfKind, using } from '../context.ts';
import { type Expression, holdable, owned, type Target, texts } from '../model/code.ts';
import { as, asScalar, elements, format, order } from '../model/memory.ts';
import type { Option } from '../random.ts';
import { bool, int, long, ordered, printable, string, type Type, type TypeOf } from '../types.ts';

type Numeric = TypeOf<'scalar'>;

export function constant(type: Numeric, given: scalars.Scalar): Expression {
  const value = scalars.cast(type.name, given);
  return owned(type, scalars.spell(type.name, value), () => value);
}

export function literal({ world: { random } }: Context, type: Numeric): Expression {
  if (type === bool || random.chance(20)) {
    return constant(type, random.pick(boundaries(type.name).values)[0]);
  }
  return constant(type, random.below(100) / (random.chance(20) ? -8 : 1));
}

export function converted(type: Numeric, from: Expression): Expression {
  return owned(type, `(cast(${type.name}) ${from.text})`, (scope) =>
    scalars.cast(type.name, asScalar(from.run(scope))),
  );
}

export function binary(operator: scalars.Operator, type: Numeric, a: Expression, b: Expression) {
  return owned(type, `(${a.text} ${operator} ${b.text})`, (scope) =>
    scalars.apply(operator, type.name, asScalar(a.run(scope)), asScalar(b.run(scope))),
  );
}

/** A right operand that cannot stop the program. */
export function rightOperand(context: Context, operator: scalars.Operator, type: Numeric) {
  const value = operand(context, type);
  const divides = scalars.divides(operator) && !scalars.isFloat(type.name);
  return divides ? binary('|', type, value, constant(type, 1n)) : value;
}

/** An `int` whose evaluation has no effect. */
export function plainInt(context: Context): Target {
  const variables = context.variables.filter(({ type }) => type === int);
  const { random, features } = context.world;
  const known = (random.chance(70) && random.from(variables, read)) || literal(context, int);
  return features.opaque && random.chance(30)
    ? owned(int, `opaque(${known.text})`, known.run)
    : known;
}

function increment(context: Context, type: Numeric): Expression | undefined {
  const { random } = context.world;
  const counters = context.variables.filter((each) => each.type === type && each.mutable);
  return random.from(counters, ({ name }) => {
    const [sign, before] = [random.pick(['+', '-'] as const), random.chance(50)];
    return owned(type, before ? `(${sign}${sign}${name})` : `(${name}${sign}${sign})`, (scope) => {
      const place = scope.find(name);
      const old = asScalar(place.get());
      place.set(scalars.apply(sign, type.name, old, scalars.cast(type.name, 1n)));
      return before ? place.get() : old;
    });
  });
}

function length(context: Context): Expression {
  const type = context.world.random.pick([string, ...typesOfKind(context, 'array')]);
  const whole = operand(context, type);
  return owned(long, `${whole.text}.length`, (scope) =>
    scope.inspect(whole, (value) =>
      BigInt((typeof value === 'string' ? value : elements(value)).length),
    ),
  );
}

/** A right operand sometimes overwrites the left one. */
export function beside(context: Context, left: Target): Context {
  return context.world.random.chance(30) ? using(context, left) : context;
}

/** An integer on either side of a float becomes that float. */
function besideInteger(context: Context, type: Numeric): Expression {
  const { random } = context.world;
  const integer = operand(context, random.pick([long, long, int]));
  const sides = [operand(context, type), { ...converted(type, integer), text: integer.text }];
  const [a, b] = random.shuffled(sides);
  return binary(random.pick(['+', '-', '*', '/'] as const), type, a, b);
}

function numberOptions(context: Context, type: Numeric): Option<Expression>[] {
  const { random, numbers, features } = context.world;
  const operator = random.pick(scalars.operatorsOf(type.name));
  const combine = () => {
    const left = operand(context, type);
    return binary(operator, type, left, rightOperand(beside(context, left), operator, type));
  };
  return [
    [10, combine],
    [3, () => converted(type, operand(context, random.pick([bool, ...numbers])))],
    [features.ordering && scalars.isFloat(type.name) ? 8 : 0, () => besideInteger(context, type)],
    [2, () => increment(context, type)],
    [type === long ? 4 : 0, () => length(context)],
  ];
}

export function compared(relation: scalars.Comparison, a: Expression, b: Expression): Expression {
  return owned(bool, `(${a.text} ${relation} ${b.text})`, (scope) =>
    scalars.truth(scalars.compare(relation, asScalar(a.run(scope)), asScalar(b.run(scope)))),
  );
}

function comparison(context: Context): Expression {
  const { random, numbers } = context.world;
  const [type, relation] = [random.pick([int, int, ...numbers]), random.pick(scalars.comparisons)];
  return compared(relation, operand(context, type), operand(context, type));
}

function heldPair(context: Context, type: Type): Expression[] {
  const left = operand(context, type);
  return [left, operand(beside(context, left), type)].map(holdable);
}

function equality(context: Context): Expression {
  const compound = context.world.types.filter((type) => type.kind !== 'scalar' && printable(type));
  const type = context.world.random.pick(compound.filter(({ name }) => !name.includes('Sum')));
  const [a, b] = heldPair(context, type);
  return owned(bool, `(${a.text} == ${b.text})`, (scope) =>
    scope.nested((inner) => {
      const [left, right] = [inner.hold(a), inner.hold(b)];
      return scalars.truth(format(type, left) === format(type, right));
    }),
  );
}

/** `<` and its like on strings, arrays and tuples. */
export function ordering(context: Context): Expression {
  const { random, rich } = context.world;
  const [type, relation] = [random.pick(rich.filter(ordered)), random.pick(scalars.comparisons)];
  const [a, b] = heldPair(context, type);
  return owned(bool, `(${a.text} ${relation} ${b.text})`, (scope) =>
    scope.nested((inner) =>
      scalars.truth(scalars.compare(relation, order(inner.hold(a), inner.hold(b)), 0)),
    ),
  );
}

function logic(context: Context): Expression {
  const [a, b] = [operand(context, bool), operand(context, bool)];
  if (context.world.random.chance(50)) {
    return owned(bool, `(${a.text} && ${b.text})`, (scope) => a.run(scope) && b.run(scope));
  }
  return owned(bool, `(!${a.text} || ${b.text})`, (scope) => (a.run(scope) ? b.run(scope) : 1n));
}

function classTest(context: Context): Expression | undefined {
  return context.world.random.from(context.world.subclasses, (subclass) => {
    const object = operand(context, subclass.base ?? subclass);
    return owned(bool, `(!${object.text}.instanceOf(${subclass.name}))`, (scope) =>
      scope.inspect(object, (value) => scalars.truth(as('block', value).objectClass !== subclass)),
    );
  });
}

export function scalarOptions(context: Context, type: Numeric): Option<Expression>[] {
  if (type !== bool) return numberOptions(context, type);
  return [
    [14, () => comparison(context)],
    [3, () => logic(context)],
    [2, () => equality(context)],
    [context.world.features.ordering ? 14 : 0, () => ordering(context)],
    [2, () => classTest(context)],
  ];
}

/** A format string. Only its last part may have effects, which could change an earlier array. */
export function formatted(parts: readonly Expression[]): Expression {
  const pieces = parts.map(({ text }) => ({ text: `$(${text})` }));
  return owned(string, `"${texts(pieces, ' ')}"`, (scope) =>
    parts.map((part) => scope.inspect(part, (value) => format(part.type, value))).join(' '),
  );
}

export function stringOptions(context: Context): Option<Expression>[] {
  const join = () => {
    const [a, b] = heldPair(context, string);
    return owned(string, `(${a.text} ~ ${b.text})`, (scope) => {
      const joined = `${a.run(scope)}${b.run(scope)}`;
      scope.memory.spend(joined.length);
      return joined;
    });
  };
  const shown = context.world.random.pick(context.world.types.filter(printable));
  return [
    [5, join],
    [5, () => formatted([plainInt(context), operand(context, shown)])],
  ];
}
