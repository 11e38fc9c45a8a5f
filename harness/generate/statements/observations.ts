/** Statements that print what a value holds. */
import { isFloat } from '../../tables/scalars.ts';
import { type Context, deeper, read, typesOfKind } from '../context.ts';
import { binary, constant, converted, formatted, plainInt } from '../expressions/arithmetic.ts';
import { dispatch } from '../expressions/branches.ts';
import { delegateCall } from '../expressions/calls.ts';
import { instanceTest } from '../expressions/constructions.ts';
import { keyTest, mapLength, mapText } from '../expressions/maps.ts';
import { likelyPart, partOf } from '../expressions/parts.ts';
import { cell, type Expression, owned, type Statement, steady, texts } from '../model/code.ts';
import { int, long, printable, string, type TypeOf } from '../types.ts';

function summaryOfSum(context: Context, value: Expression, type: TypeOf<'sum'>): Expression {
  const subject = steady(value);
  const { arms, run } = dispatch(context, type, subject, (inside, member) =>
    member ? summary(inside, read(member)) : owned(string, '"none"', () => 'none'),
  );
  return owned(string, `${subject.text}.case(${texts(arms)})`, run);
}

function summaryOfNullable(context: Context, value: Expression, type: TypeOf<'nullable'>) {
  // A chain of references could be followed without end.
  if (context.depth <= 0) {
    return owned(string, `"$(!${value.text})"`, (scope) =>
      scope.inspect(value, (object) => `${object === null}`),
    );
  }
  const subject = steady(value);
  const name = context.world.freshName('object');
  const inner = summary(deeper(context), read({ name, type: type.target }));
  const text = `${subject.text}.case(null: "null", ${type.target.name} ${name}: ${inner.text})`;
  return owned(string, text, (scope) =>
    scope.nested((arm) => {
      const object = arm.hold(subject);
      arm.bind(name, cell(object));
      return object === null ? 'null' : inner.run(arm);
    }),
  );
}

/** A string that shows the value, or a part of it picked at random. */
function summary(context: Context, value: Expression): Expression {
  const { type } = value;
  const { random, features } = context.world;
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
      if (features.entries) {
        return printable(type.value) ? mapText(value, type) : formatted([mapLength(value)]);
      }
      return formatted([keyTest(context, value, type, false)]);
    case 'delegate':
    case 'step':
      return formatted([delegateCall(value, constant(int, 1))]);
    case 'interface': {
      const known = typesOfKind(context, 'nullable');
      const maybe = random.pick(known.filter(({ target }) => type.classes.includes(target)));
      return summaryOfNullable(context, instanceTest(value, maybe), maybe);
    }
    default: {
      const part = likelyPart(context, type);
      return summary(context, partOf(context, value, part, plainInt(context)));
    }
  }
}

export function observation(context: Context, value: Expression): Statement | undefined {
  if (context.quiet) return undefined;
  const shown = summary({ ...context, depth: 1 }, value);
  return {
    text: `print(${shown.text});`,
    run: (scope) => scope.memory.print(`${shown.run(scope)}`),
  };
}
