/** Statements that take a value apart, test it against values, or declare it in a condition. */
import {
  type Context,
  declaring,
  operand,
  read,
  type Step,
  sequence,
  typesOfKind,
  using,
} from '../context.ts';
import { valueDispatch } from '../expressions/branches.ts';
import {
  catching,
  cell,
  holdable,
  Jump,
  type Scope,
  type Statement,
  texts,
} from '../model/code.ts';
import { as } from '../model/memory.ts';
import { bareAssignment } from './assignments.ts';
import { braced, repeat } from './control.ts';
import { disturbance } from './interference.ts';
import { observation } from './observations.ts';

export function valueCaseStatement(context: Context): Statement {
  const { subject, arms, run } = valueDispatch(context, braced, true);
  return { text: `${subject}.case {\n${texts(arms, '\n')}\n}`, run };
}

/** `n.case(1: a = b, default: c += d);` */
export function assigningArms(context: Context): Statement {
  const { subject, arms, run } = valueDispatch(
    context,
    (inside) =>
      bareAssignment(inside) ?? { text: 'print("")', run: (scope) => scope.memory.print('') },
  );
  return { text: `${subject}.case(${texts(arms)});`, run };
}

/** `auto (a, _, c) = e;` holds the tuple, and names its fields. */
export function destructuring(context: Context): Step | undefined {
  const { random, freshName } = context.world;
  return random.from(typesOfKind(context, 'tuple'), (type) => {
    const source = operand(context, type);
    const tuple = holdable(source);
    const mutable = !type.traced && random.chance(40);
    const named = type.fields.map((field, at) =>
      at === 1 || random.chance(75)
        ? { name: freshName('v'), type: field.type, mutable }
        : undefined,
    );
    const variables = named.filter((each) => each !== undefined);
    const pattern = named.map((each) => each?.name ?? '_').join(', ');
    const declared: Step = {
      text: `${mutable ? 'mut ' : ''}auto (${pattern}) = ${tuple.text};`,
      context: declaring(context, ...variables),
      run: (scope) => {
        for (const [at, item] of as('fields', scope.hold(tuple)).items.entries()) {
          const place = mutable ? scope.own(scope.memory.copy(item)) : cell(item);
          scope.bind(named[at]?.name ?? '_', place);
        }
      },
    };
    return sequence(context, [
      () => declared,
      (inside) => disturbance(using(inside, source)),
      (inside) => observation(inside, read(random.pick(variables))),
    ]);
  });
}

/** `while (auto x = e)`, which a counter leaves if `e` is never null. */
export function whileDeclaring(context: Context): Statement | undefined {
  const { random, freshName } = context.world;
  return random.from(typesOfKind(context, 'nullable'), (type) => {
    const source = operand({ ...context, inLoop: false, hasElse: true }, type);
    const test = holdable(source);
    const [counter, rounds] = [freshName('round'), 1 + random.below(3)];
    const present = { name: freshName('present'), type: type.target };
    const body = braced({ ...declaring(using(context, source), present), inLoop: true });
    const enter = (scope: Scope, round: number) => {
      const object = catching(
        'breakelse',
        () => scope.hold(test),
        () => null,
      );
      if (object === null || round === rounds) throw new Jump('break');
      scope.bind(present.name, cell(object));
    };
    const block = body.text.replace('{\n', `{\nif (${counter}++ == ${rounds}) break;\n`);
    return {
      text: `mut int ${counter};\nwhile (auto ${present.name} = ${test.text}) ${block}`,
      run: (scope) => repeat(scope, rounds + 1, body, enter),
    };
  });
}
