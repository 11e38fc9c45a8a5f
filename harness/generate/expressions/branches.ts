/** Expressions that choose between values, or jump away. */

import {
  type Block,
  type Context,
  declaring,
  deeper,
  operand,
  sequence,
  typesOfKind,
  using,
} from '../context.ts';
import {
  catching,
  cell,
  type Expression,
  Jump,
  owned,
  type Scope,
  type Statement,
  steady,
  type Target,
  texts,
} from '../model/code.ts';
import { as, type Value } from '../model/memory.ts';
import { absent, bool, type Field, int, type Type, type TypeOf } from '../types.ts';
import { binary, constant, formatted } from './arithmetic.ts';
import { failure } from './calls.ts';
import { pathTo } from './parts.ts';

/** A jump that is possible here, without a semicolon. */
export function jump(context: Context): Statement | undefined {
  const { returns, inLoop, hasElse, world } = context;
  const to = (kind: Jump['kind'], text: string = kind, value = (_: Scope): Value => null) => ({
    text,
    run: (scope: Scope) => {
      throw new Jump(kind, value(scope));
    },
  });
  const returning = (type: Type) => {
    const value = operand(context, type);
    return to('return', `return ${value.text}`, (scope) => scope.take(value));
  };
  if (!returns && !inLoop && !hasElse) return undefined;
  return world.random.choose<Statement>([
    [inLoop ? 3 : 0, () => to('break')],
    [inLoop ? 3 : 0, () => to('continue')],
    [hasElse ? 2 : 0, () => to('breakelse')],
    [returns?.fallible ? 3 : 0, () => to('return', 'return new Failure', () => failure)],
    [1, () => returns && returning(returns.result)],
  ]);
}

/** Runs the first branch, or the second if the first gives `undefined` or does a `breakelse`. */
export function orElse<T>(first: () => T | undefined, second: () => T): T {
  const result = catching<T | undefined>('breakelse', first, () => undefined);
  return result === undefined ? second() : result;
}

export function ternary(context: Context, type: Type): Expression {
  const guarded = { ...context, hasElse: true };
  const [test, a, b] = [operand(guarded, bool), operand(guarded, type), operand(context, type)];
  return owned(type, `(${a.text} if ${test.text} else ${b.text})`, (scope) =>
    orElse(
      () => (test.run(scope) ? scope.take(a) : undefined),
      () => scope.take(b),
    ),
  );
}

export function jumpOrValue(context: Context, type: Type): Expression | undefined {
  const leave = jump({ ...context, hasElse: false, depth: Math.min(context.depth, 1) });
  if (!leave) return undefined;
  const quiet = { ...context, hasElse: false };
  const [test, value] = [operand(quiet, bool), operand(context, type)];
  return owned(type, `((${leave.text}) if ${test.text} else ${value.text})`, (scope) => {
    if (test.run(scope)) leave.run(scope);
    return scope.take(value);
  });
}

/** `maybe?`, with an `else` of its own unless it goes to one further out. */
export function unwrapped(context: Context, type: Type): Expression | undefined {
  const { random } = context.world;
  const optionals = [
    ...typesOfKind(context, 'nullable').filter(({ target }) => target === type),
    ...typesOfKind(context, 'sum').filter(
      ({ members }) => members[0] === type && members[1] === absent && type.kind !== 'nullable',
    ),
  ];
  return random.from(optionals, (optional) => {
    const maybe = operand({ ...context, hasElse: true }, optional);
    const run = (scope: Scope) => {
      const value = maybe.run(scope);
      const member = optional.kind === 'sum' ? as('member', value) : undefined;
      if (member ? member.type === absent : value === null) throw new Jump('breakelse');
      return member ? member.value : value;
    };
    const present = { type, text: `(${maybe.text}?)`, ownership: maybe.ownership, run };
    if (context.hasElse && random.chance(50)) return present;
    const fallback = operand(context, type);
    return owned(type, `(${present.text} else ${fallback.text})`, (scope) =>
      orElse(
        () => scope.take(present),
        () => scope.take(fallback),
      ),
    );
  });
}

