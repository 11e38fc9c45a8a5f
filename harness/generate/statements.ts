/** Chooses the statements of a block. */
import { assignment } from './assignments.ts';
import { call } from './calls.ts';
import { cell, holdable, type Statement, texts } from './code.ts';
import { type Block, type Context, declaring, operand, read } from './context.ts';
import {
  arrayLoop,
  caseStatement,
  conditional,
  countingLoop,
  earlyExit,
  indexingLoop,
} from './control.ts';
import { nestedFunction } from './functions.ts';
import { observation } from './observations.ts';
import { int } from './types.ts';

/** A statement, and the context after it if it declares something. */
type Step = Statement & { readonly context?: Context };

function declaration(context: Context): Step {
  const { random, types, freshName } = context.world;
  const type = random.pick([
    int,
    random.pick(types),
    ...random.several(2, 2, () => random.pick(types.slice(7))),
  ]);
  const [name, mutable] = [freshName('v'), random.chance(60)];
  const value = mutable ? operand(context, type) : holdable(operand(context, type));
  return {
    text: `${mutable ? 'mut ' : ''}${random.pick(['auto', type.name])} ${name} = ${value.text};`,
    context: declaring(context, { name, type, mutable }),
    run: (scope) =>
      scope.bind(name, mutable ? scope.own(scope.take(value)) : cell(scope.hold(value))),
  };
}

function callStatement(context: Context): Statement {
  const { random } = context.world;
  const value = call(context, random.pick(context.callables.slice(random.chance(50) ? -1 : 0)));
  return { text: `${value.text};`, run: (scope) => scope.inspect(value, () => {}) };
}

function statement(context: Context): Step {
  const { random } = context.world;
  const nesting = context.depth > 1 ? 1 : 0;
  return random.choose<Step>([
    [8, () => declaration(context)],
    [10, () => assignment(context)],
    [2, () => random.from(context.variables, (each) => observation(context, read(each)))],
    [context.depth > 0 ? 5 : 0, () => callStatement(context)],
    [context.depth > 0 ? 1 : 0, () => earlyExit(context)],
    [3 * nesting, () => conditional(context)],
    [2 * nesting, () => countingLoop(context)],
    [2 * nesting, () => arrayLoop(context)],
    [2 * nesting, () => indexingLoop(context)],
    [nesting, () => caseStatement(context)],
    [2 * nesting, () => nestedFunction(context)],
  ]);
}

/** Some statements, and then most of their variables are printed. */
export function block(start: Context, least: number, most: number): Block {
  let context = start;
  const steps: Statement[] = start.world.random.several(least, most, () => {
    const step = statement(context);
    context = step.context ?? context;
    return step;
  });
  for (const variable of context.variables.slice(start.variables.length)) {
    if (start.world.random.chance(70)) steps.push(observation(context, read(variable)));
  }
  return {
    text: texts(steps, '\n'),
    context,
    run: (scope) => {
      for (const step of steps) step.run(scope);
    },
  };
}
