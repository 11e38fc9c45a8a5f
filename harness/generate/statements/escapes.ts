/**
 * Lambdas that outlive the scope of a variable that they use, though not their function. When such
 * a variable ends is the compiler's choice, so it is never traced.
 */
import {
  type Context,
  declaring,
  deeper,
  operand,
  read,
  type Step,
  sequence,
  typesOfKind,
} from '../context.ts';
import { jump } from '../expressions/branches.ts';
import { frameDelegate, lambda } from '../expressions/delegates.ts';
import { cell, type Expression, owned } from '../model/code.ts';
import { as } from '../model/memory.ts';
import { observation } from './observations.ts';
import { declaration } from './variables.ts';

/** `({ auto a = ...; n => ... a ...; })` */
function outOfBlock(context: Context): Expression {
  const { random, rich, step } = context.world;
  const untraced = rich.filter(({ traced }) => !traced);
  const locals = sequence(
    deeper(context),
    random.several(1, 2, () => (inside: Context) => declaration(inside, random.pick(untraced))),
  );
  const shown = locals.context.variables.slice(context.variables.length);
  const made = frameDelegate(context, lambda(locals.context, shown));
  return owned(step, `({\n${locals.text}\n(${made.text});\n})`, (scope) => {
    locals.run(scope);
    return made.run(scope);
  });
}

/** `sum.case(T a: n => ... a ..., :none: return)`. Two lambdas would not have one type. */
function outOfArm(context: Context): Expression | undefined {
  const { random, freshName, step } = context.world;
  const sums = typesOfKind(context, 'sum').filter(({ traced }) => !traced);
  const leave = jump({ ...context, depth: 1 });
  return random.from(sums, (sum) => {
    if (!leave) return undefined;
    const subject = operand(context, sum);
    if (subject.ownership === 'fragile') return undefined;
    const [type, ...others] = sum.members;
    const variable = { name: freshName('member'), type };
    const made = frameDelegate(context, lambda(declaring(context, variable), [variable]));
    const arms = [
      `${type.name} ${variable.name}: (${made.text})`,
      ...others.map(
        ({ kind, name }) => `${kind === 'symbol' ? `(${name})` : `${name} _`}: (${leave.text})`,
      ),
    ];
    return owned(step, `${subject.text}.case(${arms.join(', ')})`, (scope) => {
      const member = as('member', scope.hold(subject));
      if (member.type !== type) leave.run(scope);
      scope.bind(variable.name, cell(member.value));
      return made.run(scope);
    });
  });
}

export function escapingLambda(context: Context): Step {
  const { random, freshName, step } = context.world;
  const value = random.choose<Expression>([
    [1, () => outOfBlock(context)],
    [2, () => outOfArm(context)],
  ]);
  const variable = { name: freshName('lambda'), type: step };
  const declared: Step = {
    text: `auto ${variable.name} = ${value.text};`,
    context: declaring(context, variable),
    run: (scope) => scope.bind(variable.name, cell(scope.hold(value))),
  };
  return sequence(context, [() => declared, (inside) => observation(inside, read(variable))]);
}