interface Arm<T> {
  readonly text: string;
  run(scope: Scope): T;
}

/** The subject and the arms of either form of `case`. */
export function dispatch<T>(
  context: Context,
  sum: TypeOf<'sum'>,
  subject: Target,
  makeArm: (inside: Context, member?: Field) => Arm<T>,
): { arms: readonly { text: string }[]; run(scope: Scope): T } {
  const arms = sum.members.map((type) => {
    const name = context.world.freshName('member');
    const bound = type.kind !== 'symbol';
    const inside = using(context, subject);
    const body = makeArm(
      bound ? declaring(inside, { name, type }) : inside,
      bound ? { name, type } : undefined,
    );
    const label = bound ? `${type.name} ${name}` : `(${type.name})`;
    return { name, body, text: `${label}: ${body.text}` };
  });
  const run = (scope: Scope) =>
    scope.nested((inner) => {
      const { type, value } = as('member', inner.hold(subject));
      const { name, body } = arms[sum.members.indexOf(type)];
      inner.bind(name, cell(value));
      return body.run(inner);
    });
  return { arms, run };
}

export function subjectOf(context: Context, type: Type): Expression {
  return steady(
    (context.world.random.chance(60) && pathTo(context, type)) || operand(context, type),
  );
}

export function caseExpression(context: Context, type: Type): Expression | undefined {
  return context.world.random.from(typesOfKind(context, 'sum'), (sum) => {
    const subject = subjectOf(context, sum);
    const { arms, run } = dispatch(context, sum, subject, (inside) => {
      const value = operand(inside, type);
      return { text: value.text, run: (scope) => scope.take(value) };
    });
    return owned(type, `${subject.text}.case(${texts(arms)})`, run);
  });
}

/**
 * The subject and the arms of either form of `case` on a number or a string. Only the statement
 * has `lists` of values in a label.
 */
export function valueDispatch<T>(
  context: Context,
  makeArm: (inside: Context) => Arm<T>,
  lists = false,
) {
  const { random } = context.world;
  const number = binary('&', int, operand(context, int), constant(int, 3));
  const textual = random.chance(40);
  const label = (value: number) => (textual ? `"${value}"` : `${value}`);
  const [first, second, third] = random.shuffled([0, 1, 2, 3]);
  const groups = random.pick([
    [[first]],
    [[first], [second]],
    [lists ? [first, second] : [first], [third]],
  ]);
  const arms = [...groups, undefined].map((values) => ({ values, body: makeArm(context) }));
  return {
    subject: (textual ? formatted([number]) : number).text,
    arms: arms.map(({ values, body }) => ({
      text: `${values?.map(label).join(', ') ?? 'default'}: ${body.text}`,
    })),
    run: (scope: Scope): T => {
      const value = Number(number.run(scope));
      const { body } = arms.filter(({ values }) => values?.includes(value) ?? true)[0];
      return body.run(scope);
    },
  };
}

export function valueCase(context: Context, type: Type): Expression {
  const { subject, arms, run } = valueDispatch(context, (inside) => {
    const value = operand(inside, type);
    return { text: value.text, run: (scope) => scope.take(value) };
  });
  return owned(type, `${subject}.case(${texts(arms)})`, run);
}

export function afterBlock(block: Block, value: Expression): Expression {
  return owned(value.type, `({\n${block.text}\n${value.text};\n})`, (scope) =>
    scope.nested((inner) => {
      block.run(inner);
      return inner.take(value);
    }),
  );
}

export function blockExpression(context: Context, type: Type): Expression {
  const block = context.world.block(deeper(context), 1, 2);
  return afterBlock(block, context.world.expression(block.context, type));
}

/** Overwrites something in focus before it gives its value. */
export function disturbing(context: Context, type: Type): Expression {
  const { random, disturbance } = context.world;
  const block = sequence(
    deeper(context),
    random.several(1, type.kind === 'scalar' ? 3 : 1, () => disturbance),
  );
  return afterBlock(block, operand({ ...context, focus: undefined }, type));
}
