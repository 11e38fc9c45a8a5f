/** Statements that branch and loop. */

import {
  type Context,
  declaring,
  deeper,
  operand,
  read,
  sequence,
  typesOfKind,
  using,
} from '../context.ts';
import { binary, constant, plainInt } from '../expressions/arithmetic.ts';
import { dispatch, jump, orElse, subjectOf } from '../expressions/branches.ts';
import { partOf, partsOf, pathTo, somePart } from '../expressions/parts.ts';
import {
  catching,
  cell,
  holdable,
  Jump,
  type Scope,
  type Statement,
  type Target,
  texts,
} from '../model/code.ts';
import { as, elements, type Value } from '../model/memory.ts';
import { bool, int, long } from '../types.ts';
import { observation } from './observations.ts';

export function braced(context: Context, least = 1): Statement {
  const block = context.world.block(deeper(context), least, 2);
  return { text: `{\n${block.text}\n}`, run: (scope) => scope.nested(block.run) };
}

export function conditional(context: Context): Statement {
  const { random, freshName } = context.world;
  const guarded = { ...context, hasElse: true };
  const name = freshName('present');
  const maybe = random.chance(40) && random.from(typesOfKind(context, 'nullable'), (type) => type);
  const test = holdable(operand(guarded, maybe || bool));
  const present = maybe && declaring(using(guarded, test), { name, type: maybe.target });
  const body = braced(present || guarded);
  const otherwise = random.chance(50) ? braced(context) : undefined;
  const head = maybe ? `auto ${name} = ${test.text}` : test.text;
  const first = (scope: Scope) => {
    const value = scope.hold(test);
    if (!value) return undefined;
    scope.bind(name, cell(value));
    body.run(scope);
    return true;
  };
  return {
    text: `if (${head}) ${body.text}${otherwise ? ` else ${otherwise.text}` : ''}`,
    run: (scope) =>
      orElse<unknown>(
        () => scope.nested(first),
        () => otherwise?.run(scope),
      ),
  };
}

export function earlyExit(context: Context): Statement | undefined {
  const leave = jump(context);
  if (!leave) return undefined;
  // `&&` is no target of `breakelse`, as an `if` would be.
  const test = operand(context, bool);
  return {
    text: `${test.text} && ${leave.text};`,
    run: (scope) => {
      if (test.run(scope)) leave.run(scope);
    },
  };
}

export function caseStatement(context: Context): Statement | undefined {
  return context.world.random.from(typesOfKind(context, 'sum'), (sum) => {
    const subject = subjectOf(context, sum);
    const { arms, run } = dispatch(context, sum, subject, (inside) => braced(inside));
    return { text: `${subject.text}.case {\n${texts(arms, '\n')}\n}`, run };
  });
}

/** Runs the body `count` times, each time with the variables that `enter` binds. */
export function repeat(
  scope: Scope,
  count: number,
  body: Statement,
  enter: (s: Scope, i: number) => void,
) {
  const nothing = () => {};
  const pass = (index: number) =>
    scope.nested((inner) => {
      enter(inner, index);
      body.run(inner);
    });
  const all = () => {
    for (let index = 0; index < count; index++) catching('continue', () => pass(index), nothing);
  };
  catching('break', all, nothing);
}

export function countingLoop(context: Context): Statement {
  const { random, freshName } = context.world;
  const name = freshName('i');
  const fixed = constant(int, BigInt(2 + random.below(4)));
  const form = random.below(3);
  const limit = form === 0 ? binary('&', int, plainInt(context), constant(int, 7n)) : fixed;
  const head = [
    `for (${name} in 0 .. ${limit.text})`,
    `for (mut int ${name} = 0; ${name} < ${limit.text}; ${name} += 1)`,
    `mut int ${name} = -1;\nwhile (++${name} < ${limit.text})`,
  ][form];
  const body = braced({ ...declaring(context, { name, type: int }), inLoop: true }, 2);
  return {
    text: `${head} ${body.text}`,
    run: (scope) =>
      repeat(scope, Number(limit.run(scope)), body, (inner, index) =>
        inner.bind(name, cell(BigInt(index))),
      ),
  };
}

/** Reads `array[i + offset]` while that is in range. Compilers move such checks out of the loop. */
export function indexingLoop(context: Context): Statement | undefined {
  const { random, freshName } = context.world;
  const array = random.from(typesOfKind(context, 'array'), (type) => pathTo(context, type));
  if (!array) return undefined;
  const counter = { name: freshName('i'), type: int };
  const index = binary('+', int, read(counter), constant(int, random.below(2)));
  const inside = declaring(context, counter);
  const element = partOf(inside, array, partsOf(array.type)[0], index);
  const rest = sequence({ ...using(inside, array), inLoop: true, depth: 1 }, [
    (each) => observation(each, { ...element, text: `${array.text}[${index.text}]` }),
    (each) => context.world.block(each, 0, 2),
  ]);
  const count = 1 + random.below(4);
  const body: Statement = {
    text: `if (${index.text} >= ${array.text}.length) break;\n${rest.text}`,
    run: (scope) => {
      if (Number(index.run(scope)) >= elements(array.run(scope)).length) throw new Jump('break');
      rest.run(scope);
    },
  };
  return {
    text: `for (${counter.name} in 0 .. ${count}) {\n${body.text}\n}`,
    run: (scope) =>
      repeat(scope, count, body, (inner, at) => inner.bind(counter.name, cell(BigInt(at)))),
  };
}

/** Ways to reach the same elements through the library's ranges. */
const neutralAdaptors = [
  '.map(each => each)',
  '.filter(each => true)',
  '.zip(0 .. int.max).map(pair => pair[0])',
];

export function arrayLoop(context: Context): Statement | undefined {
  const { random, freshName, features } = context.world;
  // Whether the loop copies an element that the body could overwrite is left to the compiler.
  const arrays = typesOfKind(context, 'array').filter(
    ({ changing, traced }) => !(changing && traced),
  );
  return random.from(arrays, (type) => {
    const source: Target = holdable(operand({ ...context, inLoop: false }, type));
    const [index, item] = [freshName('i'), freshName('item')];
    const inside = declaring(
      using(context, source.supports ? somePart(context, source) : source),
      { name: index, type: long },
      { name: item, type: type.element },
    );
    const body = braced({ ...inside, inLoop: true });
    const adaptor = features.ranges && !type.traced ? random.pick(neutralAdaptors) : '';
    const run = (scope: Scope) => {
      const { block, start, end } = as('view', scope.hold(source));
      repeat(scope, end - start, body, (inner, at) => {
        const value: Value = block.items[start + at];
        inner.bind(index, cell(BigInt(at)));
        inner.bind(item, type.changing ? inner.own(scope.memory.copy(value)) : cell(value));
      });
    };
    const text = `for (${index}, ${item} in ${source.text}${adaptor}) ${body.text}`;
    return { text, run: (scope) => scope.nested(run) };
  });
}
