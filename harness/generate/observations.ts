/** Statements that print what a value holds. */
import { isFloat } from '../tables/scalars.ts';
import { binary, constant, converted, formatted, plainInt } from './arithmetic.ts';
import { dispatch } from './branches.ts';
import { cell, type Expression, holdable, owned, type Statement, steady, texts } from './code.ts';
import { keyOf } from './constructions.ts';
import { type Context, read } from './context.ts';
import { as } from './memory.ts';
import { partOf, partsOf } from './parts.ts';
import { int, long, printable, string, type TypeOf } from './types.ts';

function summaryOfSum(context: Context, value: Expression, type: TypeOf<'sum'>): Expression {
  const subject = steady(value);
  const { arms, run } = dispatch(context, type, subject, (inside) => {
    const member = inside === context ? undefined : inside.variables.at(-1);
    return member ? summary(inside, read(member)) : owned(string, '"none"', () => 'none');
  });
  return owned(string, `${subject.text}.case(${texts(arms)})`, run);
}

function summaryOfNullable(context: Context, value: Expression, type: TypeOf<'nullable'>) {
  const subject = steady(value);
  const name = context.world.freshName('object');
  const inner = summary(context, read({ name, type: type.target }));
  const text = `${subject.text}.case(null: "null", ${type.target.name} ${name}: ${inner.text})`;
  return owned(string, text, (scope) =>
    scope.nested((arm) => {
      const object = arm.hold(subject);
      arm.bind(name, cell(object));
      return object === null ? 'null' : inner.run(arm);
    }),
  );
}

function summaryOfMap(context: Context, value: Expression, type: TypeOf<'map'>): Expression {
  const [table, key] = [holdable(value), keyOf(context, type)];
  return owned(string, `"$(${table.text}.has(${key.text}))"`, (scope) =>
    scope.inspect(table, (map) => `${as('block', map).keys?.includes(key.run(scope))}`),
  );
}

/** A string that shows the value, or a part of it picked at random. */
function summary(context: Context, value: Expression): Expression {
  const { type } = value;
  if (printable(type)) return formatted([value]);
  switch (type.kind) {
    case 'scalar': {
      const scale = constant(type, isFloat(type.name) ? 4096 : 1);
      return formatted([converted(long, binary('*', type, value, scale))]);
    }
    case 'sum':
      return summaryOfSum(context, value, type);
    case 'nullable':
      return summaryOfNullable(context, value, type);
    case 'map':
      return summaryOfMap(context, value, type);
    case 'delegate': {
      const callee = holdable(value);
      const result = owned(int, `${callee.text}(1)`, (scope) =>
        scope.nested((inner) => as('block', inner.hold(callee)).call?.(1n) ?? null),
      );
      return formatted([result]);
    }
    default: {
      const part = context.world.random.pick(partsOf(type));
      return summary(context, partOf(context, value, part, plainInt(context)));
    }
  }
}

export function observation(context: Context, value: Expression): Statement {
  const shown = summary(context, value);
  return {
    text: `print(${shown.text});`,
    run: (scope) => scope.memory.print(`${shown.run(scope)}`),
  };
}
